#include "drivers/cli/program.hpp"

#include <algorithm>
#include <rankwise/program.hpp>

#include <set>
#include "drivers/library/described_family.hpp"
#include "kernels/base/public_error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise {
namespace {

template <class Values>
auto argument_named(const Values& values, std::string_view name, std::string_view kind) {
  const auto found = values.find(name);
  if (found == values.end()) {
    throw Error(fmt::format("the family has no {} argument {}", kind, detail::quote(name)));
  }
  return found->second;
}

std::vector<detail::Parameter> checked_parameters(const std::vector<Parameter>& parameters) {
  using Kind = detail::Parameter::Kind;
  std::vector<detail::Parameter> result;
  for (const Parameter& parameter : parameters) {
    detail::require_expression_name(parameter.name, "parameter");
    if (std::ranges::count(parameters, parameter.name, &Parameter::name) > 1) {
      detail::refuse("two parameters are named '{}'; rename one", parameter.name);
    }
    result.push_back({.name = parameter.name,
                      .definition = parameter.definition,
                      .bounds = {parameter.bounds.least, parameter.bounds.most},
                      .kind = parameter.is_list ? Kind::integer_list : Kind::integer});
  }
  return result;
}

}  // namespace

bool Arguments::has(std::string_view name) const {
  return integers_.contains(name) || lists_.contains(name);
}

std::int64_t Arguments::integer(std::string_view name) const {
  return argument_named(integers_, name, "integer");
}

std::vector<std::int64_t> Arguments::list(std::string_view name) const {
  return argument_named(lists_, name, "list");
}

struct Program::Catalog {
  std::vector<detail::FamilyType> types = detail::built_in_families();
  std::set<std::string> users_names;

  // Here, since only Program may fill them in.
  static Arguments public_arguments(const detail::Arguments& arguments) {
    Arguments result;
    for (const auto& [parameter, value] : arguments.all()) {
      if (const auto* integer = std::get_if<std::int64_t>(&value)) {
        result.integers_[parameter.name] = *integer;
      } else if (const auto* list = std::get_if<std::vector<std::int64_t>>(&value)) {
        result.lists_[parameter.name] = *list;
      }
    }
    return result;
  }
};

Program::Program() : catalog_(std::make_unique<Catalog>()) {}
Program::~Program() = default;

void Program::add_family(const FamilyType& type) {
  const auto make = [type](const detail::Arguments& arguments) {
    const Arguments values = Catalog::public_arguments(arguments);
    if (type.backtrack) return detail::backtracked_family(type.backtrack(values));
    const Description description = type.describe(values);
    detail::Family made = detail::described_family(description);
    for (const Statistic& statistic : description.statistics) {
      if (values.has(statistic.name)) {
        detail::refuse("{} is already a parameter of the family; rename one",
                       detail::quote(statistic.name));
      }
      detail::add_described_statistic(made, statistic);
    }
    return made;
  };
  try {
    if (type.name.empty() || type.name.starts_with('-') ||
        type.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != type.name.npos) {
      detail::refuse("a name has a-z, digits, _ and, after the first, -");
    }
    if (catalog_->users_names.contains(type.name)) {
      detail::refuse("that name is taken by another family of yours; rename one");
    }
    if (!type.describe == !type.backtrack)
      detail::refuse("it needs either .describe or .backtrack");
    detail::FamilyType added{.name = type.name,
                             .definition = type.definition,
                             .parameters = checked_parameters(type.parameters),
                             .make = make,
                             .trials = {.example = type.example, .small = {type.example}}};
    if (added.at(type.example).count() == 0) detail::refuse("it has no objects");
    std::erase_if(catalog_->types,
                  [&](const detail::FamilyType& built_in) { return built_in.name == type.name; });
    catalog_->users_names.insert(type.name);
    catalog_->types.push_back(std::move(added));
  } catch (const detail::Error& error) {
    throw Error(fmt::format("cannot add the family {} with the .example {}: {}",
                            detail::quote(type.name), detail::quote(type.example), error.what()));
  }
}

void Program::add_statistic(std::string_view family, const Statistic& statistic) {
  add_statistic(family, [statistic](const Arguments&) { return statistic; });
}

void Program::add_statistic(std::string_view family,
                            std::function<Statistic(const Arguments&)> make) {
  detail::with_public_errors([&] {
    detail::FamilyType type = detail::find_named(catalog_->types, family, "family");
    type.make = [plain = type.make, make = std::move(make)](const detail::Arguments& arguments) {
      detail::Family made = plain(arguments);
      detail::add_described_statistic(made, make(Catalog::public_arguments(arguments)));
      return made;
    };
    type.at(type.trials.example);  // so that a mistake shows now, whatever the command
    *std::ranges::find(catalog_->types, family, &detail::FamilyType::name) = std::move(type);
  });
}

int Program::run(int argc, const char* const* argv) const {
  return detail::run_program({argv, argv + argc}, catalog_->types);
}

}  // namespace rankwise
