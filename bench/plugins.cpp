// plugins/FUNCTION/...: a table by a plugin's two forms, beside the same function inside a
// std::next_permutation loop. The tables must agree.

#include <dlfcn.h>
#include <fmt/format.h>

#include "bench/jobs.hpp"
#include "engine/plugin/library.hpp"
#include "engine/plugin/plugin.hpp"

namespace rankwise::detail {
namespace {

constexpr int kEntries = 11;
constexpr const char* kFunctions = RANKWISE_SOURCE_DIR "/bench/plugins/functions.cpp";

std::vector<std::uint64_t> counts_in_loop(const std::string& function) {
  static void* const library = open_plugin(kFunctions).handle;
  std::vector<std::uint64_t> counts(kEntries);
  reinterpret_cast<void (*)(int, std::uint64_t*)>(dlsym(library, ("loop_of_" + function).c_str()))(
      kEntries, counts.data());
  std::erase(counts, 0);
  return counts;
}

}  // namespace

void register_plugins() {
  const std::string title = fmt::format("permutations {}", kEntries);
  for (const std::string function : {"ends_rise", "rises", "queens"}) {
    register_once("plugins/" + function + "/next-permutation", [=](benchmark::State& state) {
      counts_in_loop(function);  // compiles it
      while (state.KeepRunning()) counts_in_loop(function);
      report_objects(state, state.iterations() * family_titled(title).count().get_ui());
    });
    for (const bool lanes : {false, true}) {
      const std::string name = "plugins/" + function + (lanes ? "/lanes" : "/one-object");
      register_once(name, [=](benchmark::State& state) {
        Family family = family_titled(title);
        Plugins({kFunctions}).add_statistics(family, [](std::string_view) {});
        const Job job = {.command = "stats", .by = {function + (lanes ? "_in_lanes" : "")}};
        if (time_whole_family(state, family, job).histograms[0].counts !=
            counts_in_loop(function)) {
          state.SkipWithError("the tables differ");
        }
      });
    }
  }
}

}  // namespace rankwise::detail
