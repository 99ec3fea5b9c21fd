#pragma once

#include <string>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Gives the family the statistics of these C++ files and shared libraries. Returns the plugins'
// hashes, sorted.
std::vector<std::string> add_plugins(Family& family, const std::vector<std::string>& files,
                                     const std::function<void(std::string_view)>& note);

}  // namespace rankwise::detail
