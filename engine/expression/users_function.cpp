#include "engine/expression/users_function.hpp"

#include <memory>

#include "engine/expression/graph.hpp"
#include "engine/expression/object_batches.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

BatchFunction object_by_object(const Statistic& statistic, const Family& family) {
  const auto batches =
      std::make_shared<ObjectBatches>("the statistic " + quote(statistic.name), family);
  return [batches, &statistic](TileReader& reader, const Selection& wanted, Column& column) {
    with_lane_type(column.width(), [&]<class T>(T) {
      batches->each(reader, batches->lanes_of(wanted),
                    [&statistic, values = column.lanes<T>()](Lane lane, ObjectView object) {
                      values[lane] = static_cast<T>(expression::checked_value(statistic, object));
                    });
    });
  };
}

}  // namespace rankwise::detail
