// A series runs in one of two ways. As a stream, its rows are printed as they come, in bounded
// memory. With --out or MPI it is one task instead; see saved_series.hpp.

#include "drivers/cli/series.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <condition_variable>
#include <deque>
#include <thread>
#include <utility>

#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/member_job.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/saved_series.hpp"
#include "drivers/cli/spare_blocks.hpp"
#include "engine/expression/watch.hpp"
#include "engine/file/sha256.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/signals.hpp"
#include "engine/stream/in_order.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Halts the threads' jobs at a signal, at the deadline, or when asked to.
class Brake {
 public:
  Brake(int threads, double deadline) : watches_(threads), deadline_(deadline) {}

  Watch& watch(int thread) { return watches_[thread]; }
  std::string_view reason() const { return now() > deadline_ ? "the time limit" : stop_signal(); }
  void pull() {
    for (Watch& watch : watches_) watch.pause = watch.halt = true;
  }

 private:
  void keep_time(const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    for (std::condition_variable_any never; !stop.stop_requested();) {
      never.wait_for(lock, stop, std::chrono::milliseconds(50), [] { return false; });
      if (!reason().empty()) pull();
    }
  }

  std::deque<Watch> watches_;
  double deadline_;
  std::jthread clock_{[this](const std::stop_token& stop) { keep_time(stop); }};
};

class SeriesStream {
 public:
  // Without a writer, the job gives the very lines to print.
  SeriesStream(const Request& request, const MemberJob& job, TableWriter* writer,
               Series::Reader reader, std::uint64_t most_members)
      : job_(job),
        writer_(writer),
        reader_(std::move(reader)),
        left_(most_members),
        threads_(request.threads()),
        batches_(slots_for(threads_)),
        spare_blocks_(threads_),
        brake_(threads_, settings_of(request).deadline),
        header_(writer == nullptr ? job.header() : "") {}

  ExitStatus run(std::string_view unit) {
    try {
      run_in_order(threads_, {.take = std::bind_front(&SeriesStream::take, this),
                              .work = std::bind_front(&SeriesStream::work, this),
                              .give = [&](std::size_t slot) { return give(slot, unit); }});
    } catch (const Error&) {
      if (writer_ != nullptr && done_ > 0) writer_->finish(false);
      throw;
    }
    if (writer_ != nullptr) writer_->finish(!is_stopped_);
    if (is_stopped_) {
      complain(fmt::format("stopped by {} after {}; nothing is saved, since there is no --out",
                           brake_.reason(), counted(done_, unit)));
      return ExitStatus::stopped;
    }
    write_out(header_);
    note(fmt::format("{}; {} on {}", counted(done_, unit), duration_text(now() - started_),
                     counted(threads_, "thread")));
    return ExitStatus::finished;
  }

 private:
  struct Batch {
    std::vector<Series::Member> members;
    std::size_t finished = 0;  // of them, whose rows are here
    std::string rows;
    bool is_full = false;  // the rest are left to the thread that writes, which needs no buffer
    bool has_failed = false;
  };
  struct TooLong {};

  bool take(std::size_t slot) {
    if (unreadable_) std::rethrow_exception(unreadable_);
    Batch& batch = batches_[slot] = {};
    try {
      for (; left_ > 0 && batch.members.size() < batch_size_; --left_) {
        std::optional<Series::Member> member = reader_();
        if (!member) return !batch.members.empty();
        if (!member->make_family) return true;
        batch.members.push_back(std::move(*member));
      }
    } catch (const Error&) {
      unreadable_ = std::current_exception();
      return true;
    }
    return !batch.members.empty();
  }

  void work(std::size_t slot, int thread) {
    constexpr std::size_t kMostBytes = 1 << 22;
    constexpr double kBatchSeconds = 0.001;
    constexpr std::size_t kLargestBatch = 64;
    const SpareBlocks::Use use(spare_blocks_[thread]);
    Batch& batch = batches_[slot];
    const LineOutput keep = [&](std::string_view rows) {
      if (job_.job().listing && batch.rows.size() > kMostBytes) throw TooLong{};
      batch.rows += rows;
    };
    const double started = now();
    std::size_t whole_rows = 0;
    Watch::attach(&brake_.watch(thread));
    try {
      for (const Series::Member& member : batch.members) {
        if (brake_.watch(thread).halt || !job_.run(member, keep)) break;
        whole_rows = batch.rows.size();
        ++batch.finished;
      }
    } catch (const TooLong&) {
      batch.rows.resize(whole_rows);
      batch.is_full = true;
    } catch (...) {
      batch.has_failed = true;
      Watch::attach(nullptr);
      throw;
    }
    Watch::attach(nullptr);
    const bool was_quick = now() - started < kBatchSeconds;
    batch_size_ = std::clamp<std::size_t>(was_quick ? 2 * batch.finished : batch.finished / 2, 1,
                                          kLargestBatch);
  }

