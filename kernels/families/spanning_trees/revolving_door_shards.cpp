#include "kernels/families/spanning_trees/revolving_door_shards.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/families/spanning_trees/laplacian.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// Nobody visits 2^128 trees, and finding a shard among so many would take minutes of determinants.
constexpr unsigned kMostSharedBits = 128;

BigInt count_trees(const graphs::Graph& graph) {
  return count_by_determinant(Sweep(std::make_shared<const graphs::Graph>(graph)));
}

// Neither a loop nor a bridge, so some trees have it and some do not. There must be two trees.
std::size_t first_closing_edge(const graphs::Graph& graph) {
  Object links = graphs::indices_below(graph.vertices);
  for (std::size_t edge = 0;; ++edge) {
    const auto [from, to] = graph.edges[edge];
    if (from != to && !graphs::unite(links, from, to)) return edge;
  }
}

void delete_edge(Minor& minor, std::size_t edge) {
  minor.graph.edges.erase(minor.graph.edges.begin() + edge);
  minor.numbers.erase(minor.numbers.begin() + edge);
}

Minor with_contracted(Minor minor, std::size_t edge) {
  const auto [from, to] = minor.graph.edges[edge];
  const auto renumber = [kept = std::min(from, to), lost = std::max(from, to)](Symbol vertex) {
    return vertex == lost ? kept : vertex - (vertex > lost ? 1 : 0);
  };
  minor.contracted.push_back(minor.numbers[edge]);
  delete_edge(minor, edge);
  for (auto& other : minor.graph.edges) other = {renumber(other.from), renumber(other.to)};
  --minor.graph.vertices;
  return minor;
}

}  // namespace

Minor::Minor(const graphs::Graph& whole)
    : graph{.vertices = whole.vertices, .edges = whole.edges},
      numbers(whole.edges.size()),
      highest_number(static_cast<Symbol>(whole.edges.size())) {
  std::iota(numbers.begin(), numbers.end(), 1);
}

Object Minor::first_tree() const {
  Object tree = contracted;
  for (const Symbol edge : graphs::greedy_forest(graph, graphs::indices_below(numbers.size()))) {
    tree.push_back(numbers[edge]);
  }
  return tree;
}

DoorShards::DoorShards(const graphs::Graph& graph, std::uint64_t trees_per_shard)
    : whole_(graph), trees_(count_trees(graph)), count_(1) {
  if (trees_ <= BigInt(1) << kMostSharedBits) {
    count_ = (trees_ + (trees_per_shard - 1)) / trees_per_shard;
  }
}

// A minor never has more shards than trees, since each side's share is its due, rounded.
DoorShards::Shard DoorShards::operator[](BigInt shard) const {
  Minor minor = whole_;
  BigInt trees = trees_;
  for (BigInt shards = count_; shards > 1;) {
    const std::size_t edge = first_closing_edge(minor.graph);
    Minor with = with_contracted(minor, edge);
    const BigInt trees_with = count_trees(with.graph);
    const BigInt nearest = (2 * shards * trees_with + trees) / (2 * trees);
    const BigInt shards_with = std::clamp<BigInt>(nearest, 1, shards - 1);
    if (shard < shards_with) {
      minor = std::move(with);
      trees = trees_with;
      shards = shards_with;
    } else {
      delete_edge(minor, edge);
      trees -= trees_with;
      shards -= shards_with;
      shard -= shards_with;
    }
  }
  return {.minor = std::move(minor), .trees = trees};
}

}  // namespace rankwise::detail::spanning_trees
