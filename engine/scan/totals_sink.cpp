#include "engine/scan/totals_sink.hpp"

#include <utility>

#include "engine/aggregate/column_scan.hpp"
#include "engine/aggregate/totals.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

TotalsSink::TotalsSink(const Program& program, const std::vector<Program::Value>& columns,
                       const std::vector<Program::Value>& summands)
    : groups_(program, columns) {
  constexpr double kMostCountedBins = 1 << 18;
  bool has_counts = columns.empty();
  summands_.reserve(summands.size());
  for (const auto& [kind, id] : summands) {
    Summand& summand = summands_.emplace_back(
        Summand{.kind = kind,
                .formula = {program.graph(), id},
                .narrow = program.graph().nodes()[id].is_wide ? std::nullopt : std::optional(id)});
    std::vector<Bounds> bounds = groups_.bounds();
    for (const Program::Id input : summand.formula.inputs())
      bounds.push_back(program.bounds(input));
    double bins = 1;
    for (const Bounds each : bounds) bins *= static_cast<double>(each.spread()) + 1;
    if (summand.formula.needs_only_inputs() && bins <= kMostCountedBins && !bounds.empty()) {
      summand.counter.emplace(std::move(bounds));
      has_counts = true;
    } else {
      adds_terms_ = true;
    }
  }
  if (!has_counts) counter_.emplace(groups_.bounds());
}

void TotalsSink::evaluate(const Matches& matches) {
  groups_.evaluate(matches);
  if (adds_terms_) chosen_lanes(matches.lanes, lanes_);
  for (Summand& summand : summands_) {
    summand.columns.clear();
    if (summand.narrow && !summand.counter) {
      summand.columns.push_back(&matches.evaluator.column(*summand.narrow, matches.lanes));
      continue;
    }
    if (summand.counter) summand.columns = groups_.columns();
    for (const Program::Id input : summand.formula.inputs())
      summand.columns.push_back(&matches.evaluator.column(input, matches.lanes));
    if (!summand.counter) evaluate_terms(matches, summand);
  }
}

void TotalsSink::evaluate_terms(const Matches& matches, Summand& summand) {
  if (summand.terms.size() < matches.lanes.size) summand.terms.resize(matches.lanes.size);
  Integers inputs(summand.columns.size());
  Lane lane = 0;
  const std::function<ObjectView()> object = [&] {
    return matches.evaluator.reader().object(lane);
  };
  try {
    for (const Lane next : lanes_) {
      lane = next;
      for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i] = summand.columns[i]->get(lane);
      summand.terms[lane] = summand.formula.evaluate(inputs, object);
    }
  } catch (const Error& error) {
    throw LaneFailure{lane, error.what()};
  }
}

void TotalsSink::add(const Matches& matches) {
  groups_.number_arrays(matches);
  count_ += matches.lanes.count;
  if (counter_) counter_->add(groups_.columns(), matches.lanes);
  if (adds_terms_ && (numbers_.size() == 0 || !groups_.columns().empty())) {
    numbers_.find_cells(groups_.columns(), matches.lanes);
    for (const Lane lane : lanes_)
      groups_of_lanes_[lane] = static_cast<std::uint32_t>(numbers_.group_of(lane));
  }
  for (Summand& summand : summands_) {
    if (summand.counter) {
      summand.counter->add(summand.columns, matches.lanes);
    } else {
      add_terms(summand);
    }
  }
}

void TotalsSink::add_terms(Summand& summand) {
  const bool is_real = summand.kind == ValueKind::real;
  if (summand.sums.size() < numbers_.size()) summand.sums.resize(numbers_.size());
  const auto sum_of = [sums = summand.sums.data(), groups = groups_of_lanes_.data()](
                          Lane lane) -> ExactSum& { return sums[groups[lane]]; };
  if (!summand.narrow) {
    for (const Lane lane : lanes_) {
      const BigInt& term = summand.terms[lane];
      is_real ? sum_of(lane).add_real(term.get_si()) : sum_of(lane).add(term);
    }
    return;
  }
  const Column& column = *summand.columns.front();
  with_lane_type(column.width(), [&]<class T>(T) {
    for (const Lane lane : lanes_) {
      const std::int64_t term = Column::value_of(column.lanes<T>()[lane], column.bounds().least);
      is_real ? sum_of(lane).add_real(term) : sum_of(lane).add(term);
    }
  });
}

Histogram TotalsSink::take() {
  const std::size_t columns = groups_.bounds().size();
  Totals totals(columns, summands_.size());
  bool has_counts = columns == 0 || counter_;
  if (counter_) totals.add_counts(counter_->take());
  if (columns == 0 && count_ > 0) totals.add_counts({.counts = {std::exchange(count_, 0)}});
  for (std::size_t i = 0; i < summands_.size(); ++i) {
    Summand& summand = summands_[i];
    for (std::size_t group = 0; group < summand.sums.size(); ++group)
      totals.add_sum(numbers_.values_of(group), i, summand.sums[group].total());
    summand.sums.clear();
    if (!summand.counter) continue;
    const Histogram table = summand.counter->take();
    totals.add_sums(table, i, summand.formula, summand.kind);
    if (!std::exchange(has_counts, true)) totals.add_counts(table);
  }
  numbers_.clear();

  std::vector<Integers> arrays;
  for (std::size_t i = 0; i < groups_.arrays().size(); ++i)
    arrays.emplace_back(groups_.arrays()[i].begin(), groups_.arrays()[i].end());
  groups_.forget_arrays();
  return totals.take(groups_.array_columns(), arrays);
}

}  // namespace rankwise::detail
