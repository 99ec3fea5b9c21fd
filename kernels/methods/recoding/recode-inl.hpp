// Makes a Recode (recoded_tiles.hpp) of a function on one vector of codes.
// Compiled once for each instruction set; the guard flips with the target.

#if defined(RANKWISE_RECODE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RANKWISE_RECODE_INL
#undef RANKWISE_RECODE_INL
#else
#define RANKWISE_RECODE_INL
#endif

#include <span>

#include "kernels/tiles/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {

// One symbol of many codes. Symbols are below 128.
using CodeRow = Lanes<std::uint8_t>;

template <void (*kTranslate)(std::span<const CodeRow> from, std::span<CodeRow> to)>
static void recode(const Tile& from, TailTable& to, std::size_t first) {
  CodeRow given[kDeepestTail];
  CodeRow made[2 * kDeepestTail];
  const std::size_t head = from.head.size();
  const std::size_t length = from.code_length();
  const std::size_t depth = to.depth();
  for (std::size_t i = 0; i < head; ++i) given[i] = from.head[i];
  const Rows<std::uint8_t> tails = from.rows<std::uint8_t>();
  const std::size_t stride = to.rows<std::uint8_t>().stride;
  std::uint8_t* const out = to.row_to_fill<std::uint8_t>(0) + first;
  for (std::size_t lane = 0, size = from.size; lane < size; lane += CodeRow::kCount) {
    for (std::size_t i = head; i < length; ++i) given[i] = CodeRow::load(tails[i - head] + lane);
    kTranslate({given, length}, {made, depth});
    for (std::size_t i = 0; i < depth; ++i) made[i].store(out + i * stride + lane);
  }
}

}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
