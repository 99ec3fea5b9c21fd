#include "engine/expression/users_function.hpp"

#include <memory>

#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/evaluator.hpp"
#include "engine/expression/graph.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

class ObjectByObject {
 public:
  ObjectByObject(const Statistic& statistic, const Family& family)
      : statistic_(statistic),
        title_("the statistic " + quote(statistic.name)),
        batch_size_(kSymbolsInCache / (family.length.most + 1) + 1) {}

  void fill(TileReader& reader, const Selection& wanted, Column& column) {
    if (!wanted.is_everything()) chosen_lanes(wanted, chosen_);
    const LaneList lanes = wanted.is_everything() ? first_lanes(wanted.size) : chosen_;
    for (std::size_t start = 0; start < lanes.size(); start += batch_size_) {
      const LaneList batch = lanes.subspan(start, std::min(batch_size_, lanes.size() - start));
      reader.unpack(batch, objects_);
      with_lane_type(column.width(),
                     [&]<class T>(T) { fill_batch(batch, start == 0, column.lanes<T>()); });
    }
  }

 private:
  static constexpr std::size_t kSymbolsInCache = 3072;

  template <class T>
  void fill_batch(LaneList batch, bool is_first, T* values) {
    const std::function object_at = [this](std::size_t i) {
      return Object(objects_[i].begin(), objects_[i].end());
    };
    Watch& watch = Watch::current();
    const Watch::Call call(watch, title_, object_at);
    std::size_t i = 0;
    try {
      for (; i < batch.size(); ++i) {
        if (watch.wants_cut() && (i > 0 || !is_first)) throw TileCut{batch[i]};
        watch.show_object(i);
        values[batch[i]] = static_cast<T>(expression::checked_value(statistic_, objects_[i]));
      }
    } catch (const Error& error) {
      throw LaneFailure{batch[i], error.what()};
    }
  }

  const Statistic& statistic_;
  std::string title_;
  std::size_t batch_size_;
  std::vector<Lane> chosen_;
  ObjectList objects_;
};

}  // namespace

BatchFunction object_by_object(const Statistic& statistic, const Family& family) {
  return std::bind_front(&ObjectByObject::fill,
                         std::make_shared<ObjectByObject>(statistic, family));
}

}  // namespace rankwise::detail
