#pragma once

// Tables as programs print them for people to read.

#include <optional>
#include <string_view>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

// Without bars and rules, R's `[1,]` and `[,1]`, pandas' footers, or a mark that only ends the
// lines. Nothing if there is no such frame. Refuses a printout that has lost or moved some numbers.
std::optional<Text> unframed(const Text& text);

// Such as `|---|---|`.
bool is_rule(std::string_view line);

}  // namespace rankwise::detail
