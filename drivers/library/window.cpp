#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/concurrent_queue.h>
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_reduce.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <rankwise/family.hpp>

#include "drivers/library/stretch.hpp"
#include "engine/cluster/thread_limit.hpp"
#include "kernels/base/public_error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise {
namespace detail {
namespace {

// Enough pieces to balance a large node, and small enough to spread a slow lambda.
constexpr std::uint64_t kMostPieces = 4096;
constexpr std::uint64_t kFewestRanksInPiece = 32;
constexpr int kMostReducingThreads = 4096;

class Reduction {
 public:
  using Value = std::shared_ptr<PartialValue>;

  Reduction(const Stretch& stretch, const PartialValue& identity)
      : query_(std::make_shared<const Query>(stretch.query())),
        identity_(identity),
        positions_(query_->window().part) {
    const std::uint64_t grain = stretch.order->ranked() ? kFewestRanksInPiece : 1;
    pieces_ = std::max<std::uint64_t>(1, at_most(positions_.size() / grain, kMostPieces));
  }

  // The deterministic reduce splits down to single pieces, and joins them in one fixed tree.
  Value run() {
    // Isolated, or the cancelling of a caller's tasks would pass off a part as the whole.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    return tbb::parallel_deterministic_reduce(
        tbb::blocked_range<std::uint64_t>(0, pieces_), Value{},
        [this](const tbb::blocked_range<std::uint64_t>& pieces, const Value&) {
          return value_of(start_of(pieces.begin()), start_of(pieces.end()));
        },
        [](const Value& earlier, const Value& later) {
          if (earlier && later) earlier->append(*later);  // a cancelled piece has no value
          return earlier;
        },
        context);
  }

 private:
  BigInt start_of(std::uint64_t piece) const {
    return positions_.from + positions_.size() * piece / pieces_;
  }

  Value value_of(const BigInt& from, const BigInt& to) {
    // A pool, and not a reader for each thread: a lambda that uses oneTBB itself may make its
    // thread start another piece in the middle of this one.
    std::unique_ptr<StretchReader> reader;
    if (!idle_.try_pop(reader)) reader = std::make_unique<StretchReader>(query_);
    reader->start({from, to});
    Value value = identity_.copy();
    while (!tbb::is_current_task_group_canceling()) {
      const ObjectBatch batch = reader->next();
      if (batch.empty()) break;
      value->add(batch);
    }
    idle_.push(std::move(reader));
    return value;
  }

  std::shared_ptr<const Query> query_;
  const PartialValue& identity_;
  Interval positions_;
  std::uint64_t pieces_;
  tbb::concurrent_queue<std::unique_ptr<StretchReader>> idle_;
};

}  // namespace
}  // namespace detail

Window::Window(detail::Stretch stretch)
    : stretch_(std::make_shared<const detail::Stretch>(std::move(stretch))) {}

Window Window::where(std::string_view condition) const {
  return detail::with_public_errors([&] {
    detail::Stretch narrower = *stretch_;
    narrower.where = detail::trim(condition);
    if (narrower.where.empty()) return *this;
    narrower.query();  // so that a mistake shows here, and in the text as it was given
    if (!stretch_->where.empty()) {
      narrower.where = fmt::format("({}) and ({})", stretch_->where, narrower.where);
    }
    return Window(std::move(narrower));
  });
}

Window Window::part(const mpz_class& index, const mpz_class& parts) const {
  if (index < 0 || index >= parts) throw Error("a part needs 0 <= index < parts");
  if (stretch_->slice.part) throw Error("a part has no parts; cut the whole into more");
  detail::Stretch narrower = *stretch_;
  narrower.slice.part = {.index = index, .parts = parts};
  return Window(std::move(narrower));
}

Window::Iterator Window::begin() const {
  return detail::with_public_errors([&] {
    const auto query = std::make_shared<const detail::Query>(stretch_->query());
    Iterator::Reader reader(new detail::StretchReader(query),
                            [](detail::StretchReader* used) { delete used; });
    reader->start(query->window().part);
    return Iterator(std::move(reader));
  });
}

detail::ObjectBatch Window::Iterator::read(detail::StretchReader& reader) {
  return detail::with_public_errors([&] { return reader.next(); });
}

std::shared_ptr<detail::PartialValue> Window::reduce_pieces(const detail::PartialValue& identity,
                                                            int threads) const {
  return detail::with_public_errors([&] {
    if (threads < 0 || threads > detail::kMostReducingThreads) {
      detail::refuse("threads must be from 1 to {}, or 0 for all, not {}",
                     detail::kMostReducingThreads, threads);
    }
    detail::Reduction reduction(*stretch_, identity);
    // oneTBB would end the process if one of its threads did not start.
    const auto allowed = static_cast<int>(std::min<std::size_t>(
        threads == 0 ? tbb::this_task_arena::max_concurrency() : threads,
        tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism)));
    if (const int usable = 1 + detail::startable_threads(allowed - 1); usable < allowed)
      threads = usable;
    if (threads == 0) return reduction.run();
    return tbb::task_arena(threads).execute([&] { return reduction.run(); });
  });
}

}  // namespace rankwise
