#include <algorithm>

#include "drivers/cli/output/family_description.hpp"
#include "drivers/docgen/pages.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/families/first_families.hpp"
#include "kernels/model/switches.hpp"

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
  if (is_switch(parameter)) return "bool";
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
    const std::string value = is_switch(parameter) ? "detail::Switch{" + name + "}" : name;
    passed.push_back(required ? name : fmt::format("{{\"--{}\", {}}}", parameter.flag, value));
  }
  const std::string start = fmt::format("inline Family {}(", identifier(type.name));
  std::string head = start + join(declared, ", ") + ") {";
  if (head.size() > kLongestCodeLine) {
    head = start + join(declared, ",\n" + std::string(start.size(), ' ')) + ") {";
  }
  return fmt::format("// {}\n{}\n  return detail::named_family(\"{}\", {{{}}});\n}}\n",
                     synopsis(type), head, type.name, join(passed, ", "));
}

std::string header_for(std::span<const FamilyType> types, std::string_view subject) {
  std::string text = fmt::format("#pragma once\n\n// {}", subject) + R"(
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
  for (const FamilyType& type : types) text += function_for(type);
  return text + "\n}  // namespace rankwise\n";
}

}  // namespace

std::string family_functions() {
  return header_for(
      std::span(built_in_families()).first(kFirstFamilies),
      "A function for each built-in family, with the parameters of its command line.");
}

// More names in rankwise.hpp could clash with those of a program that uses its namespace.
std::string more_family_functions() {
  return header_for(std::span(built_in_families()).subspan(kFirstFamilies),
                    "The functions that families.hpp lacks. rankwise.hpp leaves this header out.");
}

}  // namespace rankwise::detail
