#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace rankwise::detail {

// How this process was started, read from the environment since MPI_Init takes 0.4 s.
struct Launcher {
  // `mpirun` is Open MPI's, and `hydra` is the mpiexec of MPICH and of Intel MPI.
  enum class Kind : std::uint8_t { none, mpirun, hydra, pals, flux, srun, other };

  Kind kind = Kind::none;
  int rank = 0;
  std::optional<int> ranks = 1;  // not every launcher says
  int ranks_on_node = 1;         // nor this, which then bounds `ranks` from below
  bool offers_mpi = false;
  bool has_several_commands = false;  // `mpirun A : B`; not every launcher says

  static Launcher detect();

  int least_ranks() const;
  std::string_view name() const;
  // What to type so that its ranks find each other, and so that each may use several cores.
  std::string_view mpi_advice() const;
  std::string_view binding_advice() const;
};

std::optional<int> environment_number(const char* name);

}  // namespace rankwise::detail
