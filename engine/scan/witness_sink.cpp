#include "engine/scan/witness_sink.hpp"

#include <utility>

#include "engine/aggregate/column_scan.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

void WitnessFinder::add(TileReader& reader, const Selection& matches, const Column* objective,
                        const BigInt& position) {
  if (objective != nullptr) {
    const Bounds range = range_of(*objective, matches);
    const std::int64_t value = search_.goal == Search::Goal::least ? range.least : range.most;
    if (best_ && search_.prefers(*best_, value)) return;
    if (best_ != value) {
      found_ = {};
      kept_ = 0;
      highest_kept_ = 0;
    }
    best_ = found_.extreme = value;
    chosen_lanes(matches, lanes_);
    std::erase_if(lanes_, [&](Lane lane) { return objective->get(lane) != value; });
  }
  found_.count += objective != nullptr ? lanes_.size() : matches.count;

  const bool displaced =
      search_.goal != Search::Goal::first && kept_ >= search_.limit && position > highest_kept_;
  if (displaced || found_.witnesses.size() == search_.limit) return;
  if (objective == nullptr) chosen_lanes(matches, lanes_);
  for (const Lane lane : lanes_) {
    if (found_.witnesses.size() == search_.limit) break;
    keep(reader.object(lane), plan_.order.ranked() ? BigInt(position + lane) : position);
  }
}

void WitnessFinder::keep(ObjectView object, BigInt position) {
  ++kept_;
  if (position > highest_kept_) highest_kept_ = position;
  Witness witness{std::move(position), plan_.family.form(search_.form).text(object)};
  try {
    for (const Program::Id column : plan_.with) {
      witness.with.push_back(plan_.program.evaluate(column, object));
    }
  } catch (const std::exception& error) {
    witness.with.assign(plan_.with.size(), 0);
    witness.failure =
        name_object(error.what(), plan_.family, plan_.order, witness.position, object);
  }
  found_.witnesses.push_back(std::move(witness));
}

Findings WitnessFinder::take() { return std::exchange(found_, {}); }

}  // namespace rankwise::detail
