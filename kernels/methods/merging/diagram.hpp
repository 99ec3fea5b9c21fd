#pragma once

// A set of paths as a reduced decision diagram: a state graph with no dead ends, in which no two
// nodes have the same paths. Each node knows how many it has, which ranks them.

#include <cstdint>
#include <span>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {

class Diagram {
 public:
  using Node = std::uint32_t;
  static constexpr Node kEnd = 0;
  struct Edge {
    Symbol symbol;
    Node target;
  };

  const BigInt& count() const { return count_; }
  std::size_t nodes() const { return facts_.size(); }
  // Not of an empty diagram.
  Node root() const { return root_; }
  std::span<const Edge> edges(Node node) const {
    return std::span(edges_).subspan(facts_[node].first_edge, facts_[node].degree);
  }
  // It stops at 2^63.
  std::uint64_t few_paths(Node node) const { return facts_[node].few_paths; }
  // The length of its longest path.
  std::size_t height(Node node) const { return facts_[node].height; }

  // The paths that come before this one, which need not be among them.
  BigInt rank(ObjectView path) const;
  Object unrank(BigInt rank) const;

 private:
  friend class DiagramBuilder;
  struct Facts {
    std::size_t first_edge;
    std::uint64_t few_paths;
    std::uint32_t degree;
    std::uint32_t height;
  };

  bool descends_ = false;
  Node root_ = kEnd;
  BigInt count_ = 0;
  std::vector<Edge> edges_;
  std::vector<Facts> facts_ = {{.first_edge = 0, .few_paths = 1, .degree = 0, .height = 0}};
  std::vector<BigInt> paths_ = {BigInt(1)};
};

// Goes down the levels of an automaton whose labels are symbols, and keeps their edges. On the way
// back it drops the states that lead nowhere, and joins those whose edges have become equal.
class DiagramBuilder {
 public:
  // `descends` if larger symbols come first.
  DiagramBuilder(AutomatonMaker make, bool descends, MergeResources resources);

  bool is_done() const { return levels_.size() == 0 && layers_.empty(); }
  // A short piece of the work. It may throw CannotMerge.
  void advance();
  const Levels& levels() const { return levels_; }
  Diagram take() { return std::move(diagram_); }

 private:
  // The edges that leave one level, by source.
  struct Layer {
    std::vector<std::size_t> starts;
    std::vector<Diagram::Edge> edges;
    std::vector<bool> accepts;

    std::size_t bytes() const;
  };

  void keep_layer();
  void reduce_layer();
  Diagram::Node node_of(std::span<const Diagram::Edge> edges);

  Levels levels_;
  std::vector<Layer> layers_;
  std::size_t bytes_ = 0;  // of the layers, and the nodes' counts
  std::vector<Diagram::Node> below_;
  StateTable known_nodes_;
  Diagram diagram_;
};

}  // namespace rankwise::detail
