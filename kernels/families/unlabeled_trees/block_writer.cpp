#include "kernels/families/unlabeled_trees/block_writer.hpp"

#include "kernels/families/unlabeled_trees/branch_decoder.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// Orders without tables have their trees copied into rows, which does not pay for the levels alone.
class BlockWriter {
 public:
  BlockWriter(RowForm form, Symbol n) : form_(form), n_(n) {}

  bool operator()(TileReader& reader, LaneList lanes, PackedList<char>& lines) {
    BranchDecoder* const decoder = BranchDecoder::of(reader.tile());
    if (decoder == nullptr && form_ == RowForm::levels) return false;
    const std::size_t first = reader.tile().first;
    while (!lanes.empty()) {
      const std::size_t block = (first + lanes[0]) / kBlockLanes;
      const LaneList some(lanes.begin(),
                          std::ranges::lower_bound(lanes.first(std::min(lanes.size(), kBlockLanes)),
                                                   (block + 1) * kBlockLanes - first));
      const NodeRows& levels = decoder != nullptr ? decoder->levels(block) : copy(reader, some);
      append_lines(form_, {levels.data(), n_}, first, some, lines);
      lanes = lanes.subspan(some.size());
    }
    return true;
  }

 private:
  const NodeRows& copy(TileReader& reader, LaneList lanes) {
    for (const Lane lane : lanes) {
      const std::size_t in_block = (reader.tile().first + lane) % kBlockLanes;
      BlockRow* row = copied_.data();
      for (const Symbol level : reader.object(lane)) {
        (row++)->lanes[in_block] = static_cast<std::uint8_t>(level);
      }
    }
    return copied_;
  }

  NodeRows copied_ = {};
  RowForm form_;
  std::size_t n_;
};

}  // namespace

LineWriter block_writer(RowForm form, Symbol n) { return BlockWriter(form, n); }

}  // namespace rankwise::detail::unlabeled
