#include "engine/scan/table_sink.hpp"

#include <utility>

namespace rankwise::detail {
namespace {

std::vector<Bounds> bounds_of(const Program& program, const std::vector<Program::Id>& expressions) {
  std::vector<Bounds> bounds;
  bounds.reserve(expressions.size());
  for (const Program::Id expression : expressions) bounds.push_back(program.bounds(expression));
  return bounds;
}

}  // namespace

TableSink::TableSink(const Program& program, std::vector<Program::Id> expressions)
    : expressions_(std::move(expressions)),
      columns_(expressions_.size()),
      counter_(bounds_of(program, expressions_)) {}

void TableSink::evaluate(const Matches& matches) {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    columns_[i] = &matches.evaluator.column(expressions_[i], matches.lanes);
  }
}

}  // namespace rankwise::detail
