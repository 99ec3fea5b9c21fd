#pragma once

// Numbers as spreadsheets and programs write them: `+3`, `3.0`, `3,5`, `1 234`, `1.5e3`.

#include <gmpxx.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

struct Numeral {
  std::size_t line;
  std::string_view text;
};

bool is_numeral(std::string_view text);
// A numeral, or a fraction such as `-3/4`, which could be a name as well.
bool is_number(std::string_view text);
// Digits, perhaps after a minus sign.
bool is_integer(std::string_view text);
// Nothing unless it is a plain number from 0 that fits.
std::optional<std::int64_t> natural_in(std::string_view text);

// As C reads it.
std::optional<double> real_in(std::string_view text);

// Their exact values. Whether a point or a comma marks the decimals is decided once, for all of
// them and the table's separator; it refuses where that leaves a value in doubt.
std::vector<mpq_class> values_of(const std::vector<Numeral>& numerals, char separator,
                                 const Text& source);
// Also refuses fractions.
std::vector<mpz_class> integers_of(const std::vector<Numeral>& numerals, char separator,
                                   const Text& source);

}  // namespace rankwise::detail
