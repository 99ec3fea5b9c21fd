#include "engine/verify/walker.hpp"

#include <utility>

#include "engine/verify/evidence.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kRanksInWindow = 8;
constexpr std::uint64_t kInspectedInShard = 16;

class ChecksumSink final : public Sink {
 public:
  explicit ChecksumSink(Walk::Hash hash) : hash_(hash) {}

  void add(const Matches& matches) override {
    TileReader& reader = matches.evaluator.reader();
    const Tile& tile = reader.tile();
    if (hash_ == Walk::Hash::codes) {
      sum_ += checksum_of_codes(reader.coded());
    } else if (hash_ != Walk::Hash::none) {
      if (tile.objects == nullptr) reader.unpack(first_lanes(tile.size), objects_);
      sum_ += checksum_of_objects(tile.objects != nullptr ? *tile.objects : objects_, tile.size);
    }
  }
  std::uint64_t sum() const { return sum_; }

 private:
  Walk::Hash hash_;
  ObjectList objects_;
  std::uint64_t sum_ = 0;
};

}  // namespace

Walker::Walker(const Walk& walk, std::uint64_t seed)
    : walk_(walk),
      family_(walk.subject->family),
      order_(*walk.order),
      seed_(seed),
      inspector_(family_, order_),
      program_(program_of(walk, tables_)),
      scan_(program_, order_, {}),
      without_tiles_(order_),
      successor_scan_(program_, without_tiles_, {}) {
  without_tiles_.tiles = nullptr;
}

Program Walker::program_of(const Walk& walk, std::deque<TableSink>& tables) {
  Program program(walk.subject->family);
  if (!walk.takes_histograms) return program;
  for (const std::string& statistic : walk.subject->histograms) {
    tables.emplace_back(program, std::vector{program.add(statistic)});
  }
  return program;
}

Walker::Findings Walker::check(std::uint64_t shard, const std::atomic<bool>& halt) {
  halt_ = &halt;
  if (walk_.landmarks.empty()) {
    check_block(Interval{0, walk_.positions}.part(shard, walk_.shards));
  } else {
    check_window(shard);
  }
  passed_[evidence::kPieces] = 1;
  for (const auto& [name, sum] : std::exchange(passed_, {}))
    findings_.sums[std::string(name)] = sum;
  for (std::size_t i = 0; i < tables_.size(); ++i) {
    const Histogram histogram = tables_[i].take();
    for (std::size_t bin = 0; bin < histogram.counts.size(); ++bin) {
      findings_.sums[evidence::bin(walk_.subject->histograms[i], histogram.values[bin])] =
          histogram.counts[bin];
    }
  }
  return std::exchange(findings_, {});
}

// Whatever a kernel throws is a finding, except that it may refuse a size beyond its limits.
void Walker::attempt(const BigInt& position, const std::function<void()>& step) {
  try {
    step();
  } catch (const Fault& fault) {
    findings_.faults.push_back(fault);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (...) {
    const Error error = current_error();
    if (error.status() == ExitStatus::bad_usage) {
      refuse("cannot verify the order '{}': {}{}", order_.name, error.what(),
             family_.orders.size() > 1 ? "; --order NAME checks another alone" : "");
    }
    findings_.faults.push_back(
        {evidence::kException,
         fmt::format("the walk from {} {} broke off: {}", order_.ranked() ? "rank" : "shard",
                     position.get_str(), error.what())});
  }
}

void Walker::inspect(const Inspector::Stretch& stretch) {
  attempt(stretch.position, [&] { inspector_.inspect(stretch, passed_, *halt_); });
}

void Walker::check_window(std::uint64_t index) {
  const std::size_t landmarks = walk_.landmarks.size();
  BigInt position = index < landmarks ? walk_.landmarks[index]
                                      : Random(seed_, index - landmarks).big_below(walk_.positions);
  std::uint64_t objects = walk_.window_objects;
  const std::uint64_t step = objects / kRanksInWindow;
  if (order_.ranked()) {
    // The position is in the middle, and one of those whose rank is checked.
    objects = at_most(walk_.positions, objects);
    position =
        std::clamp<BigInt>(position - step * (kRanksInWindow / 2), 0, walk_.positions - objects);
  }
  inspect({position, objects, step});
  findings_.visited = passed_[evidence::kDefinition];
}

std::uint64_t Walker::objects_in(const Interval& block) const {
  return order_.ranked() ? block.size().get_ui() : UINT64_MAX;
}

void Walker::check_block(const Interval& block) {
  inspect_seams(block);
  Pass tuned;
  attempt(block.from, [&] {
    tuned = pass(scan_, block, true);
    if (order_.ranked() && !*halt_) check_next_object();
  });
  passed_[evidence::kVisited] = findings_.visited = tuned.objects;
  if (walk_.hash != Walk::Hash::none) passed_[evidence::kChecksum] = tuned.checksum;
  if (walk_.hash != Walk::Hash::objects_and_successor) return;

  Pass plain;
  attempt(block.from, [&] { plain = pass(successor_scan_, block, false); });
  passed_[evidence::kSuccessorChecksum] = plain.checksum;
  // Finds the place.
  if (plain != tuned) inspect({block.from, objects_in(block), 0});
}

void Walker::inspect_seams(const Interval& block) {
  if (!order_.ranked()) {
    inspect({block.from, walk_.inspects_all ? UINT64_MAX : kInspectedInShard});
    return;
  }
  const BigInt before = block.from == 0 ? block.from : BigInt(block.from - 1);
  const BigInt end = walk_.inspects_all ? block.to : BigInt(block.from + 1);
  inspect({before, objects_in({before, end})});
  if (end < block.to && block.to == walk_.positions) inspect({block.to - 1, 1});
  // The object before the seam belongs to another block.
  if (!walk_.inspects_all || before == block.from) return;
  for (auto& [check, objects] : passed_) objects -= std::min<std::uint64_t>(objects, 1);
}

Walker::Pass Walker::pass(Scan& scan, const Interval& block, bool with_tables) {
  ChecksumSink checksum(walk_.hash);
  std::vector<Sink*> sinks = {&checksum};
  if (with_tables) {
    for (TableSink& table : tables_) sinks.push_back(&table);
  }
  scan.restart(block);
  scan_to_end(scan, *halt_, [&] { return scan.step(sinks); });
  return {.objects = scan.evaluated(), .checksum = checksum.sum()};
}

// A stream that skipped or repeated an object anywhere in its block is out of step here.
void Walker::check_next_object() {
  const BigInt rank = scan_.position();
  const std::optional<Object> found = next_object(scan_);
  const auto expected = rank < walk_.positions ? std::optional(order_.unrank(rank)) : std::nullopt;
  if (found == expected) return;
  throw Fault{evidence::kRanks,
              fmt::format("at rank {} the walk through a shard arrives at {}, but must at {}",
                          rank.get_str(), numbers_text(found), numbers_text(expected))};
}

}  // namespace rankwise::detail
