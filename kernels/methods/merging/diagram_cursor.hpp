#pragma once

#include <algorithm>

#include "kernels/methods/merging/diagram.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail {

// Stands at one path of a diagram, and moves forward without big integers. The diagram is the
// order's table, so reading it counts no mems.
template <class Storage = PlainStorage>
class DiagramCursor {
 public:
  struct Step {
    Diagram::Node node;
    std::uint32_t edge;
  };

  explicit DiagramCursor(const Diagram& diagram)
      : diagram_(&diagram),
        steps_(diagram.height(diagram.root())),
        symbols_(diagram.height(diagram.root())) {}

  void seek(const BigInt& rank) {
    length_ = 0;
    Diagram::Node node = diagram_->root();
    for (const Symbol symbol : diagram_->unrank(rank)) {
      const std::span<const Diagram::Edge> edges = diagram_->edges(node);
      node = take(node, std::ranges::find(edges, symbol, &Diagram::Edge::symbol) - edges.begin());
    }
  }

  // False if that passes the last path. The cursor must then seek again.
  bool skip(std::uint64_t paths) {
    if (paths == 0) return true;
    --paths;  // those between this one and the goal
    // The first edge from here on that holds the goal.
    const auto pass = [&](Diagram::Node node, std::uint32_t edge) {
      const std::span<const Diagram::Edge> edges = diagram_->edges(node);
      for (; edge < edges.size() && paths >= diagram_->few_paths(edges[edge].target); ++edge)
        paths -= diagram_->few_paths(edges[edge].target);
      return edge;
    };
    while (length_ > 0) {
      const Step last = steps_[--length_];
      const std::uint32_t edge = pass(last.node, last.edge + 1);
      if (edge == diagram_->edges(last.node).size()) continue;
      for (Diagram::Node node = take(last.node, edge); node != Diagram::kEnd;)
        node = take(node, pass(node, 0));
      return true;
    }
    return false;
  }

  ObjectView path() const { return {symbols_.data(), length_}; }
  std::span<const Step> steps() const { return {steps_.data(), length_}; }

 private:
  Diagram::Node take(Diagram::Node node, std::uint32_t edge) {
    const auto [symbol, target] = diagram_->edges(node)[edge];
    steps_[length_] = Step{node, edge};
    symbols_[length_++] = symbol;
    return target;
  }

  const Diagram* diagram_;
  ArrayIn<Storage, Step> steps_;
  ArrayIn<Storage, Symbol> symbols_;
  std::size_t length_ = 0;
};

}  // namespace rankwise::detail
