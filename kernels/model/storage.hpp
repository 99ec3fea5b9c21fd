#pragma once

// Users' successors count their memory references with the same arrays as ours.
#include <rankwise/detail/storage.hpp>
