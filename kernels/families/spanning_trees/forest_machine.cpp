#include <algorithm>

#include "kernels/families/spanning_trees/forest_plan.hpp"
#include "kernels/methods/frontier/slot_bytes.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

class ForestMachine final : public Machine {
 public:
  explicit ForestMachine(SharedForestPlan plan) : plan_(std::move(plan)) {}

  void start(KeyBuffer& state) override { graphs::append_numbered_slots(state, plan_->core.slots); }
  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    moves.is_object = depth == plan_->steps() && plan_->sweep->has_trees;
    if (depth == plan_->steps()) return;
    decide(plan_->first_edge(depth), plan_->first_edge(depth + 1), 0, state, moves);
  }

 private:
  using Parts = std::span<std::uint8_t>;

  void decide(std::size_t edge, std::size_t end, Symbol symbol, KeyView state, Moves& moves) const {
    if (edge == end) {
      moves.target().append(state);
      moves.add(symbol);
      return;
    }
    const auto& [from, to] = plan_->core.ends[edge];
    const std::uint8_t* const before = graphs::slot_bytes(state);
    const std::uint8_t lower = std::min(before[from.slot], before[to.slot]);
    const std::uint8_t upper = std::max(before[from.slot], before[to.slot]);
    std::array<std::uint8_t, EdgeSlots::kMostSlots> bytes;
    const Parts parts(bytes.data(), state.size());
    for (const bool takes : {false, true}) {
      if (takes && lower == upper) return;
      std::replace_copy(before, before + state.size(), parts.begin(), upper, takes ? lower : upper);
      // Only the very last vertex may take its part away.
      const bool is_last = edge + 1 == plan_->core.ends.size();
      if (!from.leave_if_done(parts) || !(is_last || to.leave_if_done(parts))) continue;
      decide(edge + 1, end, takes ? symbol | plan_->bit_of(edge) : symbol,
             {reinterpret_cast<const char*>(parts.data()), parts.size()}, moves);
    }
  }

  SharedForestPlan plan_;
};

}  // namespace

bool EdgeSlots::End::leave_if_done(std::span<std::uint8_t> parts) const {
  if (later_edges > 0) return true;
  if (std::exchange(parts[slot], slot) != slot) return true;
  const auto heir = std::find(parts.begin() + slot + 1, parts.end(), slot);
  std::replace(heir, parts.end(), slot, static_cast<std::uint8_t>(heir - parts.begin()));
  return heir != parts.end();
}

std::optional<EdgeSlots> EdgeSlots::of(Symbol vertices,
                                       const std::vector<graphs::Graph::Edge>& edges) {
  Object later(vertices);
  for (const auto [from, to] : edges) {
    ++later[from];
    ++later[to];
  }
  constexpr std::uint8_t kNoSlot = 255;
  std::vector<std::uint8_t> slot_of(vertices, kNoSlot);
  std::vector<std::uint8_t> free;
  EdgeSlots all;
  const auto end_at = [&](Symbol vertex) {
    const bool is_new = slot_of[vertex] == kNoSlot;
    if (is_new) {
      if (free.empty()) free.push_back(static_cast<std::uint8_t>(all.slots++));
      slot_of[vertex] = free.back();
      free.pop_back();
    }
    return End{.vertex = vertex,
               .later_edges = --later[vertex],
               .slot = slot_of[vertex],
               .is_new = is_new};
  };
  for (const auto [from, to] : edges) {
    all.ends.push_back({end_at(from), end_at(to)});
    if (all.slots > kMostSlots) return std::nullopt;
    for (const End& end : all.ends.back()) {
      if (end.later_edges == 0) free.push_back(end.slot);
    }
  }
  return all;
}

std::unique_ptr<Machine> forest_machine(SharedForestPlan plan) {
  return std::make_unique<ForestMachine>(std::move(plan));
}

}  // namespace rankwise::detail::spanning_trees
