#pragma once

#include <memory>

#include "kernels/methods/merging/diagram_cursor.hpp"
#include "kernels/model/machine.hpp"

namespace rankwise::detail {

// One statistic of runs of a diagram's paths, on one thread. Below a node with few paths, what the
// fold adds along each is worked out once and kept as a column. A path's value is then its head's
// sum plus its own lane of that column.
class FoldedColumns {
 public:
  // For columns of this width. The diagram must outlive it.
  static std::unique_ptr<FoldedColumns> make(const Diagram& diagram, const MachineType& type,
                                             const FoldMaker& fold, LaneWidth width);
  virtual ~FoldedColumns() = default;

  // For so many paths, from the cursor's on.
  virtual void write(const DiagramCursor<>& first, std::size_t paths, Column& column) = 0;
  // False once the fold has proved to have so many states that its columns are seldom used again.
  virtual bool pays() const = 0;
};

}  // namespace rankwise::detail
