#pragma once

// A result as a dictionary, from which rankwise/_results.py makes its classes.

#include "drivers/python/values.hpp"
#include "engine/result.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// `family` is the one that was searched, if it is known.
py::dict contents_of(Result result, const Family* family);

py::dict load_result(const std::string& path);

}  // namespace rankwise::detail
