#include "drivers/cli/output/family_description.hpp"
#include "drivers/docgen/pages.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

// For a table's cell. Only a bar needs care inside backticks.
std::string markdown(std::string_view text) {
  std::string escaped;
  bool in_code = false;
  for (const char letter : text) {
    in_code ^= letter == '`';
    if (letter == '|' || (!in_code && std::string_view("*<[\\").find(letter) != text.npos)) {
      escaped += '\\';
    }
    escaped += letter;
  }
  return escaped;
}

std::string code(const std::string& text) {
  return text.empty() ? "" : markdown(text.find('`') == text.npos ? "`" + text + "`" : text);
}

}  // namespace

std::string family_reference() {
  std::string text =
      "# Family reference\n\nGenerated from the program, by the build target `regenerate`; "
      "`rankwise families NAME` prints\nthe same. The first order and the first form are the "
      "defaults.\n";
  for (const FamilyType& type : built_in_families()) {
    const Json family = describe(type);
    text += fmt::format("\n## {}\n\n{}\n\n{} The examples are for {} in {}.\n\n", type.name,
                        code(synopsis(type)), markdown(type.definition),
                        code(text_of(family["example"]["object"])),
                        code(text_of(family["example"]["family"])));
    text += "| kind | name | definition | example |\n|---|---|---|---|\n";
    for (const std::string kind :
         {"parameter", "order", "form", "statistic", "array", "map", "function"}) {
      for (const Json& item : family[kind + "s"]) {
        text += fmt::format(
            "| {} | {} | {} | {} |\n", kind, code(item.value("synopsis", text_of(item["name"]))),
            markdown(definition_of(item)), code(text_of(item.value("example", Json("")))));
      }
    }
  }
  return text;
}

}  // namespace rankwise::detail
