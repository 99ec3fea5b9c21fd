#include "kernels/methods/merging/diagram.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {
namespace {

constexpr Diagram::Node kDeadEnd = UINT32_MAX;

}  // namespace

BigInt Diagram::rank(ObjectView path) const {
  BigInt before = 0;
  Node node = root_;
  for (const Symbol symbol : path) {
    const std::span<const Edge> all = edges(node);
    auto edge = all.begin();
    for (; edge != all.end() && (descends_ ? edge->symbol > symbol : edge->symbol < symbol); ++edge)
      before += paths_[edge->target];
    if (edge == all.end() || edge->symbol != symbol) break;
    node = edge->target;
  }
  return before;
}

Object Diagram::unrank(BigInt rank) const {
  RANKWISE_ASSERT(rank < count_);
  Object path;
  for (Node node = root_; node != kEnd;) {
    const Edge* edge = edges(node).data();
    for (; rank >= paths_[edge->target]; ++edge) rank -= paths_[edge->target];
    path.push_back(edge->symbol);
    node = edge->target;
  }
  return path;
}

DiagramBuilder::DiagramBuilder(AutomatonMaker make, bool descends, MergeResources resources)
    : levels_(std::move(make), true, std::move(resources)) {
  diagram_.descends_ = descends;
  known_nodes_.number_of({});
}

std::size_t DiagramBuilder::Layer::bytes() const {
  return sizeof(Layer) + starts.size() * sizeof(std::size_t) + edges.size() * sizeof(Diagram::Edge);
}

void DiagramBuilder::advance() {
  if (levels_.size() == 0) {
    reduce_layer();
  } else if (levels_.expand()) {
    keep_layer();
    levels_.descend();
  }
}

void DiagramBuilder::keep_layer() {
  Layer layer{.starts = std::vector<std::size_t>(levels_.size() + 1),
              .edges = {},
              .accepts = std::vector<bool>(levels_.size())};
  for (const Successors::Ending& ending : levels_.endings()) layer.accepts[ending.state] = true;
  for (const Levels::Shard& shard : levels_.next()) {
    for (const auto& edge : shard.edges) ++layer.starts[edge.source];
  }
  std::partial_sum(layer.starts.begin(), layer.starts.end(), layer.starts.begin());
  bytes_ += layer.bytes() + layer.starts.back() * sizeof(Diagram::Edge);
  levels_.reserve(bytes_);
  layer.edges.resize(layer.starts.back());
  for (const Levels::Shard& shard : levels_.next()) {
    for (std::size_t i = shard.edges.size(); i-- > 0;) {
      layer.edges[--layer.starts[shard.edges[i].source]] = {
          .symbol = static_cast<Symbol>(shard.labels[i]),
          .target = static_cast<Diagram::Node>(shard.first + shard.edges[i].target)};
    }
  }
  layers_.push_back(std::move(layer));
}

void DiagramBuilder::reduce_layer() {
  const Layer& layer = layers_.back();
  std::vector<Diagram::Node> nodes(layer.accepts.size());
  std::vector<Diagram::Edge> living;
  for (std::size_t state = 0; state < nodes.size(); ++state) {
    living.clear();
    for (std::size_t i = layer.starts[state]; i < layer.starts[state + 1]; ++i) {
      const auto [symbol, target] = layer.edges[i];
      if (below_[target] != kDeadEnd) living.push_back({symbol, below_[target]});
    }
    std::ranges::sort(living, {}, &Diagram::Edge::symbol);
    if (diagram_.descends_) std::ranges::reverse(living);
    RANKWISE_ASSERT(living.empty() || !layer.accepts[state]);
    nodes[state] = living.empty() && !layer.accepts[state] ? kDeadEnd : node_of(living);
  }
  below_ = std::move(nodes);
  bytes_ -= layer.bytes();
  layers_.pop_back();
  if (!layers_.empty() || below_[0] == kDeadEnd) return;
  diagram_.root_ = below_[0];
  diagram_.count_ = diagram_.paths_[below_[0]];
}

Diagram::Node DiagramBuilder::node_of(std::span<const Diagram::Edge> edges) {
  const Diagram::Node node =
      known_nodes_.number_of({reinterpret_cast<const char*>(edges.data()), edges.size_bytes()});
  if (node < diagram_.nodes()) return node;
  BigInt paths = 0;
  std::uint32_t height = 0;
  for (const Diagram::Edge& edge : edges) {
    paths += diagram_.paths_[edge.target];
    height = std::max(height, diagram_.facts_[edge.target].height + 1);
  }
  diagram_.facts_.push_back({.first_edge = diagram_.edges_.size(),
                             .few_paths = at_most(paths, std::uint64_t{1} << 63),
                             .degree = static_cast<std::uint32_t>(edges.size()),
                             .height = height});
  diagram_.edges_.insert(diagram_.edges_.end(), edges.begin(), edges.end());
  // Twice, since the vectors double.
  constexpr std::size_t kBytesOfNode = 2 * (sizeof(Diagram::Facts) + sizeof(BigInt)) + 32;
  bytes_ += kBytesOfNode + 2 * edges.size_bytes() + mpz_size(paths.get_mpz_t()) * sizeof(mp_limb_t);
  diagram_.paths_.push_back(std::move(paths));
  if (node % 256 == 0) levels_.reserve(bytes_ + known_nodes_.bytes());
  if (node == StateTable::kMostStates) throw CannotMerge("the diagram passed 2^31 nodes");
  return node;
}

}  // namespace rankwise::detail
