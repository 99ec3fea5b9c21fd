#pragma once

#include <atomic>
#include <deque>
#include <optional>
#include <vector>

#include "engine/aggregate/tally.hpp"
#include "engine/plan.hpp"
#include "engine/run/task.hpp"
#include "engine/scan/scan.hpp"
#include "engine/scan/table_sink.hpp"
#include "engine/scan/witness_sink.hpp"

namespace rankwise::detail {

// One thread's part of `stats` or `search`: a scan, its sinks, and the tally that they fill.
class Visitor final : public Tallier {
 public:
  explicit Visitor(const Plan& plan);

  void seek(const BigInt& position) override;
  // Also ends at a failure, or when `--first` is satisfied.
  void visit(const Interval& chunk, const std::atomic<bool>& halt) override;
  Tally take() override;
  bool has_cutoff() const override { return tally_.cutoff(plan_.job).has_value(); }

 private:
  Tally scan(const Interval& chunk, const std::atomic<bool>& halt);
  Tally scan_whole_shards(const Interval& chunk, const std::atomic<bool>& halt);
  void take_tables(Tally& into);

  const Plan& plan_;
  Scan scan_;
  std::deque<TableSink> tables_;
  std::optional<WitnessSink> witnesses_;
  std::vector<Sink*> sinks_;
  Tally tally_;
};

}  // namespace rankwise::detail
