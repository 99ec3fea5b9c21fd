#pragma once

// The tree of prefixes of a state graph's order. A node's path is the indices of the edges taken.

#include <memory>
#include <utility>
#include <vector>

#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail {

// Says what the head of a code decides of its objects. Views may point into `room`.
using HeadDescriber = std::function<void(ObjectView head, Object& room, Prefix&)>;

// The indices of the edges that spell a code.
template <StateGraph G>
Object edges_of_code(const G& graph, Object code) {
  typename G::State state = graph.start();
  for (Symbol& symbol : code) {
    if constexpr (requires { graph.edge_index(state, symbol); }) {
      symbol = static_cast<Symbol>(graph.edge_index(state, symbol));
    } else {
      symbol = static_cast<Symbol>(find_edge(graph, state, symbol));
    }
    state = graph.edge(state, symbol).target;
  }
  return code;
}

template <StateGraph G>
Object code_of_edges(const G& graph, Object path) {
  typename G::State state = graph.start();
  for (Symbol& index : path) {
    auto edge = graph.edge(state, index);
    index = edge.symbol;
    state = std::move(edge.target);
  }
  return path;
}

template <StateGraph G>
class GraphTree final : public RankedTree {
  using State = typename G::State;

 public:
  GraphTree(Ranks ranks, G graph, Coding coding, HeadDescriber describe_head)
      : RankedTree(std::move(ranks)),
        graph_(std::move(graph)),
        coding_(std::move(coding)),
        describe_head_(std::move(describe_head)),
        states_{graph_.start()} {}

  void open(ObjectView path, Children& children) override {
    depth_ = path.size();
    if (depth_ >= states_.size()) {
      states_.resize(2 * depth_);
      code_.resize(2 * depth_);
    }
    if (depth_ > 0) {
      Edge<State> edge = graph_.edge(states_[depth_ - 1], path.back());
      code_[depth_ - 1] = edge.symbol;
      states_[depth_] = std::move(edge.target);
    }
    children = {};
    if (states_[depth_].remaining == 0) return;
    children.kind = Children::Kind::range;
    children.most = static_cast<Symbol>(graph_.degree(states_[depth_]) - 1);
  }

  void describe(Prefix& prefix) override {
    const ObjectView head = ObjectView(code_).first(depth_);
    if (states_[depth_].remaining == 0) {
      coding_.decode(head, object_);
      prefix.front = object_;
    } else if (describe_head_) {
      describe_head_(head, room_, prefix);
    }
  }

 private:
  Object path_of(Object object) const override {
    return edges_of_code(graph_, code_of(coding_, std::move(object)));
  }
  Object object_at(Object path) const override {
    return object_of(coding_, code_of_edges(graph_, std::move(path)));
  }

  G graph_;
  Coding coding_;
  HeadDescriber describe_head_;
  std::vector<State> states_;  // by depth
  Object code_;
  std::size_t depth_ = 0;  // of the node last opened
  Object object_;
  Object room_;
};

// For an order that has its rank and unrank, and a code that is not the object.
template <StateGraph G>
void branch_on_edges(Order& order, const G& graph, const Coding& coding,
                     const HeadDescriber& describe_head = {}) {
  order.prefixes = {.make_tree = [=, ranks = RankedTree::Ranks(order)](const Limits&) {
    return std::make_unique<GraphTree<G>>(ranks, graph, coding, describe_head);
  }};
}

}  // namespace rankwise::detail
