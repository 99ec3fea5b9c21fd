#pragma once

#include <string>

#include <vector>
#include "engine/result.hpp"

namespace rankwise::detail {

// Lines of tab-separated cells, without their newlines.
struct TextTable {
  std::string header;
  std::vector<std::string> rows = {};
};
// Unlike print_result, it gives a plain count its header too.
std::vector<TextTable> text_tables(const Result& result);

// The tables or the witnesses, on standard output. Fails if a witness has no value for `--with`.
void print_result(const Result& result);
void print_result_json(const Result& result);

// What a result amounts to, for standard error: "visited 14 objects, of which 3 match".
std::string findings_text(const Result& result);
// "42.0% done; the ranks [3, 10) are missing"
std::string gaps_text(const Result& result);

}  // namespace rankwise::detail
