#include "drivers/library/stretch.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

// Unpacked objects should still be in the first cache when the caller reads them.
constexpr std::int64_t kNumbersInBatch = 4096;

ObjectBatch batch_of(const ObjectList& objects, std::size_t size) {
  return {objects.items(), objects.starts(), objects.starts() + size};
}

}  // namespace

StretchReader::StretchReader(const Stretch& stretch)
    : family_(stretch.family),
      ranked_(stretch.order->ranked()),
      batch_size_(kNumbersInBatch / (family_->length.most + 1) + 1),
      tile_(family_->coding) {
  if (stretch.from < stretch.end()) stream_ = family_->open(*stretch.order);
}

void StretchReader::seek(const BigInt& from, const BigInt& to) {
  shard_ = from;
  positions_left_ = to - from;
  unread_ = {};
  if (positions_left_ > 0) stream_->seek(from);
}

Tile StretchReader::next_tile() {
  while (positions_left_ > 0) {
    const Tile tile = stream_->next(ranked_ ? at_most(positions_left_, kTileLanes) : kTileLanes);
    if (ranked_) {
      if (tile.size == 0) fail("{} ended before its count was reached", family_->title());
      positions_left_ -= tile.size;
    }
    if (tile.size != 0) return tile;
    if (--positions_left_ > 0) stream_->seek(++shard_);
  }
  return {};
}

ObjectBatch StretchReader::next() {
  if (unread_.empty()) {
    const Tile tile = next_tile();
    if (tile.size == 0) return {};
    if (tile.objects != nullptr) return batch_of(*tile.objects, tile.size);
    tile_.open(tile);
    unread_ = first_lanes(tile.size);
  }
  const std::size_t size = std::min(batch_size_, unread_.size());
  tile_.unpack(unread_.first(size), objects_);
  unread_ = unread_.subspan(size);
  return batch_of(objects_, size);
}

}  // namespace rankwise::detail
