#include "drivers/cli/command.hpp"
#include "drivers/cli/output/family_description.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

void print_section(std::string_view title, const Json& items) {
  if (!items.empty()) print("\n{}:\n", title);
  for (const Json& item : items) {
    std::string line = definition_of(item);
    if (item.contains("example")) line += " Example: " + text_of(item["example"]);
    print("  {:<19} {}\n", text_of(item[item.contains("synopsis") ? "synopsis" : "name"]), line);
  }
}

void print_description(const Json& tree) {
  print("{}\n{}\nThe examples are for {} in {}.\n", text_of(tree["synopsis"]),
        text_of(tree["definition"]), text_of(tree["example"]["object"]),
        text_of(tree["example"]["family"]));
  print_section("Parameters", tree["parameters"]);
  print_section("Orders (the first is the default)", tree["orders"]);
  print_section("Forms (the first is the default)", tree["forms"]);
  print_section("Statistics", tree["statistics"]);
  print_section("Arrays", tree["arrays"]);
  print_section("Maps", tree["maps"]);
  print_section("Functions", tree["functions"]);
}

void print_overview(const std::vector<FamilyType>& catalog) {
  write_out("family\tparameters\torders\tforms\tstatistics\tdefinition\n");
  for (const FamilyType& type : catalog) {
    const Family family = type.at(type.trials.example);
    print("{}\t{}\t{}\t{}\t{}\t{}\n", type.name, trim(synopsis(type).substr(type.name.size())),
          join(names_of(family.orders), " "), join(names_of(family.forms), " "),
          join(names_of(family.statistics), " "), type.definition);
  }
  note("'rankwise families FAMILY' defines each order, form and statistic.");
}

ExitStatus do_families(const Request& request) {
  if (request.words.size() > 1) refuse("families takes at most one name, and no parameters");
  if (!request.words.empty()) {
    (request.has("json") ? print_json : print_description)(describe(request.family_type()));
  } else if (request.has("json")) {
    Json all = Json::array();
    for (const FamilyType& type : request.context.catalog) all.push_back(describe(type));
    print_json(all);
  } else {
    print_overview(request.context.catalog);
  }
  return ExitStatus::finished;
}

}  // namespace

Command families_command() {
  return {.name = "families",
          .operands = "[FAMILY]",
          .summary = "List the families, or define one's orders, forms and statistics.",
          .option_names = "json",
          .examples = {"dyck", "--json"},
          .run = do_families};
}

}  // namespace rankwise::detail
