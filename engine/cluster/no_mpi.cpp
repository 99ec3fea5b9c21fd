#include "engine/cluster/mpi.hpp"

namespace rankwise::detail {

std::unique_ptr<Mpi> Mpi::start() {
  refuse(
      "this program was built without MPI, so each rank would do the whole job; start one "
      "process, use a job array with --part, or build with -DRANKWISE_MPI=ON");
}

std::string Mpi::library() { return {}; }

}  // namespace rankwise::detail
