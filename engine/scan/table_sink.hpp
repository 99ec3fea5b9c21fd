#pragma once

#include <vector>

#include "engine/aggregate/histogram_counter.hpp"
#include "engine/scan/sink.hpp"

namespace rankwise::detail {

// Counts the matches by the values of some expressions: one table of `--by`.
class TableSink final : public Sink {
 public:
  TableSink(const Program& program, std::vector<Program::Id> expressions);

  void evaluate(const Matches& matches) override;
  void add(const Matches& matches) override { counter_.add(columns_, matches.lanes); }
  // All that was added since the last call.
  Histogram take() { return counter_.take(); }

 private:
  std::vector<Program::Id> expressions_;
  std::vector<const Column*> columns_;
  HistogramCounter counter_;
};

}  // namespace rankwise::detail
