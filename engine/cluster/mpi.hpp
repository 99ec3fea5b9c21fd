#pragma once

// The little of MPI that a cluster needs. A build without MPI has no_mpi.cpp in place of mpi.cpp.

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "engine/cluster/cluster.hpp"

namespace rankwise::detail {

class Mpi {
 public:
  // Refuses if this build has no MPI. Ends the process if the other ranks never come.
  static std::unique_ptr<Mpi> start();
  // Such as "Open MPI v4.1.4". It needs no start.
  static std::string library();
  virtual ~Mpi() = default;

  virtual int rank() const = 0;
  virtual int size() const = 0;
  virtual bool allows_threads() const = 0;
  // Whether every rank gives this number.
  virtual bool all_have(std::uint64_t number) const = 0;
  // The cores of each rank on this node, and this rank's place among them.
  virtual std::pair<std::vector<CoreSet>, int> neighbours() const = 0;

  virtual void send(int to, int tag, std::string bytes) = 0;
  virtual std::optional<Cluster::Mail> poll(int tag) = 0;
  virtual bool is_idle() = 0;

  virtual void finish() = 0;
  virtual void abort(int status) = 0;
};

}  // namespace rankwise::detail
