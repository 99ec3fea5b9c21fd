#include "kernels/tiles/alphabet.hpp"
#include "kernels/tiles/lanes-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

template <class V>
struct CopyRow {
  static void run(const Tile& tile, Column& column, std::size_t row) {
    const auto* const from = tile.rows<typename V::Lane>()[row];
    auto* const to = column.lanes<typename V::Lane>();
    const std::size_t size = tile.size;
    if (tile.alphabet.empty()) {
      std::copy_n(from, size, to);
      return;
    }
    const Lookup<V> letter(tile.alphabet);
    for (std::size_t lane = 0; lane < size; lane += V::kCount) {
      letter(V::load(from + lane)).store(to + lane);
    }
  }
};

void copy_row_through_alphabet(const Tile& tile, std::size_t row, Column& column) {
  run_in_lanes<CopyRow>(tile, column, row);
}

// Flattened, because append() has another target and would call the lambda for each object.
HWY_FLATTEN void unpack_through_alphabet(ObjectView head, const ObjectList& tails, const Tile& tile,
                                         LaneList lanes, ObjectList& objects) {
  constexpr std::size_t kBlock = ObjectList::kSlackBytes / sizeof(Symbol);
  const hn::CappedTag<Symbol, kBlock> tag;
  const std::size_t depth = tile.depth();
  const Symbol* const first = tails.items() + tile.first * depth;
  const ObjectView alphabet = tile.alphabet;

  if (std::max(alphabet.size(), depth) <= hn::Lanes(tag)) {
    Symbol padded[kBlock] = {};
    std::ranges::copy(alphabet, padded);
    const auto letters = hn::LoadU(tag, padded);
    const auto short_head = hn::LoadU(tag, head.data());
    objects.append(lanes.size(), head.size() + depth, [=](std::size_t i, Symbol* out) HWY_ATTR {
      hn::StoreU(short_head, tag, out);
      if (head.size() > hn::Lanes(tag)) copy_in_blocks(head.data(), head.size(), out);
      out += head.size();
      const auto indices = hn::SetTableIndices(tag, first + lanes[i] * depth);
      hn::StoreU(hn::TableLookupLanes(letters, indices), tag, out);
      return out + depth;
    });
  } else {
    objects.append(lanes.size(), head.size() + depth, [=](std::size_t i, Symbol* out) {
      out = copy_in_blocks(head.data(), head.size(), out);
      for (const Symbol symbol : ObjectView(first + lanes[i] * depth, depth)) {
        *out++ = alphabet[symbol];
      }
      return out;
    });
  }
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, copy_row_through_alphabet)
RANKWISE_DISPATCH(rankwise::detail, unpack_through_alphabet)
