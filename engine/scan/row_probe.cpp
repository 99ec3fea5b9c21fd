#include "engine/scan/row_probe.hpp"

#include <algorithm>
#include <vector>

#include <bit>
#include "engine/aggregate/column_scan.hpp"
#include "engine/aggregate/histogram_bins.hpp"
#include "engine/expression/graph.hpp"
#include "engine/run/clock.hpp"
#include "engine/scan/scan.hpp"
#include "kernels/base/words.hpp"
#include "kernels/tiles/once_map.hpp"

namespace rankwise::detail {
namespace {

class RowBits final : public Sink {
 public:
  RowBits(std::vector<Program::Id> columns, int bits)
      : ids_(std::move(columns)), shift_(64 - bits), words_(std::size_t{1} << (bits - 6)) {}

  std::uint64_t rows() const { return rows_; }

  void evaluate(const Matches& matches) override {
    chosen_lanes(matches.lanes, lanes_);
    hashes_.assign(lanes_.size(), 0);
    for (const Program::Id id : ids_) {
      const Column& column = matches.evaluator.column(id, matches.lanes);
      for (std::size_t i = 0; i < lanes_.size(); ++i)
        hashes_[i] = mix_hash(hashes_[i], column.get(lanes_[i]));
    }
  }
  void add(const Matches& /*matches*/) override {
    for (const std::uint64_t hash : hashes_) {
      const std::uint64_t bit = mix_hash(hash, 0) >> shift_;
      rows_ += ~words_[bit / 64] >> bit % 64 & 1;
      words_[bit / 64] |= std::uint64_t{1} << bit % 64;
    }
  }

 private:
  std::vector<Program::Id> ids_;
  int shift_;
  std::vector<std::uint64_t> words_;
  std::uint64_t rows_ = 0;
  std::vector<Lane> lanes_;
  std::vector<std::uint64_t> hashes_;
};

bool has_more_rows_than(std::uint64_t limit, const Plan& plan,
                        const std::vector<Program::Id>& columns, const Interval& ranks,
                        double deadline) {
  constexpr std::uint64_t kObjectsForEachRow = 16;
  RowBits bits(columns, static_cast<int>(std::bit_width(limit)) + 1);
  Scan scan(plan.program, plan.order, {.where = plan.where});
  scan.start(ranks);
  for (bool goes_on = true; goes_on && bits.rows() <= limit;) {
    goes_on = scan.step(bits) &&
              scan.evaluated() < kObjectsForEachRow * (bits.rows() + kTileLanes) &&
              now() < deadline;
  }
  return bits.rows() > limit;
}

}  // namespace

void refuse_overlong_tables(const Plan& plan, const Interval& ranks) {
  constexpr std::uint64_t kFirstRows = 1 << 18;
  constexpr double kFirstSeconds = 0.05;
  constexpr double kSeconds = 5;
  if (!plan.order.rank || ranks.size() <= kMostBins) return;
  // Nothing would interrupt a user's code here.
  const Program::Graph& graph = plan.program.graph();
  if (!plan.job.plugins.empty() ||
      std::ranges::any_of(plan.family.statistics, &Statistic::is_users))
    return;
  for (std::size_t i = 0; i < plan.job.by.size(); ++i) {
    const std::vector<Program::Id> columns = ids_of(plan.tables[i]);
    std::vector<Bounds> box;
    box.reserve(columns.size());
    for (const Program::Id id : columns) box.push_back(graph.nodes()[id].bounds);
    if (cells_in(box, kMostBins) > kMostBins &&
        has_more_rows_than(kFirstRows, plan, columns, ranks, now() + kFirstSeconds) &&
        has_more_rows_than(kMostBins, plan, columns, ranks, now() + kSeconds)) {
      refuse(
          "--by {} has more than {} rows, which is the limit; use fewer or coarser columns, filter "
          "with --where, or count them with classes",
          quote(plan.job.by[i]), kMostBins);
    }
  }
}

}  // namespace rankwise::detail
