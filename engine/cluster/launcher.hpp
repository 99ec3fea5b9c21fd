#pragma once

#include <cstdint>
#include <optional>

namespace rankwise::detail {

// How this process was started, read from the environment since MPI_Init takes 0.4 s.
struct Launcher {
  enum class Kind : std::uint8_t { none, mpirun, srun };

  Kind kind = Kind::none;
  int rank = 0;
  std::optional<int> ranks = 1;  // not every launcher says
  bool offers_mpi = false;
  bool has_several_commands = false;  // `mpirun A : B`; not every launcher says

  static Launcher detect();
};

std::optional<int> environment_number(const char* name);

}  // namespace rankwise::detail
