#include "engine/job.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "engine/expression/program.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using Json = nlohmann::json;

constexpr std::array<std::string_view, 4> kGoals = {"any", "first", "min", "max"};
constexpr std::array<std::string_view, 3> kKinds = {"integer", "real", "array"};

// Absent parts leave no key, so that a new kind of job does not change the text of the others.
Json to_tree(const Job& job) {
  Json tree = {{"command", job.command},
               {"family", job.family},
               {"parameters", job.parameters},
               {"order", job.order}};
  if (!job.ranked) tree["ranked"] = false;
  if (!job.within.empty()) tree["within"] = job.within;
  if (!job.where.empty()) tree["where"] = job.where;
  if (!job.by.empty()) tree["by"] = job.by;
  if (!job.plugins.empty()) tree["plugins"] = job.plugins;
  if (!job.options.empty()) tree["options"] = job.options;
  if (!job.inputs.empty()) tree["inputs"] = job.inputs;
  if (!job.settings.empty()) tree["settings"] = job.settings;
  if (!job.sums.empty()) tree["sum"] = job.sums;
  if (!job.up_to.empty()) tree["up_to"] = job.up_to;
  if (job.tolerance) tree["tolerance"] = *job.tolerance;
  for (const auto& [expression, kind] : job.kinds)
    tree["kinds"][expression] = kKinds.at(static_cast<std::size_t>(kind));
  if (const auto& search = job.search) {
    tree["goal"] = kGoals.at(static_cast<std::size_t>(search->goal));
    tree["limit"] = search->limit;
    tree["form"] = search->form;
    if (search->has_objective()) tree["objective"] = search->objective;
    if (!search->groups.empty()) tree["groups"] = search->groups;
    if (search->top) tree["top"] = true;
    if (!search->with.empty()) tree["with"] = search->with;
  }
  if (const auto& sampling = job.sampling) {
    tree["samples"] = sampling->count;
    tree["seed"] = sampling->seed;
    tree["sampler_version"] = sampling->program_version;
  }
  return tree;
}

Job from_tree(const Json& tree) {
  const std::vector<std::string> none;
  Job job{.command = tree.at("command"),
          .family = tree.at("family"),
          .parameters = tree.at("parameters"),
          .order = tree.at("order"),
          .ranked = tree.value("ranked", true),
          .within = tree.value("within", ""),
          .where = tree.value("where", ""),
          .by = tree.value("by", none),
          .plugins = tree.value("plugins", none),
          .options = tree.value("options", decltype(Job::options){}),
          .inputs = tree.value("inputs", decltype(Job::inputs){}),
          .settings = tree.value("settings", decltype(Job::settings){}),
          .sums = tree.value("sum", none),
          .up_to = tree.value("up_to", "")};
  if (tree.contains("tolerance")) job.tolerance = tree.at("tolerance").get<double>();
  for (const auto& [expression, kind] : tree.value("kinds", decltype(Job::settings){}))
    job.kinds[expression] = kind == "real" ? ValueKind::real : ValueKind::array;
  if (tree.contains("goal")) {
    const auto goal =
        std::ranges::find(kGoals, tree.at("goal").get<std::string>()) - kGoals.begin();
    job.search = {.goal = static_cast<Search::Goal>(goal % std::ssize(kGoals)),
                  .objective = tree.value("objective", ""),
                  .limit = tree.at("limit"),
                  .form = tree.at("form"),
                  .with = tree.value("with", none),
                  .top = tree.value("top", false),
                  .groups = tree.value("groups", none)};
  }
  if (tree.contains("samples")) {
    job.sampling = {tree.at("samples"), tree.at("seed"), tree.at("sampler_version")};
  }
  return job;
}

std::string text_of(const Json& tree) {
  return tree.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

std::string Job::title() const {
  const std::string whole(trim(family + " " + parameters));
  return within.empty() ? whole : fmt::format("{} --within {}", whole, quote(within));
}

std::vector<std::vector<std::string>> Job::tables() const {
  std::vector<std::vector<std::string>> all;
  all.reserve(by.size());
  for (const std::string& list : by) all.push_back(split_expressions(list));
  if (finds_classes()) all.push_back({"size"});
  if (all.empty() && !sums.empty()) all.emplace_back();
  return all;
}

std::vector<std::string> Job::witness_columns() const {
  if (!search) return {};
  std::vector<std::string> all = search->groups;
  all.insert(all.end(), search->with.begin(), search->with.end());
  return all;
}

std::string Job::json() const { return text_of(to_tree(*this)); }

Job Job::from_json(std::string_view text) {
  try {
    const Json tree = Json::parse(text);
    Job job = from_tree(tree);
    if (to_tree(job) != tree) refuse("its job has parts that this version does not know");
    return job;
  } catch (const Json::exception& error) {
    refuse("its job cannot be read: {}", error.what());
  }
}

std::string Job::difference(const Job& other) const {
  const Json mine = to_tree(*this);
  const Json theirs = to_tree(other);
  const auto shown = [](const Json& tree, const std::string& key) {
    return tree.contains(key) ? text_of(tree[key]) : "absent";
  };
  Json either = mine;
  either.update(theirs);
  std::vector<std::string> differences;
  for (const auto& item : either.items()) {
    const std::string& key = item.key();
    if (shown(mine, key) != shown(theirs, key)) {
      differences.push_back(
          fmt::format("{} is {}, not {}", key, shown(mine, key), shown(theirs, key)));
    }
  }
  return join(differences, "; ");
}

}  // namespace rankwise::detail
