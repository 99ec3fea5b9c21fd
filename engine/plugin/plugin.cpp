#include "engine/plugin/plugin.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <array>

#include "engine/plugin/library.hpp"
#include "engine/plugin/statistic.hpp"
#include "kernels/core/error.hpp"
#include "kernels/core/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::array<std::string_view, 8> kReservedWords = {"abs", "and", "len", "max",
                                                            "min", "not", "or",  "x"};

const plugin::detail::Entry* entries_of(const PluginLibrary& library, const std::string& file) {
  const auto ask =
      reinterpret_cast<const void* (*)(int*)>(dlsym(library.handle, "rankwise_plugin"));
  int version = plugin::detail::kVersion;
  const void* const last = ask != nullptr ? ask(&version) : nullptr;
  if (version != plugin::detail::kVersion) {
    refuse(
        "the plugin {} has interface version {}, and this program has {}; compile it again, or "
        "pass its source",
        quote(file), version, plugin::detail::kVersion);
  }
  if (last == nullptr) {
    refuse(
        "the plugin {} defines no statistics; include <rankwise/plugin.hpp>, and add "
        "RANKWISE_STATISTIC(name); after each function",
        quote(file));
  }
  return static_cast<const plugin::detail::Entry*>(last);
}

// What already goes by this name, if anything.
std::string_view owner_of(std::string_view name, const Family& family, std::size_t built_in) {
  const auto same = std::ranges::find(family.statistics, name, &Statistic::name);
  if (same != family.statistics.end()) {
    return same < family.statistics.begin() + built_in ? "a statistic of the family"
                                                       : "a statistic of another plugin";
  }
  for (const Arguments::Argument& argument : family.arguments.all()) {
    if (argument.parameter.name == name) return "a parameter of the family";
  }
  const bool reserved = std::ranges::count(kReservedWords, name) != 0 ||
                        std::ranges::count(family.functions, name, &StatisticFunction::name) != 0;
  return reserved ? "a word of the expression language" : "";
}

}  // namespace

std::vector<std::string> add_plugins(Family& family, const std::vector<std::string>& files) {
  std::size_t built_in = family.statistics.size();
  std::vector<std::string> hashes;
  for (const std::string& file : files) {
    const PluginLibrary library = open_plugin(file);
    for (const auto* entry = entries_of(library, file); entry != nullptr; entry = entry->next) {
      // A plugin may supply what these arguments do not.
      built_in -= std::erase_if(family.statistics, [&](const Statistic& own) {
        return own.name == entry->name && !own.unavailable.empty();
      });
      if (const std::string_view owner = owner_of(entry->name, family, built_in); !owner.empty()) {
        refuse("the plugin {} defines {}, which is already {}; rename it", quote(file),
               quote(entry->name), owner);
      }
      family.statistics.push_back(plugin_statistic(*entry, family));
    }
    hashes.push_back(library.hash);
  }
  std::ranges::sort(hashes);
  return hashes;
}

}  // namespace rankwise::detail
