#pragma once

#include <cstdint>
#include <rankwise/detail/tree_fold_layout.hpp>
#include <span>
#include <vector>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

// One thread's way to fold trees an edge at a time. A tree becomes a list of steps, which attach
// each node when the preorder leaves it. Consecutive trees mostly begin with the same steps, whose
// states are kept.
class TreeFolder {
 public:
  using Fault = plugin::detail::Fault;

  TreeFolder(const plugin::detail::TreeFoldEntry& fold, plugin::detail::ParameterList parameters)
      : fold_(fold), parameters_(parameters) {}
  TreeFolder(const TreeFolder&) = delete;
  TreeFolder& operator=(const TreeFolder&) = delete;
  ~TreeFolder();

  // These results last until the next call, and mean nothing after a fault.
  // The state of a tree, given as in a TreeOutline.
  const void* whole(ObjectView levels, std::span<const std::uint8_t> is_right, Fault& fault);
  // The states of the last node's ancestors, from the root down, with their other children
  // attached.
  std::span<const void* const> spine(ObjectView levels, Fault& fault);

 private:
  // Lists the steps until the preorder has left every node from `last_level` down.
  void plan(ObjectView levels, std::span<const std::uint8_t> is_right, Symbol last_level);
  void take_steps(Fault& fault);

  const plugin::detail::TreeFoldEntry& fold_;
  plugin::detail::ParameterList parameters_;

  struct OpenNode {
    std::uint32_t cell;
    bool is_right;
  };
  std::vector<OpenNode> open_;  // by level
  std::vector<plugin::detail::AttachStep> steps_;
  std::size_t planned_ = 0;
  std::size_t taken_ = 0;  // the first steps, whose cells are right
  std::vector<void*> cells_;
  std::vector<const void*> spine_;
};

}  // namespace rankwise::detail
