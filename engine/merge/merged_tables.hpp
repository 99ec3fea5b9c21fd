#pragma once

#include <iosfwd>
#include <memory>
#include <vector>

#include "engine/aggregate/histogram.hpp"
#include "engine/merge/product.hpp"
#include "kernels/methods/merging/path_counts.hpp"

namespace rankwise::detail {

// Computes tables by merging states, one table after another. With none, it finds only the total.
// Any of this may throw CannotMerge.
class MergedTables {
 public:
  MergedTables(const Program& program, std::optional<Program::Id> where,
               std::vector<std::vector<Program::Id>> tables, MergeResources resources);

  bool is_done() const {
    return counters_.size() == products_.size() && counters_.back()->is_done();
  }
  // A short piece of the work.
  void advance();
  const Levels& levels() const { return counters_.back()->levels(); }
  std::uint64_t states_seen() const;

  // Once it is done.
  BigInt total() const;
  Histogram histogram(std::size_t table) const;

  void save(std::ostream& out) const;
  void restore(std::istream& in);

 private:
  void begin_table();

  MergeResources resources_;
  std::vector<Product> products_;
  std::vector<std::unique_ptr<PathCounter>> counters_;
};

}  // namespace rankwise::detail
