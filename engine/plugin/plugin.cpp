#include "engine/plugin/plugin.hpp"

#include <dlfcn.h>

#include <algorithm>

#include "engine/plugin/library.hpp"
#include "engine/plugin/names.hpp"
#include "engine/plugin/statistic.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

const plugin::detail::Entry* entries_of(const PluginLibrary& library, const std::string& file,
                                        int& version) {
  const auto ask =
      reinterpret_cast<const void* (*)(int*)>(dlsym(library.handle, "rankwise_plugin"));
  const void* const last = ask != nullptr ? ask(&version) : nullptr;
  if (version < 1 || version > plugin::detail::kVersion) {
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

}  // namespace

std::vector<std::string> add_plugins(Family& family, const std::vector<std::string>& files,
                                     const std::function<void(std::string_view)>& note) {
  std::vector<std::string> hashes;
  for (const std::string& file : files) {
    const PluginLibrary library = open_plugin(file);
    int version = plugin::detail::kVersion;
    for (const auto* entry = entries_of(library, file, version); entry != nullptr;
         entry = entry->next) {
      Statistic statistic = plugin_statistic(*entry, version, file, family);
      try {
        if (add_users_statistic(family, std::move(statistic))) {
          note(fmt::format("{} is the statistic of the plugin {}, not the built-in name",
                           quote(entry->name), quote(file)));
        }
      } catch (const Error& error) {
        refuse("in the plugin {}, {}", quote(file), error.what());
      }
    }
    hashes.push_back(library.hash);
  }
  std::ranges::sort(hashes);
  return hashes;
}

}  // namespace rankwise::detail
