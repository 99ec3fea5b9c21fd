// Colorings merge on a frontier, in two ways. In their own order, a state is the frontier's colors.
// A count needs only its partition into classes, and may take the vertices in any order. A symbol
// then names a color by its place in a list: first the frontier's classes, then the other colors
// that have been used, then the rest. With 5 colors and 2 classes, the symbols 2, 3 and 4 all lead
// to one state, and only a fold knows which of them is new.

#include "kernels/families/graph_searches/coloring_machines.hpp"

#include <algorithm>
#include <bitset>

#include "kernels/methods/frontier/color_partition.hpp"
#include "kernels/methods/frontier/slot_bytes.hpp"

namespace rankwise::detail::graph_searches {
namespace {

using graphs::FrontierSweep;

// Each color is an edge from each state.
constexpr Symbol kMostListedColors = 1 << 12;
constexpr Symbol kMostColorsInBytes = 255;

struct ColoringPlan {
  FrontierSweep sweep;
  Symbol colors;
  bool has_loop;
  bool by_classes;

  Symbol uncolored(std::size_t depth) const {
    return static_cast<Symbol>(sweep.arrivals.size() - depth);
  }
};
using SharedPlan = std::shared_ptr<const ColoringPlan>;

int classes_in(KeyView state) {
  return *std::max_element(graphs::slot_bytes(state), graphs::slot_bytes(state) + state.size());
}

class ColoringMachine final : public Machine {
 public:
  explicit ColoringMachine(SharedPlan plan) : plan_(std::move(plan)) {}

  void start(KeyBuffer& state) override { state.append(std::string(plan_->sweep.slots, 0)); }
  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    if (plan_->has_loop) return;
    moves.is_object = plan_->uncolored(depth) == 0;
    if (moves.is_object) return;
    const FrontierSweep::Arrival& arrival = plan_->sweep.arrivals[depth];
    std::bitset<kMostColorsInBytes + 1> barred;
    for (const std::uint8_t slot : arrival.neighbours) barred.set(graphs::slot_bytes(state)[slot]);
    const int highest = plan_->by_classes ? classes_in(state) + 1 : plan_->colors;
    for (Symbol color = 1; color <= plan_->colors; ++color) {
      const int label = std::min(color, highest);
      if (barred[label]) continue;
      std::uint8_t* const next = graphs::append_slots(moves.target(), state);
      if (plan_->by_classes) {
        graphs::join_class({next, state.size()}, arrival, label);
        moves.add(color - 1);
      } else {
        next[arrival.slot] = static_cast<std::uint8_t>(color);
        for (const std::uint8_t slot : arrival.leaving) next[slot] = 0;
        moves.add(color);
      }
    }
  }

 private:
  SharedPlan plan_;
};

// By classes it keeps the number of colors used, and otherwise a bit for each.
class ColorsUsedFold final : public PathFold {
 public:
  explicit ColorsUsedFold(SharedPlan plan) : plan_(std::move(plan)) {}

  void start(KeyBuffer& own) override {
    own.put(Symbol{0});
    if (!plan_->by_classes) own.append(std::string(plan_->colors / 8 + 1, 0));
  }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const auto used = state_from<Symbol>(own);
    const KeyView bits = own.substr(sizeof(used));
    const auto bit = static_cast<std::uint8_t>(1 << move.symbol % 8);
    const bool is_new = plan_->by_classes ? move.symbol >= used
                                          : (graphs::slot_bytes(bits)[move.symbol / 8] & bit) == 0;
    next.put(is_new ? used + 1 : used);
    if (!plan_->by_classes) graphs::append_slots(next, bits)[move.symbol / 8] |= bit;
    return is_new ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    return {0, std::min(plan_->colors - state_from<Symbol>(own), plan_->uncolored(depth))};
  }

 private:
  SharedPlan plan_;
};

