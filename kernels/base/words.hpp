#pragma once

// Small pieces of messages and of parsing.

#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail {

// A user's text fit for a message: in quotes, control characters escaped, shortened if long.
std::string quote(std::string_view text);

std::string_view trim(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& words, std::string_view separator);

// "unknown order 'lx'; did you mean 'lex'? ..." for a `kind` such as "order".
std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& valid);

[[noreturn]] void refuse_name(std::string_view kind, std::string_view name,
                              const std::vector<std::string>& valid);

template <class Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.emplace_back(item.name);
  return names;
}

// The item of that name, or a refusal that offers the nearest.
template <class Item>
const Item& find_named(const std::vector<Item>& items, std::string_view name,
                       std::string_view kind) {
  for (const Item& item : items) {
    if (item.name == name) return item;
  }
  refuse_name(kind, name, names_of(items));
}

}  // namespace rankwise::detail
