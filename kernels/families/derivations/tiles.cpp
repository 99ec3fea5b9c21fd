#include "kernels/families/derivations/tiles.hpp"

#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/families/derivations/ranks.hpp"

namespace rankwise::detail::derivations {

Coding level_coding(const Shapes& shapes) {
  return {.largest = shapes.whole().most_height + 1, .needs_head = true, .lossy = true};
}

SkeletonTiles::SkeletonTiles(std::shared_ptr<const Shapes> shapes, const Lazy<Counts>& counts,
                             CacheId id, const TileLimits& limits)
    : shapes_(std::move(shapes)),
      counts_(counts),
      id_(id),
      limits_(limits),
      head_(kDeepestTail + shapes_->whole().most_rules),
      skeleton_(*shapes_, shapes_->whole().most_rules, head_.data() + kDeepestTail),
      object_(shapes_->whole().most_rules + ObjectList::kSlackBytes) {}

void SkeletonTiles::seek(const BigInt& position) {
  const Ranks ranks(*shapes_, *counts_);
  if (!holes_) holes_.emplace(*shapes_, *counts_, limits_, id_);
  close_skeleton();
  skeleton_.start(shapes_->parts().start, shapes_->n(), ranks.options(position), *holes_);
  open_skeleton();
  lane_ = BigInt(position - ranks.rank(object(0))).get_ui();
  RANKWISE_ASSERT(lane_ < lanes_);
}

Tile SkeletonTiles::next(std::size_t most) {
  if (lane_ == lanes_ && !advance()) return {};
  if (table_ == nullptr) return whole_objects(most);
  const std::size_t size = std::min(most, lanes_ - lane_);
  const std::size_t rows = table_->depth();
  return {.size = size,
          .head = ObjectView(head_).subspan(kDeepestTail - rows, rows + skeleton_.rules().size()),
          .tails = table_,
          .first = std::exchange(lane_, lane_ + size),
          .decoder = this};
}

ObjectView SkeletonTiles::object(std::size_t table_lane) {
  if (skeleton_.holes().empty()) return skeleton_.rules();
  if (gaps_.empty()) {
    for (const PlacedHole& placed : skeleton_.holes()) {
      gaps_.push_back({placed.place, &placed.hole->ways});
    }
    filling_.open(skeleton_.rules(), gaps_);
  }
  return {object_.data(), filling_.write(table_lane, object_.data())};
}

Tile SkeletonTiles::whole_objects(std::size_t most) {
  constexpr std::size_t kSymbolsInCache = 1 << 16;
  most = std::min({most, kLaneStride, kSymbolsInCache / object_.size() + 1});
  objects_.clear();
  do {
    objects_.push_back(object(lane_++));
  } while (objects_.size() < most && (lane_ < lanes_ || advance()) && table_ == nullptr);
  return {.size = objects_.size(), .objects = &objects_};
}

bool SkeletonTiles::advance() {
  close_skeleton();
  if (!skeleton_.advance(*holes_)) return false;
  open_skeleton();
  return true;
}

void SkeletonTiles::open_skeleton() {
  lane_ = 0;
  lanes_ = 1;
  for (const PlacedHole& placed : skeleton_.holes()) lanes_ *= placed.hole->ways.size();
  if (lanes_ < limits_.fewest_lanes) return;
  table_ = &holes_->table(skeleton_.holes());
  Symbol* depths = head_.data() + kDeepestTail - table_->depth();
  for (const PlacedHole& placed : skeleton_.holes()) {
    depths = std::fill_n(depths, placed.hole->levels.depth(), placed.depth);
  }
}

void SkeletonTiles::close_skeleton() {
  table_ = nullptr;
  gaps_.clear();
  holes_->forget_if_full();
}

}  // namespace rankwise::detail::derivations
