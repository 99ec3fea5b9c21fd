#pragma once

#include <rankwise/detail/successor_layout.hpp>
#include <string>

#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// A plugin's successor, which can only be walked from its first object.
class UsersSuccessor {
 public:
  UsersSuccessor(const plugin::detail::SuccessorEntry& entry, PluginContext context);

  const std::string& name() const { return name_; }

  // Fails unless it visits each object of the family once. If it has more than `most` objects, only
  // so many are looked at, for strays and repeats. Returns whether it reached the end.
  bool check(const Family& family, std::uint64_t most) const;
  StepCost count_mems(std::uint64_t most) const;
  StepTime time(std::uint64_t most) const;

 private:
  using Walk = plugin::detail::SuccessorWalk;

  void take(plugin::detail::SuccessorEntry::Walk loop, Walk& walk) const;

  const plugin::detail::SuccessorEntry* entry_;
  PluginContext context_;
  std::string name_;
  std::string title_;
};

}  // namespace rankwise::detail
