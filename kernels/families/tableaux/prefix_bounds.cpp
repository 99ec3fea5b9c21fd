#include "kernels/families/tableaux/tableaux.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::tableaux {
namespace {

// A node has placed the largest entries. The others fill a subshape, which bounds their descents as
// the whole shape bounds a tableau's. One more descent may lie between the two parts.
struct Placement {
  std::int64_t descents = 0;  // among the entries placed
  std::int64_t major_index = 0;
  std::int64_t cells = 0;  // this and the rest are of the subshape
  std::int64_t height = 0;
  std::int64_t width = 0;
  std::int64_t pairs_in_columns = 0;
  std::int64_t pairs_in_rows = 0;
};

template <class Bound>
BoundsMaker bounds_by_subshape(const Shape& shape, Bound bound) {
  Placement none{.cells = shape.cells(), .height = shape.height(), .width = shape.width()};
  for (std::int64_t row = 0; row < shape.height(); ++row) {
    none.pairs_in_columns += row * shape.rows[row];
    none.pairs_in_rows += pairs_among(shape.rows[row]);
  }
  return each_thread([=, removed = PathTally(),
                      placements = std::vector{none}](const Prefix& prefix) mutable -> Bounds {
    const std::size_t depth = prefix.path.size();
    if (depth == 0) return Bounds::any();
    const ObjectView rows = prefix.is_whole ? prefix.front : prefix.back;
    Placement now = placements[depth - 1];
    if (depth > 1 && rows[1] > rows[0]) {
      ++now.descents;
      now.major_index += now.cells;
    }
    const Symbol row = rows[0] - 1;
    const std::int64_t length = shape.rows[row] - removed.put(depth - 1, row);
    --now.cells;
    now.height -= one_if(length == 0);
    now.width -= one_if(row == 0);
    now.pairs_in_columns -= row;
    now.pairs_in_rows -= length;
    grown_to(placements, depth) = now;
    return bound(now, row > 0);
  });
}

}  // namespace

void add_prefix_bounds(std::vector<Statistic>& all, const Shape& shape) {
  bound_on_prefixes(all, "descents",
                    bounds_by_subshape(shape, [](const Placement& now, bool may_descend) {
                      return Bounds{now.descents + std::max<std::int64_t>(now.height - 1, 0),
                                    now.descents + now.cells - now.width + one_if(may_descend)};
                    }));
  bound_on_prefixes(all, "major_index",
                    bounds_by_subshape(shape, [](const Placement& now, bool may_descend) {
                      return Bounds{now.major_index + now.pairs_in_columns,
                                    now.major_index + pairs_among(now.cells) - now.pairs_in_rows +
                                        (may_descend ? now.cells : 0)};
                    }));
}

}  // namespace rankwise::detail::tableaux