// Keeps the size of each color's class, up to the last that is not empty. By classes, the colors
// that the frontier lacks are listed from the largest down.
class LargestClassFold final : public PathFold {
 public:
  explicit LargestClassFold(SharedPlan plan) : plan_(std::move(plan)) {}

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const Size largest = read(own);
    const std::size_t index = plan_->by_classes ? move.symbol : move.symbol - 1;
    if (sizes_.size() <= index) sizes_.resize(index + 1);
    const bool grows = ++sizes_[index] > largest;
    if (plan_->by_classes) list_anew(move);
    for (const Size size : sizes_) next.put(size);
    return grows ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const Symbol colors = std::max(plan_->colors, 1);
    const Symbol even_share = (plan_->uncolored(0) + colors - 1) / colors;
    return {std::max(even_share - read(own), 0), plan_->uncolored(depth)};
  }

 private:
  using Size = std::uint16_t;  // enough for a graph that is quick to sweep

  // Returns the largest.
  Size read(KeyView own) {
    sizes_.resize(own.size() / sizeof(Size));
    if (own.empty()) return 0;
    own.copy(reinterpret_cast<char*>(sizes_.data()), own.size());
    return std::ranges::max(sizes_);
  }

  void list_anew(const Move& move) {
    const int joined = std::min(move.symbol, classes_in(move.from));
    std::swap(sizes_[joined], sizes_[move.symbol]);
    classes_.assign(graphs::slot_bytes(move.from),
                    graphs::slot_bytes(move.from) + move.from.size());
    const graphs::ClassNumbers renamed =
        graphs::join_class(classes_, plan_->sweep.arrivals[move.depth], joined + 1);
    const int in_frontier = classes_in(move.to);
    listed_.resize(in_frontier);
    for (std::size_t i = 0; i < sizes_.size(); ++i) {
      if (i + 1 < renamed.size() && renamed[i + 1] != 0) {
        listed_[renamed[i + 1] - 1] = sizes_[i];
      } else if (sizes_[i] > 0) {
        listed_.push_back(sizes_[i]);
      }
    }
    std::sort(listed_.begin() + in_frontier, listed_.end(), std::greater());
    sizes_.swap(listed_);
  }

  SharedPlan plan_;
  std::vector<Size> sizes_;
  std::vector<Size> listed_;
  std::vector<std::uint8_t> classes_;
};

}  // namespace

void add_coloring_machines(Family& family, const Graph& graph, Symbol colors) {
  if (!graphs::is_quick_to_sweep(graph) || colors > kMostListedColors) return;
  const graphs::NeighbourSets neighbours = graphs::neighbour_sets(graph);
  const bool has_loop =
      std::ranges::any_of(graph.edges, [](Graph::Edge edge) { return edge.from == edge.to; });
  const auto add = [&](std::optional<FrontierSweep> sweep, bool by_classes) {
    if (!sweep) return;
    const auto plan = std::make_shared<const ColoringPlan>(ColoringPlan{.sweep = std::move(*sweep),
                                                                        .colors = colors,
                                                                        .has_loop = has_loop,
                                                                        .by_classes = by_classes});
    using enum MachineType::Sequence;
    family.machines.push_back({.make = [plan] { return std::make_unique<ColoringMachine>(plan); },
                               .sequence = by_classes ? none : ascending,
                               .appends = !by_classes});
    for (Statistic& statistic : family.statistics) {
      FoldMaker& fold = statistic.folds.emplace_back();
      if (statistic.name == "colors_used") {
        fold = [plan] { return std::make_unique<ColorsUsedFold>(plan); };
      } else if (statistic.name == "largest_class") {
        fold = [plan] { return std::make_unique<LargestClassFold>(plan); };
      }
    }
  };
  add(graphs::narrow_sweep(neighbours), true);
  if (colors <= kMostColorsInBytes) add(graphs::sweep_by_number(neighbours), false);
}

}  // namespace rankwise::detail::graph_searches
