// Klingsberg's Gray code, in which one unit moves. The first part rises from 0, and after an odd
// part the list of the others is reversed. A list runs from 0 ... 0 n to n 0 ... 0, so that at each
// seam the first part takes a unit from the only other one that is not 0.
//
// For n = 2 and k = 3: 002, 011, 020, 110, 101, 200.

#include <utility>

#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::subsets {
namespace {

struct ReflectedParts {
  struct State {
    Symbol remaining;
    Symbol left;
    bool reversed;
    auto operator<=>(const State&) const = default;
  };

  Symbol n;
  Symbol k;

  State start() const { return {k, n, false}; }
  static std::size_t degree(State state) { return state.remaining == 1 ? 1 : state.left + 1; }
  static Edge<State> edge(State state, std::size_t index) {
    const auto step = static_cast<Symbol>(index);
    const Symbol part = state.remaining == 1 || state.reversed ? state.left - step : step;
    return {part, {state.remaining - 1, state.left - part, state.reversed != (part % 2 == 1)}};
  }
  static std::size_t edge_index(State state, Symbol part) {
    return state.remaining == 1 || state.reversed ? state.left - part : part;
  }
  std::size_t few_lanes() const { return n < 256 ? 512 : 64; }

  static BigInt ways(Symbol sum, Symbol parts) {
    return sum < 0 ? 0 : binomial(sum + parts - 1, parts - 1);
  }

  void require_few_parts() const {
    constexpr std::int64_t kMostParts = 10'000;
    require_size(k, kMostParts, "ranking compositions in Gray order");
  }

  BigInt rank(ObjectView parts) const {
    require_few_parts();
    BigInt rank = 0;
    Symbol sum = 0;
    for (Symbol count = 1; count <= k; ++count) {
      const Symbol part = parts[k - count];
      if (count > 1 && part % 2 == 1) rank = ways(sum, count - 1) - 1 - rank;
      rank += ways(sum + part, count) - ways(sum, count);
      sum += part;
    }
    return rank;
  }

  Object unrank(BigInt rank) const {
    require_few_parts();
    Object parts;
    Symbol left = n;
    for (Symbol count = k; count > 1; --count) {
      // Those from this one to the end have at least its first part.
      const BigInt from_here = ways(left, count) - rank;
      const auto is_within = [&](std::int64_t part) {
        return part <= left && ways(left - static_cast<Symbol>(part), count) >= from_here;
      };
      std::int64_t step = 1;
      Symbol part = 0;
      for (; is_within(part + step); step *= 2) part += static_cast<Symbol>(step);
      while ((step /= 2) > 0) part += is_within(part + step) ? static_cast<Symbol>(step) : 0;
      left -= parts.emplace_back(part);
      rank = ways(left, count) - from_here;
      if (part % 2 == 1) rank = ways(left, count - 1) - 1 - rank;
    }
    if (k > 0) parts.push_back(left);
    return parts;
  }
};

}  // namespace

Order compositions_in_gray_order(Symbol n, Symbol k, const Coding& coding, bool suits_tables) {
  const ReflectedParts graph{n, k};
  Order order =
      graph_order({.name = "gray",
                   .definition = "Each step moves one unit: the first part rises, and after an odd "
                                 "one the rest come in reverse (Klingsberg).",
                   .rank = std::bind_front(&ReflectedParts::rank, graph),
                   .unrank = std::bind_front(&ReflectedParts::unrank, graph)},
                  graph, coding);
  if (!suits_tables) order.tiles = nullptr;
  return order;
}

}  // namespace rankwise::detail::subsets
