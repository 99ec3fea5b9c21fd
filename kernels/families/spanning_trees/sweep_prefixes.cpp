// An edge may be taken unless it closes a cycle. It may be left out unless the tree that prefers
// the latest edges needs it. So there are no dead ends.

#include "kernels/families/spanning_trees/sweep_prefixes.hpp"

#include <utility>

#include <limits>
#include "kernels/families/spanning_trees/greedy_completion.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

Object latest_first(const Sweep& sweep) {
  Object positions = graphs::indices_below(sweep.edges.size());
  std::ranges::reverse(positions);
  return positions;
}

class SweepTree final : public RankedTree {
 public:
  SweepTree(std::shared_ptr<const Sweep> sweep, Ranks ranks)
      : RankedTree(std::move(ranks)),
        sweep_(std::move(sweep)),
        first_tree_(*sweep_, latest_first(*sweep_)),
        above_(sweep_->vertices, -1),
        position_of_(sweep_->graph->edges.size(), kInNoTree),
        first_open_(sweep_->edges.size() + 1, static_cast<Symbol>(position_of_.size())),
        front_(sweep_->graph->vertices),
        front_length_(sweep_->edges.size() + 1) {
    for (const Symbol edge : sweep_->bridges) position_of_[edge] = kBridge;
    for (auto position = static_cast<Symbol>(sweep_->edges.size()); position-- > 0;) {
      position_of_[sweep_->in_graph[position]] = position;
      first_open_[position] = std::min(first_open_[position + 1], sweep_->in_graph[position]);
    }
  }

  void open(ObjectView path, Children& children) override {
    const auto depth = static_cast<Symbol>(path.size());
    while (!joins_.empty() && joins_.back().position >= depth - 1) undo_join();
    if (depth > 0) {
      if (path.back() == 1) join(depth - 1);
      first_tree_.decide(depth - 1, path.back() == 1);
    }
    const bool is_whole = std::ssize(joins_) == sweep_->vertices - 1;
    extend_front(path, is_whole ? first_open_.back() : first_open_[depth]);
    if (is_whole) {
      children = {};
      return;
    }
    const graphs::Graph::Edge edge = sweep_->edges[depth];
    // The first edge is no bridge, whatever path the completion last followed.
    const bool is_needed = depth > 0 && first_tree_.has(depth);
    children = {.kind = Children::Kind::range,
                .least = is_needed ? 1 : 0,
                .most = root(edge.from) != root(edge.to) ? 1 : 0};
  }

  void describe(Prefix& prefix) override {
    prefix.front = ObjectView(front_).first(front_length_[prefix.path.size()]);
  }

 private:
  static constexpr Symbol kBridge = -1;
  static constexpr Symbol kInNoTree = std::numeric_limits<Symbol>::max();

  struct Join {
    Symbol position;
    Symbol root;   // of the smaller set
    Symbol entry;  // its own in above_, before
  };

  Object path_of(Object tree) const override {
    Object digits(sweep_->edges.size());
    for (const Symbol number : tree) {
      if (position_of_[number - 1] != kBridge) digits[position_of_[number - 1]] = 1;
    }
    while (!digits.empty() && digits.back() == 0) digits.pop_back();
    return digits;
  }

  // Only for the leaf that is open.
  Object object_at(Object path) const override {
    return {front_.begin(), front_.begin() + front_length_[path.size()]};
  }

  // An object lists its edges by number, so its front ends at the first that is undecided.
  void extend_front(ObjectView path, Symbol end) {
    const std::size_t depth = path.size();
    Symbol length = depth > 0 ? front_length_[depth - 1] : 0;
    for (Symbol edge = depth > 0 ? first_open_[depth - 1] : 0; edge < end; ++edge) {
      const Symbol position = position_of_[edge];
      if (position == kBridge || (position < std::ssize(path) && path[position] == 1)) {
        front_[length++] = edge + 1;
      }
    }
    front_length_[depth] = length;
  }

  Symbol root(Symbol vertex) const {
    while (above_[vertex] >= 0) vertex = above_[vertex];
    return vertex;
  }

  void join(Symbol position) {
    Symbol small = root(sweep_->edges[position].from);
    Symbol large = root(sweep_->edges[position].to);
    if (above_[small] < above_[large]) std::swap(small, large);
    joins_.push_back({.position = position, .root = small, .entry = above_[small]});
    above_[large] += std::exchange(above_[small], large);
  }

  void undo_join() {
    const Join last = joins_.back();
    joins_.pop_back();
    above_[std::exchange(above_[last.root], last.entry)] -= last.entry;
  }

  std::shared_ptr<const Sweep> sweep_;
  GreedyCompletion first_tree_;
  Object above_;  // a vertex's parent, or minus the size of a root's set
  std::vector<Join> joins_;

  Object position_of_;  // for each edge of the graph
  Object first_open_;   // the graph's first edge that is undecided at each depth
  Object front_;
  Object front_length_;  // by depth
};

}  // namespace

Prefixes sweep_prefixes(const std::shared_ptr<const Sweep>& sweep, const Order& order) {
  return {.make_tree = [sweep, ranks = RankedTree::Ranks(order)](const Limits&) {
    return std::make_unique<SweepTree>(sweep, ranks);
  }};
}

}  // namespace rankwise::detail::spanning_trees