  bool give(std::size_t slot, std::string_view unit) try {
    Batch& batch = batches_[slot];
    for (const std::string& warning : job_.take_warnings()) note(warning);
    if (batch.finished > 0) write_out(std::exchange(header_, {}));
    if (writer_ == nullptr) {
      write_out(batch.rows);
    } else {
      for (MemberTables& member : unpacked(batch.rows, job_.blanks()))
        writer_->add(std::move(member.tables), member.label);
    }
    for (; batch.is_full && batch.finished < batch.members.size(); ++batch.finished)
      job_.run(batch.members[batch.finished], write_out);
    flush_out();
    done_ += batch.finished;
    progress_.show(now() - started_, counted(done_, unit));
    is_stopped_ =
        !batch.has_failed &&
        (batch.members.empty() ? !brake_.reason().empty() : batch.finished < batch.members.size());
    if (batch.has_failed) brake_.pull();
    return !is_stopped_;
  } catch (...) {
    brake_.pull();
    throw;
  }

  const MemberJob& job_;
  TableWriter* writer_;
  Series::Reader reader_;
  std::uint64_t left_;
  std::exception_ptr unreadable_;
  int threads_;
  std::vector<Batch> batches_;
  std::deque<SpareBlocks> spare_blocks_;
  std::atomic<std::size_t> batch_size_ = 1;
  Brake brake_;

  std::string header_;  // until it is written
  std::uint64_t done_ = 0;
  bool is_stopped_ = false;
  Progress progress_;
  double started_ = now();
};

class SeriesTallier final : public Tallier {
 public:
  SeriesTallier(std::shared_ptr<const MemberJob> job, Series::Index index)
      : job_(std::move(job)), index_(std::move(index)) {}

  void start(const Interval& chunk) override {
    if (!reader_ || chunk.from != left_.from) reader_ = index_.read_from(chunk.from.get_ui());
    left_ = chunk;
  }

  BigInt visit() override {
    const SpareBlocks::Use use(spare_blocks_);
    const Watch& watch = Watch::current();
    while (!left_.empty() && visit_next()) {
      ++left_.from;
      if (watch.pause) break;
    }
    return left_.from;
  }

  BigInt settle() override { return left_.from + 1; }
  Tally take() override { return std::exchange(tally_, {}); }
  bool has_cutoff() const override { return tally_.failure.has_value(); }

 private:
  bool visit_next() {
    std::string rows;
    bool is_done = false;
    try {
      is_done = job_->run(reader_().value_or(Series::Member{}),
                          [&](std::string_view text) { rows += text; });
    } catch (const Error& error) {
      if (error.status() != ExitStatus::stopped)
        tally_.failure = {.position = left_.from, .message = error.what()};
      // A signal that the job saw first is about to halt this thread.
      while (!tally_.failure && !Watch::current().halt) std::this_thread::yield();
    }
    if (!is_done) {
      reader_ = {};
      return false;
    }
    tally_.merge(member_tally(left_.from, std::move(rows)), keeping_all_);
    return true;
  }

  std::shared_ptr<const MemberJob> job_;
  Series::Index index_;
  Job keeping_all_{.command = "search", .search = Search{.limit = Search::kMostWitnesses}};
  Series::Reader reader_;
  Interval left_;
  SpareBlocks spare_blocks_;
  Tally tally_;
};

ExitStatus run_as_task(const Request& request, const std::shared_ptr<const MemberJob>& job,
                       const Series& series, Job whole) {
  const Series::Index index = series.index();
  if (index.size > Search::kMostWitnesses) {
    refuse("--out and MPI keep all rows, for at most {}; use --part alone, and join the outputs",
           counted(Search::kMostWitnesses, series.column));
  }
  whole.settings["each"] = index.identity;
  for (const auto& [name, input] : request.inputs) whole.settings[name] = sha256_of(input.content);
  const auto begin_run = [job, index](const std::optional<BigInt>& /*origin*/) {
    return TaskRun{.make_tallier = [=] { return std::make_unique<SeriesTallier>(job, index); }};
  };
  const auto object_text = [](ObjectView object) { return fmt::to_string(fmt::join(object, " ")); };
  return run_query(
      request, Query({.job = whole, .begin_run = begin_run, .object_text = object_text}, index.size,
                     {.part = request.slice().part}, on_standard_error()));
}

}  // namespace

ExitStatus run_series(const Request& request, const Job& job, const Series& series) {
  const bool is_task =
      request.has("out") || request.has("estimate") || request.context.cluster.size() > 1;
  if (is_task && job.finds_classes())
    refuse("classes --each takes neither --out nor MPI; split the graphs with --part");
  const Job typed = description_of(request, job, {}).job;
  const Job whole =
      series_job(request, typed, series.column, {request.words.begin() + 2, request.words.end()});
  TableWriter writer(request, series_subject(whole, {}), blank_tables(typed));
  const bool is_packed = is_task || !writer.is_plain() || job.finds_classes();
  const auto member_job = std::make_shared<const MemberJob>(request, job, series.column, is_packed);
  if (is_task) return run_as_task(request, member_job, series, whole);
  const auto stream = [&](Series::Reader reader, std::uint64_t most_members) {
    return SeriesStream(request, *member_job, is_packed ? &writer : nullptr, std::move(reader),
                        most_members)
        .run(series.column);
  };
  if (!request.has("part")) {
    const ExitStatus status = stream(series.stream(), UINT64_MAX);
    if (series.summary && !series.summary->empty()) note(*series.summary);
    return status;
  }
  const Series::Index index = series.index();
  const Interval part = Slice{.part = request.slice().part}.window(index.size).part;
  return stream(index.read_from(part.from.get_ui()), part.size().get_ui());
}

}  // namespace rankwise::detail
