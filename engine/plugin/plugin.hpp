#pragma once

#include <map>
#include <rankwise/detail/state_layout.hpp>
#include <string>
#include <vector>

#include "engine/merge/allowance.hpp"
#include "engine/plugin/context.hpp"
#include "engine/plugin/successors.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// A job's plugins, loaded once. Copies share the libraries.
class Plugins {
 public:
  using Options = std::map<std::string, std::int64_t>;
  using Note = std::function<void(std::string_view)>;

  Plugins() = default;
  // From C++ files and shared libraries. Refuses an option that none of them has.
  explicit Plugins(const std::vector<std::string>& files, const Options& given = {},
                   Allowance allowance = {});

  // Sorted.
  std::vector<std::string> hashes() const;
  // All that they declare, given or not.
  const Options& options() const { return options_; }

  // `plainly` leaves out all that only makes them quick, for checks.
  std::vector<FamilyType> families(bool plainly = false) const;
  // And arrays and maps.
  void add_statistics(Family& family, const Note& note) const;
  std::vector<UsersSuccessor> successors(const Family& family) const;
  // By name, the folds that have hints, as they go along a machine that appends.
  std::map<std::string, FoldMaker> hinted_folds(const Family& family) const;

 private:
  struct Loaded {
    std::string file;
    PluginLibrary library;
    int version;
    const plugin::detail::Entry* statistics;
    plugin::detail::StateEntries states;
    const plugin::detail::SuccessorEntry* successors;
  };

  static Loaded load(const std::string& file);
  PluginContext context_of(const Loaded& plugin, const Arguments& arguments) const;

  std::vector<Loaded> loaded_;
  Options options_;
  Allowance allowance_;
};

}  // namespace rankwise::detail
