#pragma once

#include <memory>
#include <utility>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/state_graph/early_paths.hpp"
#include "kernels/methods/state_graph/graph_nested_tiles.hpp"
#include "kernels/methods/state_graph/graph_ranks.hpp"
#include "kernels/methods/state_graph/graph_successor.hpp"
#include "kernels/methods/state_graph/graph_tiles.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

inline Object code_of(const Coding& coding, Object object) {
  if (!coding.encode) return object;
  Object code;
  coding.encode(object, code);
  return code;
}

inline Object object_of(const Coding& coding, Object code) {
  if (!coding.decode) return code;
  Object object;
  coding.decode(code, object);
  return object;
}

template <StateGraph G>
Lazy<GraphRanks<G>> lazy_ranks(G graph) {
  return Lazy<GraphRanks<G>>([graph = std::move(graph)] { return GraphRanks<G>(graph); });
}

// Completes `order` as the order of the graph's paths. What it already has is kept: closed forms
// for rank and unrank where the table would be huge, or a successor of its own.
template <StateGraph G>
Order graph_order(Order order, const G& graph, const Coding& coding,
                  const Lazy<GraphRanks<G>>& ranks) {
  if (!order.unrank) {
    order.rank = [=](ObjectView object) {
      return ranks->rank(code_of(coding, {object.begin(), object.end()}));
    };
    order.unrank = [=](const BigInt& rank) { return object_of(coding, ranks->unrank(rank)); };
  }
  if (constexpr std::size_t kLongCode = 256; coding.length > kLongCode) {
    order.unrank = [graph, coding, unrank = order.unrank](const BigInt& rank) {
      const std::optional<Object> code =
          (rank >> 62) == 0 ? EarlyPaths<G>::unrank(graph, rank.get_ui()) : std::nullopt;
      return code ? object_of(coding, *code) : unrank(rank);
    };
  }
  const auto code_at = [coding, unrank = order.unrank](const BigInt& rank) {
    return code_of(coding, unrank(rank));
  };
  if (!order.steps.cursor) {
    order.steps = stepping([=]<class Storage>(Storage, const BigInt& rank) {
      return GraphSuccessor<G, Storage>(graph, coding, code_at(rank));
    });
  }
  order.tiles = [=, id = CacheId()] {
    if constexpr (NestedGraph<G>) {
      return std::make_unique<NestedTiles<G>>(graph, coding.largest, code_at, id);
    } else {
      return std::make_unique<GraphTiles<G>>(graph, coding.largest, code_at, id);
    }
  };
  return order;
}

template <StateGraph G>
Order graph_order(Order order, const G& graph, const Coding& coding) {
  return graph_order(std::move(order), graph, coding, lazy_ranks(graph));
}

}  // namespace rankwise::detail
