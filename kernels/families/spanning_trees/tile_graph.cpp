#include "kernels/families/spanning_trees/tile_graph.hpp"

#include <algorithm>
#include <bit>

namespace rankwise::detail::spanning_trees {
namespace {

// Calls visit(position) for each digit that is 1.
template <class Visit>
void each_chosen(ObjectView symbols, Visit visit) {
  for (std::size_t index = 0; index < symbols.size(); ++index) {
    for (auto bits = static_cast<unsigned>(symbols[index]); bits != 0; bits &= bits - 1) {
      visit(index * kDigitsPerSymbol + std::countr_zero(bits));
    }
  }
}

}  // namespace

TileGraph::TileGraph(std::shared_ptr<const Sweep> swept,
                     const std::vector<std::int64_t>& edge_weights)
    : sweep(std::move(swept)), bridge_degrees(sweep->graph->vertices) {
  for (const Symbol edge : sweep->bridges) {
    bridge_weight += edge_weights[edge];
    ++bridge_degrees[sweep->graph->edges[edge].from];
    ++bridge_degrees[sweep->graph->edges[edge].to];
  }
  for (const Symbol edge : sweep->in_graph) {
    ends.push_back(sweep->graph->edges[edge]);
    weights.push_back(edge_weights[edge]);
  }
  const std::size_t symbols = sweep->symbols();
  weights.resize(symbols * kDigitsPerSymbol);

  for (std::size_t back = 0; back < std::min(symbols, kDeepestTail); ++back) {
    for (std::vector<Shuffle>& bytes : weight_bytes) bytes.emplace_back();
    for (Symbol symbol = 0; symbol <= kLargestSymbol; ++symbol) {
      std::int64_t whole = 0;
      each_chosen({&symbol, 1}, [&](std::size_t digit) {
        whole += weights[(symbols - 1 - back) * kDigitsPerSymbol + digit];
      });
      auto sum = static_cast<std::uint32_t>(whole);
      for (std::size_t byte = 0; sum != 0; ++byte, sum >>= 8) {
        weight_bytes[byte][back][symbol] = static_cast<std::uint8_t>(sum);
        bytes_in_use = std::max(bytes_in_use, byte + 1);
      }
    }
  }

  const std::size_t first = (symbols - weight_bytes[0].size()) * kDigitsPerSymbol;
  for (std::size_t position = ends.size(); position-- > first;) {
    const std::size_t index = position / kDigitsPerSymbol;
    for (const Symbol vertex : {ends[position].from, ends[position].to}) {
      auto found = std::ranges::find(tail_vertices, vertex, &TailVertex::vertex);
      if (found == tail_vertices.end()) found = tail_vertices.insert(found, {vertex, {}});
      std::vector<Touch>& touches = found->touches;
      if (touches.empty() || touches.back().index != index) touches.push_back({index, {}});
      for (Symbol symbol = 0; symbol <= kLargestSymbol; ++symbol) {
        touches.back().edges[symbol] += symbol >> position % kDigitsPerSymbol & 1;
      }
    }
  }
}

std::int64_t TileGraph::head_weight(ObjectView head) const {
  std::int64_t sum = bridge_weight;
  for (std::size_t index = 0; index < head.size(); ++index) {
    for (std::size_t digit = 0; digit < kDigitsPerSymbol; ++digit) {
      sum += weights[index * kDigitsPerSymbol + digit] * (head[index] >> digit & 1);
    }
  }
  return sum;
}

void TileGraph::head_degrees(ObjectView head, Object& degrees) const {
  degrees = bridge_degrees;
  each_chosen(head, [&](std::size_t position) {
    ++degrees[ends[position].from];
    ++degrees[ends[position].to];
  });
}

void TileGraph::head_edges(ObjectView head, std::vector<graphs::Graph::Edge>& edges) const {
  edges.clear();
  for (const Symbol edge : sweep->bridges) edges.push_back(sweep->graph->edges[edge]);
  each_chosen(head, [&](std::size_t position) { edges.push_back(ends[position]); });
}

}  // namespace rankwise::detail::spanning_trees
