#pragma once

// The rows of the Christmas tree pattern (Knuth, section 7.2.1.6). Read 1 as ( and 0 as ). The
// strings of a row share their matched pairs, and its free bits turn from 0 to 1, right to left. An
// object is the row's first string, and its code the last, in which no prefix has more 0s than 1s.
//
// For n = 3 the rows are 100 101, 010 110, 000 001 011 111.

#include <string>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail::chains {

// The ends of the row that holds this string.
void to_first(ObjectView string, Object& first);
void to_last(ObjectView string, Object& last);
Object first_of(ObjectView string);

std::int64_t length(ObjectView first);
Objection objection(ObjectView string);

// `order` is the family's, with its ranks.
Prefixes string_prefixes(Symbol n, const Order& order);
void add_machines(Family& family, Symbol n);

void write_row(ObjectView first, std::string& text);
std::vector<Form> forms();

// Writes tiles, with these strings of each row.
enum class Strings : std::uint8_t { all, first, last };
LineWriter string_lines(Strings strings);

}  // namespace rankwise::detail::chains
