#pragma once

// A square matrix of numbers. Unlike a graph's, it may label its rows and columns differently, and
// no word or blank stands for 0.

#include <gmpxx.h>

#include <cstddef>
#include <string>
#include <vector>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

struct MatrixFile {
  // From a table, a printout, a literal or Matrix Market.
  MatrixFile(const Text& text, std::size_t largest_order);

  std::vector<std::vector<mpq_class>> rows;
  std::string summary;  // for standard error
};

}  // namespace rankwise::detail
