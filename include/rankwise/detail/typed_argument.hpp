#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <rankwise/family.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail {

struct Switch {
  bool is_on;
};

// An argument as it would be typed.
struct TypedArgument {
  TypedArgument(std::int64_t integer);
  TypedArgument(const std::vector<std::int64_t>& list);
  TypedArgument(std::string_view word);
  TypedArgument(std::string_view flag, std::optional<std::int64_t> integer);
  TypedArgument(std::string_view flag, const std::vector<std::int64_t>& list);
  TypedArgument(std::string_view flag, Switch given) : text(given.is_on ? flag : "") {}
  std::string text;
};

rankwise::Family named_family(std::string_view name, std::initializer_list<TypedArgument> typed);

}  // namespace rankwise::detail
