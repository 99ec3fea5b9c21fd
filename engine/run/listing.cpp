#include "engine/run/listing.hpp"

#include <oneapi/tbb/parallel_pipeline.h>

#include <algorithm>
#include <atomic>
#include <mutex>

#include "engine/run/clock.hpp"
#include "engine/run/task_pool.hpp"
#include "engine/scan/scan.hpp"
#include "engine/scan/text_sink.hpp"
#include "engine/schedule/chunk_sizer.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kFlushBytes = std::size_t{1} << 16;
constexpr std::int64_t kSymbolsInChunk = 1 << 19;
// More threads than this only queue for the one that writes.
constexpr int kMostThreads = 32;
// A thread seeks once for each chunk; past this, one thread that never seeks is faster.
constexpr double kSlowSeekSeconds = 0.0005;
constexpr double kLongestChunkSeconds = 0.01;

// Writes lines until the limit.
class Outlet {
 public:
  Outlet(std::uint64_t limit, const LineOutput& write) : left_(limit), write_(write) {}

  bool is_full() const { return left_ == 0; }

  void pour(PackedList<char>& lines, const std::optional<std::string>& failure) {
    const std::size_t count = std::min<std::uint64_t>(lines.size(), left_);
    if (count > 0) write_({lines.items(), lines.starts()[count]});
    left_ -= count;
    lines.clear();
    if (failure && !is_full()) fail("{}", *failure);
  }

 private:
  std::atomic<std::uint64_t> left_;
  const LineOutput& write_;
};

// One thread's scan, with its sink.
class LineMaker {
 public:
  LineMaker(const Plan& plan, const Listing& listing)
      : plan_(plan),
        scan_(plan.program, plan.order, Scan::Options::of(plan, plan.pruning.has_value())),
        sink_(plan, listing) {}

  void start(const Interval& positions, PackedList<char>& lines) {
    scan_.start(positions);
    sink_.write_to(lines);
  }
  bool step() { return scan_.step(sink_, sink_.most_lanes()); }
  BigInt position() { return scan_.position(); }
  std::optional<std::string> failure() const {
    const std::optional<FailedObject>& failed = scan_.failure();
    return failed ? std::optional(failed->message(plan_.family, plan_.order,
                                                  plan_.pruning ? plan_.order.shard_bits : 0))
                  : std::nullopt;
  }

 private:
  const Plan& plan_;
  Scan scan_;
  TextSink sink_;
};

void write_serially(const Plan& plan, LineMaker& maker, const Interval& window, Outlet& outlet) {
  PackedList<char> lines;
  maker.start(window, lines);
  while (!outlet.is_full() && maker.step()) {
    // A filter's matches may be far apart, and should not wait for each other.
    if (plan.where || lines.starts()[lines.size()] >= kFlushBytes) outlet.pour(lines, {});
  }
  outlet.pour(lines, maker.failure());
}

void write_in_parallel(const Plan& plan, const Listing& listing, IntervalSet left,
                       std::int64_t chunk, int threads, Outlet& outlet) {
  struct Slot {
    Interval positions;
    PackedList<char> lines;
    std::optional<std::string> failure;
    Interval unfinished;
  };
  // Chunks leave in order, so a slot is free again by the time its turn returns.
  std::vector<Slot> slots(2 * static_cast<std::size_t>(threads));
  std::vector<std::optional<LineMaker>> makers(threads);
  std::size_t issued = 0;
  // Under pruning a chunk's size is a guess. What its thread does not finish in time, the one that
  // writes will, as it streams.
  std::mutex mutex;
  ChunkSizer sizer;
  const auto own_maker = [&]() -> LineMaker& {
    auto& made = makers[tbb::this_task_arena::current_thread_index()];
    return made ? *made : made.emplace(plan, listing);
  };

  const auto issue = [&](tbb::flow_control& flow) {
    if (left.empty() || outlet.is_full()) flow.stop();
    Slot* slot = &slots[issued++ % slots.size()];
    const std::scoped_lock lock(mutex);
    slot->positions = left.take_front(plan.pruning ? std::max<BigInt>(chunk, sizer.size()) : chunk);
    return slot;
  };
  const auto make = [&](Slot* slot) {
    LineMaker& maker = own_maker();
    maker.start(slot->positions, slot->lines);
    const double started = now();
    slot->unfinished = {};
    while (!outlet.is_full() && maker.step()) {
      if (plan.pruning && now() - started > kLongestChunkSeconds) {
        slot->unfinished = {maker.position(), slot->positions.to};
        break;
      }
    }
    slot->failure = maker.failure();
    // Dense matches fill a chunk before its time is up, and more text would leave the cache.
    constexpr double kChunkSeconds = kLongestChunkSeconds / 10;
    const double fullness = static_cast<double>(slot->lines.size()) / static_cast<double>(chunk);
    const std::scoped_lock lock(mutex);
    sizer.note(slot->positions.size() - slot->unfinished.size(),
               std::max(now() - started, fullness * kChunkSeconds), kChunkSeconds);
    return slot;
  };
  const auto pour = [&](Slot* slot) {
    outlet.pour(slot->lines, slot->failure);
    if (!slot->unfinished.empty()) write_serially(plan, own_maker(), slot->unfinished, outlet);
  };

  TaskPool(threads, true)->execute([&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(slots.size(),
                           tbb::make_filter<void, Slot*>(filter_mode::serial_in_order, issue) &
                               tbb::make_filter<Slot*, Slot*>(filter_mode::parallel, make) &
                               tbb::make_filter<Slot*, void>(filter_mode::serial_in_order, pour));
  });
}

// The first seek may build tables, so the second is timed.
bool seeks_quickly(const Family& family, const Order& order, const BigInt& position) try {
  const auto stream = family.open(order);
  stream->seek(position);
  const double started = now();
  stream->seek(position);
  return now() - started < kSlowSeekSeconds;
} catch (const Error& error) {
  if (error.status() != ExitStatus::bad_usage) throw;
  return false;
}

}  // namespace

void write_listing(const Plan& plan, const Listing& listing, Interval window, int threads,
                   const LineOutput& write) {
  if (plan.order.ranked() && !plan.where) {
    window.to = std::min<BigInt>(window.to, window.from + listing.limit);
  }
  Outlet outlet(listing.limit, write);

  const std::int64_t chunk =
      std::max<std::int64_t>(1, kSymbolsInChunk / (plan.family.length.most + 8));
  // A shard's text has no bound, so shards go one by one.
  if (threads > 1 && plan.order.ranked() && window.size() > 2 * chunk &&
      seeks_quickly(plan.family, plan.order, window.to - 1)) {
    write_in_parallel(plan, listing, IntervalSet(window), chunk, std::min(threads, kMostThreads),
                      outlet);
  } else {
    const std::size_t bits = plan.pruning ? plan.order.shard_bits : 0;
    LineMaker maker(plan, listing);
    write_serially(plan, maker, {window.from << bits, window.to << bits}, outlet);
  }
}

}  // namespace rankwise::detail
