#pragma once

#include <optional>
#include <vector>

#include "engine/aggregate/exact_sum.hpp"
#include "engine/aggregate/histogram_counter.hpp"
#include "engine/expression/formula.hpp"
#include "engine/scan/groups.hpp"

namespace rankwise::detail {

// One table of `--by` that has arrays or sums. Where a summand's inputs take few values, they are
// only counted, at the speed of a table, and its formula is evaluated once for each bin.
class TotalsSink final : public Sink {
 public:
  TotalsSink(const Program& program, const std::vector<Program::Value>& columns,
             const std::vector<Program::Value>& summands);

  void evaluate(const Matches& matches) override;
  void add(const Matches& matches) override;
  // All that was added since the last call.
  Histogram take();

 private:
  struct Summand {
    ValueKind kind;
    expression::Formula formula;
    std::optional<Program::Id> narrow;  // itself, unless it is wide
    // By the groups and the inputs. Without it, each object's term is added to its group's sum.
    std::optional<HistogramCounter> counter = {};
    std::vector<ExactSum> sums = {};

    // Of the current tile.
    std::vector<const Column*> columns = {};
    std::vector<BigInt> terms = {};  // by lane, if it is wide
  };

  void evaluate_terms(const Matches& matches, Summand& summand);
  void add_terms(Summand& summand);

  GroupColumns groups_;
  std::vector<Summand> summands_;
  bool adds_terms_ = false;
  // Unless some summand's counter has the counts.
  std::optional<HistogramCounter> counter_;
  std::uint64_t count_ = 0;
  GroupNumbers numbers_;
  std::vector<Lane> lanes_;
  std::vector<std::uint32_t> groups_of_lanes_ = std::vector<std::uint32_t>(kTileLanes);
};

}  // namespace rankwise::detail
