#include "drivers/library/stretch.hpp"

#include <algorithm>

#include "engine/aggregate/column_scan.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

// Unpacked objects should still be in the first cache when the caller reads them.
constexpr std::int64_t kNumbersInBatch = 4096;

ObjectBatch batch_of(const ObjectList& objects, std::size_t size) {
  return {objects.items(), objects.starts(), objects.starts() + size};
}

}  // namespace

Query Stretch::query(Job job, Observer observer, bool prunes) const {
  job.order = order->name;
  job.where = where;
  return Query({.family = *family, .job = std::move(job), .slice = slice, .prunes = prunes},
               std::move(observer));
}

StretchReader::StretchReader(std::shared_ptr<const Query> query)
    : query_(std::move(query)),
      batch_size_(kNumbersInBatch / (query_->plan().family.length.most + 1) + 1),
      scan_(query_->plan().program, query_->plan().order,
            Scan::Options::of(query_->plan(), false)) {}

void StretchReader::start(const Interval& positions) {
  unread_ = {};
  has_more_ = true;
  scan_.start(positions);
}

void StretchReader::add(const Matches& matches) {
  tile_ = &matches.evaluator.reader();
  if (!matches.lanes.is_everything()) chosen_lanes(matches.lanes, matches_);
  unread_ = matches.lanes.is_everything() ? first_lanes(matches.lanes.size) : matches_;
}

ObjectBatch StretchReader::next() {
  while (unread_.empty() && has_more_) has_more_ = scan_.step(*this);
  if (unread_.empty()) {
    const Plan& plan = query_->plan();
    if (const auto& failed = scan_.failure()) fail("{}", failed->message(plan.family, plan.order));
    return {};
  }
  if (const Tile& tile = tile_->tile(); tile.objects != nullptr && unread_.size() == tile.size) {
    unread_ = {};
    return batch_of(*tile.objects, tile.size);
  }
  const std::size_t size = std::min(batch_size_, unread_.size());
  tile_->unpack(unread_.first(size), objects_);
  unread_ = unread_.subspan(size);
  return batch_of(objects_, size);
}

}  // namespace rankwise::detail
