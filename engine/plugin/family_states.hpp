#pragma once

#include <memory>
#include <rankwise/detail/state_layout.hpp>
#include <string>

#include "engine/plugin/calls.hpp"
#include "kernels/base/bounds.hpp"
#include "kernels/model/machine.hpp"

namespace rankwise::detail {

// A plugin's family, at its arguments.
struct FamilyCode {
  const plugin::detail::FamilyEntry& entry;
  std::string title;
  std::string root;  // the state's bytes
  std::size_t length = 0;
  Bounds numbers = {};
};

// One thread's calls of it. They fail if it does, or breaks its contract, and name the prefix.
class FamilyStates {
 public:
  explicit FamilyStates(std::shared_ptr<const FamilyCode> code)
      : code_(std::move(code)), calls_(code_->title) {}

  const FamilyCode& code() const { return *code_; }
  // `children` must be empty.
  void expand(KeyView state, bool simplifies, ObjectView prefix, Moves& children);
  void walk(plugin::detail::SubtreeWalk& walk);

 private:
  [[noreturn]] void fail_after(ObjectView prefix, std::string_view cause) const;

  std::shared_ptr<const FamilyCode> code_;
  PluginCalls calls_;
};

}  // namespace rankwise::detail
