#pragma once

#include <deque>
#include <optional>
#include <vector>

#include <memory>
#include <variant>
#include "engine/aggregate/tally.hpp"
#include "engine/plan.hpp"
#include "engine/run/task.hpp"
#include "engine/scan/contest_sink.hpp"
#include "engine/scan/scan.hpp"
#include "engine/scan/table_sink.hpp"
#include "engine/scan/top_sink.hpp"
#include "engine/scan/totals_sink.hpp"
#include "engine/scan/witness_sink.hpp"

namespace rankwise::detail {

// One thread's part of `stats` or `search`: a scan, its sinks, and the tally that they fill.
class Visitor final : public Tallier {
 public:
  // What the visitors of one run have in common.
  struct Common {
    std::optional<BigInt> origin = {};
    SinkMaker make_sink = {};  // in place of the job's own sinks
    KeptWitnesses kept = {};
    Leaders leaders = {};
  };

  explicit Visitor(const Plan& plan, std::shared_ptr<Common> common);

  void start(const Interval& chunk) override;
  // Also ends at a failure, or when `--first` is satisfied.
  BigInt visit() override;
  BigInt settle() override;
  Tally take() override;
  bool has_cutoff() const override { return tally_.cutoff(plan_.job).has_value(); }

 private:
  Scan::Options scan_options() const;
  void tally_up_to(const BigInt& position);

  const Plan& plan_;
  std::shared_ptr<Common> common_;
  std::unique_ptr<TopSink> top_;
  std::unique_ptr<ContestSink> contest_;
  Scan scan_;
  std::deque<std::variant<TableSink, TotalsSink>> tables_;
  std::optional<WitnessSink> witnesses_;
  std::unique_ptr<Sink> given_;
  std::vector<Sink*> sinks_;
  Tally tally_;

  // How much of the chunk is in the tally.
  BigInt tallied_to_;
  std::uint64_t tallied_objects_ = 0;
  std::uint64_t tallied_matches_ = 0;
};

}  // namespace rankwise::detail
