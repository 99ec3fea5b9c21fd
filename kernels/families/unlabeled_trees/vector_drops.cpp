#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/methods/recoding/recode-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::unlabeled)

HWY_INLINE void subtract_levels(std::span<const CodeRow> levels, std::span<CodeRow> drops) {
  for (std::size_t i = 0; i < drops.size(); ++i) drops[i] = levels[i] + 1 - levels[i + 1];
}

HWY_INLINE void sum_drops(std::span<const CodeRow> drops, std::span<CodeRow> levels) {
  CodeRow level = levels[0] = 0;
  for (std::size_t i = 0; i < drops.size(); ++i) levels[i + 1] = level = level + 1 - drops[i];
}

void drops_of_levels(const Tile& from, TailTable& to, std::size_t lane) {
  recode<subtract_levels>(from, to, lane);
}

void levels_of_drops(const Tile& from, TailTable& to, std::size_t lane) {
  recode<sum_drops>(from, to, lane);
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::unlabeled, drops_of_levels)
RANKWISE_DISPATCH(rankwise::detail::unlabeled, levels_of_drops)
