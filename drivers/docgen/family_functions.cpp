#include <algorithm>

#include "drivers/cli/output/family_description.hpp"
#include "drivers/docgen/pages.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kLongestCodeLine = 100;

std::string identifier(std::string name) {
  std::ranges::replace(name, '-', '_');
  return name;
}

// A required input is a graph or a grammar, and an optional one is weights.
std::string_view cpp_type(const Parameter& parameter) {
  const bool required = parameter.flag.empty();
  if (parameter.kind == Parameter::Kind::integer) {
    return required ? "std::int64_t" : "std::optional<std::int64_t>";
  }
  if (parameter.kind == Parameter::Kind::input && required) return "std::string_view";
  return "const std::vector<std::int64_t>&";
}

std::string function_for(const FamilyType& type) {
  std::vector<std::string> declared;
  std::vector<std::string> passed;
  for (const Parameter& parameter : type.parameters) {
    const bool required = parameter.flag.empty();
    const std::string name = required ? parameter.name : identifier(parameter.flag);
    declared.push_back(fmt::format("{} {}{}", cpp_type(parameter), name, required ? "" : " = {}"));
    passed.push_back(required ? name : fmt::format("{{\"--{}\", {}}}", parameter.flag, name));
  }
  const std::string start = fmt::format("inline Family {}(", identifier(type.name));
  std::string head = start + join(declared, ", ") + ") {";
  if (head.size() > kLongestCodeLine) {
    head = start + join(declared, ",\n" + std::string(start.size(), ' ')) + ") {";
  }
  return fmt::format("// {}\n{}\n  return detail::named_family(\"{}\", {{{}}});\n}}\n",
                     synopsis(type), head, type.name, join(passed, ", "));
}

}  // namespace

std::string family_functions() {
  std::string text = R"(#pragma once

// A function for each built-in family, with the parameters of its command line.
// Generated from the program, by the build target `regenerate`.

#include <cstdint>
#include <optional>
#include <rankwise/detail/typed_argument.hpp>
#include <rankwise/family.hpp>
#include <string_view>
#include <vector>

// clang-format off
namespace rankwise {

)";
  for (const FamilyType& type : built_in_families()) text += function_for(type);
  return text + "\n}  // namespace rankwise\n";
}

}  // namespace rankwise::detail
