// Lexicographic order.

#include "kernels/base/assertion.hpp"
#include "kernels/families/set_partitions/completions.hpp"
#include "kernels/families/set_partitions/set_partitions.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::set_partitions {
namespace {

// An element joins an open block or opens the next, as long as the number of blocks can come right.
struct BlockGraph {
  struct State {
    Symbol remaining;
    Symbol blocks;
    auto operator<=>(const State&) const = default;
  };

  Size size;

  State start() const { return {size.n, 0}; }
  static std::size_t few_lanes() { return kTileLanes / 2; }
  Symbol lowest_block(State state) const {
    return state.blocks + state.remaining > size.fewest_blocks() ? 1 : state.blocks + 1;
  }
  std::size_t degree(State state) const {
    return std::min(state.blocks + 1, size.most_blocks()) + 1 - lowest_block(state);
  }
  Edge<State> edge(State state, std::size_t index) const {
    const Symbol block = lowest_block(state) + static_cast<Symbol>(index);
    return {block, {state.remaining - 1, std::max(state.blocks, block)}};
  }
};

BigInt rank(Completions completions, ObjectView partition) {
  BigInt rank = 0;
  for (const Symbol block : partition) {
    rank += completions.if_joining() * (block - 1);
    completions.take(block);
  }
  return rank;
}

Object unrank(Completions completions, Symbol n, BigInt rank) {
  Object partition(n);
  BigInt quotient;
  for (Symbol& block : partition) {
    const BigInt& each = completions.if_joining();
    Symbol skipped = completions.open();
    if (each != 0) {
      quotient = rank / each;
      skipped = static_cast<Symbol>(at_most(quotient, skipped));
    }
    rank -= each * skipped;
    block = skipped + 1;
    completions.take(block);
  }
  RANKWISE_ASSERT(rank == 0);
  return partition;
}

}  // namespace

Order lex_order(Size size, const Coding& coding) {
  const Lazy<Completions> start([size] { return Completions(size); });
  return graph_order(
      {.name = "lex",
       .definition = "Lexicographic in the elements' blocks (restricted growth strings).",
       .rank = [start](ObjectView partition) { return rank(*start, partition); },
       .unrank = [start, size](const BigInt& rank) { return unrank(*start, size.n, rank); }},
      BlockGraph{size}, coding);
}

}  // namespace rankwise::detail::set_partitions
