#include "engine/scan/witness_sink.hpp"

#include <utility>

#include "engine/aggregate/column_scan.hpp"
#include "engine/scan/scan.hpp"

namespace rankwise::detail {

void describe_witness(const Plan& plan, const Search& search, ObjectView object, BigInt position,
                      Witness& witness) {
  witness.position = std::move(position);
  witness.object = plan.family.form(search.form).text(object);
  witness.with.clear();
  witness.failure.clear();
  try {
    for (const Program::Value column : plan.with)
      plan.program.evaluate(column, object, witness.with);
  } catch (const std::exception& error) {
    witness.with.assign(plan.with.size(), 0);
    const FailedObject failed{.position = witness.position,
                              .object = {object.begin(), object.end()},
                              .cause = error.what()};
    witness.failure = failed.message(plan.family, plan.order, plan.order.shard_bits);
  }
}

void KeptWitnesses::add(const Findings& findings, const Search& search) {
  if (findings.count == 0) return;
  const std::scoped_lock lock(mutex_);
  if (!summary_.extreme || search.prefers(findings.extreme, *summary_.extreme))
    summary_ = {.extreme = findings.extreme};
  if (summary_.extreme != findings.extreme || findings.witnesses.empty()) return;
  summary_.count += findings.witnesses.size();
  summary_.highest =
      std::max(summary_.highest, findings.witnesses.position(findings.witnesses.size() - 1));
}

KeptWitnesses::Summary KeptWitnesses::summary() {
  const std::scoped_lock lock(mutex_);
  return summary_;
}

void WitnessSink::start(const BigInt& position) {
  const KeptWitnesses::Summary kept = kept_.summary();
  best_ = kept.extreme;
  is_displaced_ =
      search_.goal != Search::Goal::first && kept.count >= search_.limit && position > kept.highest;
}

void WitnessSink::evaluate(const Matches& matches) {
  if (plan_.objective) objective_ = &matches.evaluator.column(*plan_.objective, matches.lanes);
}

void WitnessSink::add(const Matches& matches) {
  if (objective_ != nullptr) {
    const Bounds range = range_of(*objective_, matches.lanes);
    const std::int64_t value = search_.goal == Search::Goal::least ? range.least : range.most;
    if (best_ && search_.prefers(*best_, value)) return;
    if (best_ != value) {
      found_ = {};
      is_displaced_ = false;
    }
    best_ = found_.extreme = value;
    chosen_lanes(matches.lanes, lanes_);
    std::erase_if(lanes_, [&](Lane lane) { return objective_->get(lane) != value; });
  }
  found_.count += objective_ != nullptr ? lanes_.size() : matches.lanes.count;

  if (is_displaced_ || found_.witnesses.size() == search_.limit) return;
  if (objective_ == nullptr) chosen_lanes(matches.lanes, lanes_);
  for (const Lane lane : lanes_) {
    if (found_.witnesses.size() == search_.limit) break;
    describe_witness(plan_, search_, matches.evaluator.reader().object(lane),
                     matches.traversal.position_of(lane), witness_);
    found_.witnesses.push_back(witness_);
  }
}

Findings WitnessSink::take() {
  kept_.add(found_, search_);
  return std::exchange(found_, {});
}

}  // namespace rankwise::detail
