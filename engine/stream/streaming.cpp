#include "engine/stream/streaming.hpp"

#include <algorithm>
#include <utility>

#include "engine/run/clock.hpp"
#include "engine/run/signals.hpp"
#include "engine/scan/scan.hpp"
#include "engine/scan/text_sink.hpp"
#include "engine/stream/in_order.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

// The blocks of an input, each held while it is in a slot.
class BlockSlots {
 public:
  BlockSlots(ObjectLines& lines, int threads)
      : lines_(lines),
        input_(lines.file() ? lines.file()->replay() : lines.input()),
        blocks_(slots_for(threads)) {}

  bool take(std::size_t slot) {
    const auto block = std::make_shared<LineBlock>();
    if (!block->read(input_, next_line_)) return false;
    if (!block->text.empty()) lines_.hold(block);
    blocks_[slot] = block;
    return true;
  }
  Interval numbers(std::size_t slot) const { return {blocks_[slot]->first, blocks_[slot]->end}; }
  void release(std::size_t slot) {
    if (!blocks_[slot]->text.empty()) lines_.release(*blocks_[slot]);
  }
  std::uint64_t next_line() const { return next_line_; }

 private:
  ObjectLines& lines_;
  LineInput input_;
  std::uint64_t next_line_ = 1;
  std::vector<std::shared_ptr<const LineBlock>> blocks_;
};

}  // namespace

std::string tally_stream(const Task& task, ObjectLines& lines, Result& result,
                         const RunOptions& options, const Observer& observer) {
  // Handing in a large table costs more than a block does.
  constexpr double kHandInSeconds = 2;
  struct Reader {
    std::unique_ptr<Tallier> tallier;
    double handed_in_at = now();
  };
  const double started = now();
  const TaskRun run = task.begin_run(std::nullopt);
  BlockSlots blocks(lines, options.threads);
  std::vector<Reader> readers(options.threads);
  std::vector<std::optional<Tally>> handed_in(slots_for(options.threads));
  Tally& tally = result.tally;
  std::string stop_reason;

  const auto visit = [&](std::size_t slot, int thread) {
    Reader& reader = readers[thread];
    if (!reader.tallier) reader.tallier = run.make_tallier();
    reader.tallier->start(blocks.numbers(slot));
    reader.tallier->visit();
    if (task.job.stops_at_first() || reader.tallier->has_cutoff() ||
        now() - reader.handed_in_at > kHandInSeconds) {
      handed_in[slot] = reader.tallier->take();
      reader.handed_in_at = now();
    }
  };
  const auto add = [&](std::size_t slot) {
    blocks.release(slot);
    if (auto part = std::exchange(handed_in[slot], {})) tally.merge(std::move(*part), task.job);
    observer.preparing(now() - started,
                       fmt::format("{} lines read", grouped(blocks.numbers(slot).to - 1)));
    stop_reason = now() > options.deadline ? "the time limit" : stop_signal();
    return stop_reason.empty() && !tally.cutoff(task.job);
  };
  tally.coverage.add(Interval{0, 1});
  run_in_order(options.threads,
               {.take = std::bind_front(&BlockSlots::take, &blocks), .work = visit, .give = add});

  for (std::optional<Tally>& part : handed_in) {
    if (part) tally.merge(std::move(*part), task.job);
  }
  for (const Reader& reader : readers) {
    if (reader.tallier) tally.merge(reader.tallier->take(), task.job);
  }
  // After a stop, some line is always still to come.
  result.total = blocks.next_line() + (stop_reason.empty() ? 0 : 1);
  result.window = result.whole = {0, result.total};
  Run& record = result.runs.emplace_back(new_run(1));
  record.threads = options.threads;
  record.seconds = now() - started;
  record.objects = tally.evaluated.get_ui();
  return stop_reason;
}

void list_stream(const Plan& plan, const Listing& listing, ObjectLines& lines,
                 const Interval& window, int threads, const LineOutput& write) {
  struct Writer {
    Writer(const Plan& plan, const Listing& listing)
        : scan(plan.program, plan.order, Scan::Options::of(plan, true)), sink(plan, listing) {}
    Scan scan;
    TextSink sink;
  };
  BlockSlots blocks(lines, threads);
  std::vector<std::unique_ptr<Writer>> writers(threads);
  std::vector<PackedList<char>> texts(slots_for(threads));
  std::uint64_t left = listing.limit;

  const auto take = [&](std::size_t slot) {
    return blocks.next_line() < window.to && blocks.take(slot);
  };
  const auto spell = [&](std::size_t slot, int thread) {
    const Interval block = blocks.numbers(slot);
    const Interval wanted{std::max(block.from, window.from), std::min(block.to, window.to)};
    if (wanted.from >= wanted.to) return;
    if (!writers[thread]) writers[thread] = std::make_unique<Writer>(plan, listing);
    auto& [scan, sink] = *writers[thread];
    scan.start(wanted);
    sink.write_to(texts[slot]);
    const std::size_t lanes = std::min<std::uint64_t>(sink.most_lanes(), listing.limit);
    while (scan.step(sink, lanes)) {
      if (texts[slot].size() >= listing.limit) return;
    }
    if (const auto& failed = scan.failure())
      throw lines.error_of(failed->message(plan.family, plan.order));
    if (const auto fault = lines.fault_at(scan.position()); fault && fault->position < wanted.to)
      throw lines.error_of(fault->message);
  };
  const auto pour = [&](std::size_t slot) {
    PackedList<char>& text = texts[slot];
    const std::size_t count = std::min<std::uint64_t>(text.size(), left);
    if (count > 0) write({text.items(), text.starts()[count]});
    text.clear();
    blocks.release(slot);
    left -= count;
    return left > 0;
  };
  if (left > 0) run_in_order(threads, {.take = take, .work = spell, .give = pour});
}

}  // namespace rankwise::detail
