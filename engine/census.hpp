#pragma once

// The job of `count`: the tables that `stats` would give, by the quickest way. It merges states if
// it can. Since nothing tells in advance how many there will be, it gives a visit a short trial
// whenever the time spent has doubled, and lets the visit finish if that is clearly sooner.

#include <optional>
#include <string>

#include "engine/query.hpp"

namespace rankwise::detail {

class MergedTables;

class Census {
 public:
  // The job's `within` counts as one more filter. Without pruning, it visits every object.
  explicit Census(const Query::Description& description, Observer observer = {});

  // A visit's result is that of the `stats` job. It notes which way it took, and why.
  Query::Answer run(const Query::Settings& settings) const;

 private:
  Result blank_result() const;
  Query::Answer merge(MergedTables& tables, const Query::Settings& settings) const;
  Query::Answer visit(Query::Settings settings, const std::string& cause, bool has_merged) const;
  std::optional<Query::Answer> try_visit(const Query::Settings& settings, double seconds) const;

  Observer observer_;
  Allowance allowance_;
  bool merges_;
  Query visit_;
};

}  // namespace rankwise::detail
