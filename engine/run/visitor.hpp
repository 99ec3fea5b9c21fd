#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "engine/aggregate/histogram_counter.hpp"
#include "engine/aggregate/tally.hpp"
#include "engine/expression/evaluator.hpp"
#include "engine/plan.hpp"
#include "engine/run/task.hpp"
#include "engine/scan/witness_sink.hpp"

namespace rankwise::detail {

// One thread's pipeline: tiles, to columns, through the filter, into a tally.
class Visitor final : public Tallier {
 public:
  explicit Visitor(const Plan& plan);

  // Costs nothing where the last visit ended.
  void seek(const BigInt& position) override;
  // Also ends at a failure, or when `--first` is satisfied.
  void visit(const Interval& chunk, const std::atomic<bool>& halt) override;
  Tally take() override;
  bool has_cutoff() const override { return tally_.cutoff(plan_.job).has_value(); }

 private:
  // Each returns the end of what it covered.
  BigInt visit_ranks(const Interval& chunk, const std::atomic<bool>& halt);
  BigInt visit_shards(const Interval& chunk, const std::atomic<bool>& halt);
  // False if the chunk ends here.
  bool visit_tile(Tile tile, const BigInt& position);
  void evaluate_and_add(const Tile& tile, const BigInt& position);
  void take_histograms(Tally& into);

  const Plan& plan_;
  std::unique_ptr<TileStream> stream_;
  std::optional<BigInt> stream_position_;
  Evaluator evaluator_;
  std::vector<HistogramCounter> counters_;
  std::vector<std::vector<const Column*>> columns_;
  std::optional<WitnessFinder> finder_;

  Tally chunk_;
  Tally tally_;
};

}  // namespace rankwise::detail
