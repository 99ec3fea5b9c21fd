#pragma once

#include <utility>
#include <vector>

#include <algorithm>
#include <array>
#include <memory>
#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/array_column.hpp"
#include "engine/expression/watch.hpp"
#include "engine/query.hpp"
#include "engine/scan/scan.hpp"

namespace rankwise::detail {

// Consecutive matches, and for each expression of `with` their values.
struct Batch {
  ObjectList objects;
  std::vector<ValueKind> kinds;
  std::vector<PackedList<std::int64_t>> values;
};

// A listing that waits until it is asked for more. One thread at a time may use it.
class ObjectReader final : private Sink {
 public:
  ObjectReader(Query query, bool is_quick)
      : is_quick_(is_quick),
        query_(std::move(query)),
        plan_(query_.plan()),
        scan_(plan_.program, plan_.order, Scan::Options::of(plan_, plan_.pruning.has_value())),
        shard_bits_(plan_.pruning ? plan_.order.shard_bits : 0) {
    const Interval part = query_.window().part;
    positions_ = {part.from << shard_bits_, part.to << shard_bits_};
  }

  // The scan keeps the watch that it starts under, so every call must have this one.
  const std::shared_ptr<Watch>& watch() const { return watch_; }
  bool is_quick() const { return is_quick_; }

  // Empty at the end. If an expression fails on an object, those before it come first. An eager
  // call returns what it has when the watch asks for a pause.
  Batch next(std::size_t most, bool is_eager) {
    batch_ = {};
    batch_.values.resize(plan_.with.size());
    for (const Program::Value& value : plan_.with) batch_.kinds.push_back(value.kind);
    if (!std::exchange(has_started_, true)) {
      scan_.start(positions_);
    } else if (has_more_ && !plan_.family.within.empty()) {
      // A subfamily's search holds on to its thread's own watch, and that thread has ended.
      scan_.restart({scan_.position(), positions_.to});
    }
    while (has_more_ && batch_.objects.size() < most && !watch_->halt) {
      has_more_ = scan_.step(*this, std::min(most - batch_.objects.size(), kTileLanes));
      if (watch_->pause.exchange(false) && is_eager && batch_.objects.size() > 0) break;
    }
    if (const auto& failed = scan_.failure(); failed && batch_.objects.size() == 0)
      fail("{}", failed->message(plan_.family, plan_.order, shard_bits_));
    return std::move(batch_);
  }

 private:
  void evaluate(const Matches& matches) override {
    for (const auto [kind, id] : plan_.with) {
      if (kind == ValueKind::array) {
        matches.evaluator.arrays(id, matches.lanes);
      } else {
        matches.evaluator.column(id, matches.lanes);
      }
    }
  }

  void add(const Matches& matches) override {
    if (!matches.lanes.is_everything()) chosen_lanes(matches.lanes, chosen_);
    const LaneList lanes =
        matches.lanes.is_everything() ? first_lanes(matches.lanes.size) : chosen_;
    matches.evaluator.reader().unpack(lanes, unpacked_);
    batch_.objects.append(lanes.size(), unpacked_.longest(), [&](std::size_t i, Symbol* out) {
      return copy_in_blocks(unpacked_[i].data(), unpacked_[i].size(), out);
    });
    for (std::size_t i = 0; i < plan_.with.size(); ++i) {
      const auto [kind, id] = plan_.with[i];
      if (kind == ValueKind::array) {
        const ArrayColumn& arrays = matches.evaluator.arrays(id, matches.lanes);
        for (const Lane lane : lanes) batch_.values[i].push_back(arrays[lane]);
      } else {
        const Column& column = matches.evaluator.column(id, matches.lanes);
        for (const Lane lane : lanes) batch_.values[i].push_back(std::array{column.get(lane)});
      }
    }
  }

  std::shared_ptr<Watch> watch_ = std::make_shared<Watch>();
  bool is_quick_;
  Query query_;
  const Plan& plan_;
  Scan scan_;
  std::size_t shard_bits_;
  Interval positions_;
  bool has_started_ = false;
  bool has_more_ = true;

  Batch batch_;
  std::vector<Lane> chosen_;
  ObjectList unpacked_;
};

}  // namespace rankwise::detail
