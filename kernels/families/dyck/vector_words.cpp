#include "kernels/families/dyck/recoded.hpp"
#include "kernels/methods/recoding/recode-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::dyck)

// Pair i opens at 2i less its level. Eight places at a time are gathered as the bits of a byte.
HWY_INLINE void spread_pairs(std::span<const CodeRow> levels, std::span<CodeRow> word) {
  constexpr std::int64_t kBits = 8;
  static constexpr Symbol kPowers[] = {1, 2, 4, 8, 16, 32, 64, 128, 0};
  static const Lookup<CodeRow> power_of_two(kPowers);
  for (std::int64_t first = 0; first < std::ssize(word); first += kBits) {
    CodeRow bits = 0;
    CodeRow at_level_zero = 0;
    const CodeRow two = 2;
    for (std::int64_t i = first / 2; i < std::min(first + kBits, std::ssize(levels)); ++i) {
      CodeRow place = min(at_level_zero - levels[i], CodeRow(kBits));
      power_of_two.replace(&place, std::size_t{1});
      bits += place;
      at_level_zero += two;
    }
    for (std::int64_t at = first; at < std::min(first + kBits, std::ssize(word)); ++at) {
      word[at] = hn::And(bits.raw, CodeRow(1).raw);
      bits = hn::ShiftRight<1>(bits.raw);
    }
  }
}

void words_of_levels(const Tile& from, TailTable& to, std::size_t lane) {
  recode<spread_pairs>(from, to, lane);
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::dyck, words_of_levels)
