// The text of a block of trees, from the rows of their levels.

#include <functional>

#include "kernels/families/unlabeled_trees/level_rows.hpp"
#include "kernels/structures/graphs/six_bits.hpp"
#include "kernels/tiles/row_text-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::unlabeled)

using graphs::kAllOnes;
using graphs::kBitsPerCharacter;
using graphs::kZeroCharacter;
using row_text::Bytes;
using row_text::kPiece;
using row_text::RowWriter;

// Enough for graph6, with its size and newline.
constexpr std::size_t kMostCharacters =
    round_up(kMostNodesInRows * (kMostNodesInRows - 1) / 2 / kBitsPerCharacter + 2, kPiece);

// Numbered from `first`. The root gets 0.
HWY_INLINE void levels_to_parents(std::span<Bytes> nodes, Symbol first) {
  for (std::size_t node = nodes.size() - 1; node > 0; --node) {
    Bytes parent = first;
    Bytes number = first;
    for (const Bytes earlier : nodes.subspan(1, node - 1)) {
      number += 1;
      parent = choose(less_small(earlier, nodes[node]), number, parent);
    }
    nodes[node] = parent;
  }
}

HWY_INLINE void put_graph6(std::span<const Bytes> parents, RowWriter& out) {
  constexpr int kFirstBit = 1 << (kBitsPerCharacter - 1);
  out.put(kZeroCharacter + std::ssize(parents));
  Bytes character = kZeroCharacter;
  int bit = kFirstBit;
  for (std::int64_t high = 1; high < std::ssize(parents); ++high) {
    for (std::int64_t low = 0; low < high; ++low) {
      character += where(parents[high] == low, bit);
      if ((bit /= 2) > 0) continue;
      out.put(character);
      character = kZeroCharacter;
      bit = kFirstBit;
    }
  }
  if (bit != kFirstBit) out.put(character);
  out.put('\n');
}

// In preorder each vertex but the root has one edge to an earlier one, so sparse6 is a field for
// each: a 1 and its parent. Ones pad the last character.
HWY_INLINE void put_sparse6(std::span<const Bytes> parents, RowWriter& out) {
  const int width = graphs::vertex_bits(static_cast<Symbol>(parents.size())) + 1;
  const auto all_ones = Bytes(kAllOnes).raw;
  out.put(':');
  out.put(kZeroCharacter + std::ssize(parents));
  Bytes character = kZeroCharacter;
  int room = kBitsPerCharacter;
  for (const Bytes parent : parents.subspan(1)) {
    const auto field = (parent + (1 << (width - 1))).raw;
    for (room -= width; room <= 0; room += kBitsPerCharacter) {
      out.put(character + Bytes(hn::And(hn::ShiftRightSame(field, -room), all_ones)));
      character = kZeroCharacter;
    }
    if (room < kBitsPerCharacter) {
      character += Bytes(hn::And(hn::ShiftLeftSame(field, room), all_ones));
    }
  }
  if (room < kBitsPerCharacter) out.put(character + ((1 << room) - 1));
  out.put('\n');
}

// Flattened, because append() has another target and would call the lambdas for each line.
HWY_FLATTEN void append_lines(RowForm form, std::span<const BlockRow> levels, std::size_t first,
                              LaneList lanes, PackedList<char>& lines) {
  const std::size_t n = levels.size();
  const bool decimal = form == RowForm::levels || form == RowForm::parents;
  BlockRow text[kMostCharacters];
  BlockRow two_digits[kMostNodesInRows / row_text::kNumbersInPiece];
  std::size_t length = 0;
  for (std::size_t lane = 0; lane < kBlockLanes; lane += Bytes::kCount) {
    Bytes numbers[kMostNodesInRows];
    for (std::size_t node = 0; node < n; ++node) {
      numbers[node] = Bytes::load(levels[node].lanes + lane);
    }
    if (form != RowForm::levels) levels_to_parents({numbers, n}, decimal ? 1 : 0);
    RowWriter out{text, lane};
    const auto number = [&numbers](std::size_t node) HWY_ATTR { return numbers[node]; };
    // No number exceeds its index.
    if (decimal) row_text::put_digits(n, number, std::identity(), out, {two_digits, lane});
    if (form == RowForm::graph6) put_graph6({numbers, n}, out);
    if (form == RowForm::sparse6) put_sparse6({numbers, n}, out);
    length = static_cast<std::size_t>(out.next - text);
    while ((out.next - text) % kPiece != 0) out.put(0);
  }
  const std::size_t pieces = round_up(length, kPiece) / kPiece;
  for (std::size_t piece = 0; piece < pieces; ++piece) row_text::transpose(text + piece * kPiece);

  if (!decimal) {
    lines.append(lanes.size(), length, [=, &text](std::size_t i, char* out) HWY_ATTR {
      return row_text::copy_characters(text, pieces, length, (first + lanes[i]) % kBlockLanes, out);
    });
    return;
  }
  lines.append(lanes.size(), 3 * n, [=, &text, &two_digits](std::size_t i, char* out) HWY_ATTR {
    out =
        row_text::copy_numbers(text, two_digits, pieces, n, (first + lanes[i]) % kBlockLanes, out);
    out[-1] = '\n';
    return out;
  });
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::unlabeled, append_lines)
