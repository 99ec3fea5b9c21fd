#pragma once

// The shape of docs/json.md, in pieces, so that rows can be printed as they come.

#include <string>
#include <string_view>

#include "drivers/cli/output/result_text.hpp"

namespace rankwise::detail {

std::string json_opening(const Job& job);
std::string json_table_opening(const TextTable& table, bool is_first);
std::string json_row(const TextTable& table, std::string_view row, bool is_first);
inline constexpr std::string_view kJsonTableClosing = "    ]}";
std::string json_closing(bool is_complete, std::string_view summary);

// What the line on standard error says of a result, as a JSON object.
std::string json_summary(const Result& result);

}  // namespace rankwise::detail
