#pragma once

// The job of `classes`: which objects share a key. Its positions are slices of the keys' hashes;
// see KeyStore. A pass is one whole run of a query on this process's threads, and settles as many
// slices as fit in memory. Parts, MPI ranks and checkpoints divide the slices, and not the objects.

#include <optional>

#include "engine/classes/passes.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

class Classification {
 public:
  // The job's search has the keys as its groups, and the number of classes to list as its limit.
  explicit Classification(Query::Description description, Observer observer = {});

  // As Query::run.
  std::optional<Query::Answer> run(const Query::Settings& settings, Cluster& cluster);

 private:
  Result blank_result() const;
  void assist(const Query::Settings& settings, Cluster& cluster);

  Observer observer_;
  Slice part_;
  Slice ranks_;
  ClassPasses passes_;
};

}  // namespace rankwise::detail
