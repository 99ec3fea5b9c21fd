#include "engine/plugin/plugin.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "engine/plugin/array_reader.hpp"
#include "engine/plugin/families.hpp"
#include "engine/plugin/folds.hpp"
#include "engine/plugin/lists.hpp"
#include "engine/plugin/names.hpp"
#include "engine/plugin/statistic.hpp"
#include "engine/plugin/successors.hpp"
#include "engine/plugin/tree_folds.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Null if the library has no such entry point.
const void* ask_library(const PluginLibrary& library, const char* entry_point,
                        const std::string& file, int& version) {
  const int own = version;
  const auto ask = reinterpret_cast<const void* (*)(int*)>(dlsym(library.handle, entry_point));
  const void* const answer = ask != nullptr ? ask(&version) : nullptr;
  if (version < 1 || version > own) {
    refuse(
        "the plugin {} has interface version {}, and this program has {}; compile it again, or "
        "pass its source",
        quote(file), version, own);
  }
  return answer;
}

// In the order of the source, which the links reverse.
template <class Entry>
std::vector<const Entry*> entries_from(const Entry* last) {
  std::vector<const Entry*> all;
  for (; last != nullptr; last = last->next) all.insert(all.begin(), last);
  return all;
}

}  // namespace

Plugins::Loaded Plugins::load(const std::string& file) {
  Loaded loaded{.file = file,
                .library = open_plugin(file),
                .version = plugin::detail::kVersion,
                .statistics = nullptr,
                .states = {},
                .successors = nullptr};
  loaded.statistics = static_cast<const plugin::detail::Entry*>(
      ask_library(loaded.library, "rankwise_plugin", file, loaded.version));
  int version = plugin::detail::kStateVersion;
  if (const void* states = ask_library(loaded.library, "rankwise_plugin_states", file, version))
    loaded.states = *static_cast<const plugin::detail::StateEntries*>(states);
  version = plugin::detail::kSuccessorVersion;
  loaded.successors = static_cast<const plugin::detail::SuccessorEntry*>(
      ask_library(loaded.library, "rankwise_successors", file, version));
  return loaded;
}

Plugins::Plugins(const std::vector<std::string>& files, const Options& given, Allowance allowance)
    : allowance_(allowance) {
  std::vector<std::string> names;
  for (const std::string& file : files) {
    for (const auto* option : entries_from(loaded_.emplace_back(load(file)).states.options)) {
      const auto typed = given.find(option->name);
      const std::int64_t value = typed != given.end() ? typed->second : option->otherwise;
      if (options_.try_emplace(option->name, value).first->second != value) {
        refuse("two plugins give the option {0} different defaults; add --option {1}=N",
               quote(option->name), option->name);
      }
      names.emplace_back(option->name);
    }
  }
  for (const auto& [name, value] : given) {
    if (options_.contains(name)) continue;
    if (!names.empty()) refuse_name("plugin option", name, names);
    refuse("no plugin has the option {}; declare it there with RANKWISE_OPTION", quote(name));
  }
}

std::vector<std::string> Plugins::hashes() const {
  std::vector<std::string> all;
  all.reserve(loaded_.size());
  for (const Loaded& plugin : loaded_) all.push_back(plugin.library.hash);
  std::ranges::sort(all);
  return all;
}

PluginContext Plugins::context_of(const Loaded& plugin, const Arguments& arguments) const {
  using plugin::detail::key_of;
  PluginContext context{.file = plugin.file,
                        .library = plugin.library,
                        .version = plugin.version,
                        .parameters = {},
                        .table_bytes = allowance_.bytes};
  // They come first, since a user's name wins.
  for (const auto* option : entries_from(plugin.states.options))
    context.parameters.push_back({key_of(option->name), options_.at(option->name)});
  for (const auto& [parameter, value] : arguments.all()) {
    if (const auto* const number = std::get_if<std::int64_t>(&value))
      context.parameters.push_back({key_of(parameter.name.c_str()), *number});
  }
  return context;
}

std::vector<FamilyType> Plugins::families(bool plainly) const {
  std::vector<FamilyType> types;
  for (const Loaded& plugin : loaded_) {
    for (const auto* entry : entries_from(plugin.states.families)) {
      FamilyType type = plugin_family_type(*entry, plugin.file);
      if (std::ranges::count(types, type.name, &FamilyType::name) != 0)
        refuse("{} is already a family of yours; rename one", quote(type.name));
      type.make = [all = *this, plugin, entry, plainly](const Arguments& arguments) {
        return plugin_family(*entry, all.context_of(plugin, arguments), all.allowance_, plainly);
      };
      types.push_back(std::move(type));
    }
  }
  return types;
}

void Plugins::add_statistics(Family& family, const Note& note) const {
  using plugin::detail::Gives;
  if (loaded_.empty()) return;
  const ReadableArrays built_in_arrays = readable_arrays(family);
  for (const Loaded& plugin : loaded_) {
    PluginContext context = context_of(plugin, family.arguments);
    context.arrays = built_in_arrays;
    bool defines_any = plugin.states.families != nullptr || plugin.successors != nullptr;
    const auto add = [&](auto adder, auto item, std::string_view kind) {
      defines_any = true;
      const std::string name = item.name;
      try {
        if (!adder(family, std::move(item))) return;
      } catch (const Error& error) {
        refuse("in the plugin {}, {}", quote(plugin.file), error.what());
      }
      note(fmt::format("{} is the {} of the plugin {}, not the built-in name", quote(name), kind,
                       quote(plugin.file)));
    };
    for (Statistic& statistic : tree_fold_statistics(context, family))
      add(add_users_statistic, std::move(statistic), "statistic");
    for (const auto* entry : entries_from(plugin.statistics)) {
      switch (kind_of_entry(*entry, context)) {
        case Gives::image: add(add_users_map, plugin_map(*entry, context, family), "map"); break;
        case Gives::array:
          add(add_users_array, plugin_array(*entry, context, family), "statistic");
          break;
        default: add(add_users_statistic, plugin_statistic(*entry, context, family), "statistic");
      }
    }
    for (const auto* entry : entries_from(plugin.states.folds))
      add(add_users_statistic, fold_statistic(*entry, context, family), "statistic");
    if (!defines_any) {
      refuse(
          "the plugin {} defines no statistics; include <rankwise/plugin.hpp>, and add "
          "RANKWISE_STATISTIC(name); after each function",
          quote(plugin.file));
    }
  }
}

std::vector<UsersSuccessor> Plugins::successors(const Family& family) const {
  std::vector<UsersSuccessor> all;
  for (const Loaded& plugin : loaded_) {
    for (const auto* entry : entries_from(plugin.successors)) {
      const UsersSuccessor successor(*entry, context_of(plugin, family.arguments));
      if (std::ranges::count(all, successor.name(), &UsersSuccessor::name) != 0)
        refuse("{} is already a successor of yours; rename one", quote(successor.name()));
      all.push_back(successor);
    }
  }
  return all;
}

std::map<std::string, FoldMaker> Plugins::hinted_folds(const Family& family) const {
  std::map<std::string, FoldMaker> folds;
  for (const Loaded& plugin : loaded_) {
    for (const auto* entry : entries_from(plugin.states.folds)) {
      if (!entry->merges && !entry->foresees) continue;
      folds[entry->whole->name] =
          appending_fold(*entry, context_of(plugin, family.arguments), Bounds::any());
    }
  }
  return folds;
}

}  // namespace rankwise::detail
