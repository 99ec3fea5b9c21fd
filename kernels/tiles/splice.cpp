#include "kernels/tiles/splice.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

using Tag = hn::CappedTag<std::uint8_t, PackedList<char>::kSlackBytes>;
using Block = hn::Vec<Tag>;
constexpr std::size_t kBlock = hn::MaxLanes(Tag());

HWY_INLINE const std::uint8_t* bytes(const char* text) {
  return reinterpret_cast<const std::uint8_t*>(text);
}

struct Verbatim {
  HWY_INLINE Block operator()(Block block) const { return block; }
};

struct ThroughLetters {
  std::span<const char> letters;

  HWY_INLINE Block operator()(Block stencil) const {
#if HWY_TARGET == HWY_SCALAR
    return hn::LoadU(Tag(), bytes(letters.data()) + hn::GetLane(stencil));
#else
    constexpr std::uint8_t kSlice = 16;  // bytes that one shuffle can reach
    const Block within = hn::And(stencil, hn::Set(Tag(), kSlice - 1));
    const Block slice = hn::Xor(stencil, within);
    Block text = hn::TableLookupBytes(hn::LoadDup128(Tag(), bytes(letters.data())), within);
    for (std::size_t start = kSlice; start < letters.size(); start += kSlice) {
      const Block table = hn::LoadDup128(Tag(), bytes(letters.data()) + start);
      text = hn::IfThenElse(hn::Eq(slice, hn::Set(Tag(), static_cast<std::uint8_t>(start))),
                            hn::TableLookupBytes(table, within), text);
    }
    return text;
#endif
  }
};

// Nearly every piece fits one block, so that one is copied without a test.
template <class Read>
HWY_INLINE char* copy(const char* from, std::size_t size, char* to, Read read) {
  auto* const out = reinterpret_cast<std::uint8_t*>(to);
  if (kBlock > 1 || size > 0) hn::StoreU(read(hn::LoadU(Tag(), bytes(from))), Tag(), out);
  for (std::size_t done = kBlock; HWY_UNLIKELY(done < size); done += kBlock) {
    hn::StoreU(read(hn::LoadU(Tag(), bytes(from) + done)), Tag(), out + done);
  }
  return to + size;
}

template <class Read>
HWY_INLINE void append_lines(const Splice& splice, LaneList lanes, PackedList<char>& lines,
                             Read read) {
  const std::size_t front = splice.front.size();
  const std::size_t longest = splice.middles->longest() + splice.joint.size();
  // The first line's front goes in place here, and each joint brings the next one.
  copy(splice.front.data(), front, lines.room(lanes.size() * longest + front), Verbatim());
  lines.append(
      lanes.size(), longest,
      [=, text = splice.middles->items(), starts = splice.middles->starts() + splice.first,
       joint = splice.joint, overlap = splice.overlap](std::size_t i, char* line) HWY_ATTR {
        const std::size_t* const at = starts + lanes[i];
        char* const end = copy(text + at[0], at[1] - at[0], line + front, read) - overlap;
        return copy(joint.data(), joint.size(), end, Verbatim()) - front;
      });
}

// Flattened, because append() has another target and would call the lambda for each line.
HWY_FLATTEN void splice_lines(const Splice& splice, LaneList lanes, PackedList<char>& lines) {
  if (splice.letters.empty()) {
    append_lines(splice, lanes, lines, Verbatim());
  } else {
    append_lines(splice, lanes, lines, ThroughLetters{splice.letters});
  }
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, splice_lines)
