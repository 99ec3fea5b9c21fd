#pragma once

#include <string>

#include "engine/result.hpp"

namespace rankwise::detail {

// The tables or the witnesses, on standard output. Fails if a witness has no value for `--with`.
void print_result(const Result& result);
void print_result_json(const Result& result);

// What a result amounts to, for standard error: "visited 14 objects, of which 3 match".
std::string findings_text(const Result& result);
// "42.0% done; the ranks [3, 10) are missing"
std::string gaps_text(const Result& result);

}  // namespace rankwise::detail
