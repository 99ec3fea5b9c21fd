#include "engine/plugin/tree_folder.hpp"

#include <algorithm>

namespace rankwise::detail {

TreeFolder::~TreeFolder() {
  for (void* const state : cells_) fold_.destroy(state);
}

const void* TreeFolder::whole(ObjectView levels, std::span<const std::uint8_t> is_right,
                              Fault& fault) {
  plan(levels, is_right, 1);
  take_steps(fault);
  return cells_[open_[0].cell];
}

std::span<const void* const> TreeFolder::spine(ObjectView levels, Fault& fault) {
  plan(levels.first(levels.size() - 1), {}, levels.back());
  take_steps(fault);
  spine_.resize(levels.back());
  for (std::size_t level = 0; level < spine_.size(); ++level) {
    spine_[level] = cells_[open_[level].cell];
  }
  return spine_;
}

void TreeFolder::plan(ObjectView levels, std::span<const std::uint8_t> is_right,
                      Symbol last_level) {
  if (cells_.size() < levels.size()) {
    cells_.resize(levels.size());
    steps_.resize(levels.size());
    open_.resize(levels.size());
  }
  std::size_t planned = 0;
  std::size_t shared = taken_;
  Symbol deepest = -1;
  const auto leave_from = [&](Symbol level) {
    for (; deepest >= level; --deepest) {
      std::uint32_t& parent = open_[deepest - 1].cell;
      const plugin::detail::AttachStep step{parent, open_[deepest].cell, open_[deepest].is_right};
      if (planned < shared && steps_[planned] != step) shared = planned;
      steps_[planned++] = step;
      parent = static_cast<std::uint32_t>(planned);
    }
  };
  for (std::size_t node = 0; node < levels.size(); ++node) {
    leave_from(levels[node]);
    open_[++deepest] = {.cell = 0, .is_right = !is_right.empty() && is_right[node] != 0};
  }
  leave_from(last_level);
  planned_ = planned;
  taken_ = shared;
}

void TreeFolder::take_steps(Fault& fault) {
  if (cells_[0] == nullptr) cells_[0] = fold_.make_vertex(parameters_, fault);
  if (cells_[0] == nullptr || taken_ >= planned_) return;
  fold_.attach(steps_.data(), taken_, planned_, cells_.data(), parameters_, fault);
  if (fault.kind == Fault::Kind::none) taken_ = planned_;
}

}  // namespace rankwise::detail
