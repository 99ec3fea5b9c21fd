#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/evaluator.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

// Calls a function, perhaps a user's, on some objects of a tile. It does so under the thread's
// Watch, as a plugin's loops do.
class ObjectBatches {
 public:
  // The title is for the report of a hang: "the statistic 'crossings'".
  ObjectBatches(std::string title, const Family& family)
      : title_(std::move(title)), batch_size_(kSymbolsInCache / (family.length.most + 1) + 1) {}

  // Valid until the next call.
  LaneList lanes_of(const Selection& wanted) {
    if (wanted.is_everything()) return first_lanes(wanted.size);
    chosen_lanes(wanted, chosen_);
    return chosen_;
  }

  // Calls use(lane, object), whose Error becomes a LaneFailure. It may throw a TileCut.
  template <class Use>
  void each(TileReader& reader, LaneList lanes, Use use) {
    const std::function object_at = [this](std::size_t i) {
      return Object(objects_[i].begin(), objects_[i].end());
    };
    Watch& watch = Watch::current();
    for (std::size_t start = 0; start < lanes.size(); start += batch_size_) {
      const LaneList batch = lanes.subspan(start, std::min(batch_size_, lanes.size() - start));
      reader.unpack(batch, objects_);
      const Watch::Call call(watch, title_, object_at);
      std::size_t i = 0;
      try {
        for (; i < batch.size(); ++i) {
          if (watch.wants_cut() && start + i > 0) throw TileCut{batch[i]};
          watch.show_object(i);
          use(batch[i], objects_[i]);
        }
      } catch (const Error& error) {
        throw LaneFailure{batch[i], error.what()};
      }
    }
  }

 private:
  static constexpr std::size_t kSymbolsInCache = 3072;

  std::string title_;
  std::size_t batch_size_;
  std::vector<Lane> chosen_;
  ObjectList objects_;
};

}  // namespace rankwise::detail
