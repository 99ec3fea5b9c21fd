#include "engine/cluster/launcher.hpp"

#include <charconv>
#include <cstdlib>
#include <cstring>

namespace rankwise::detail {

std::optional<int> environment_number(const char* name) {
  const char* const text = std::getenv(name);
  int number = 0;
  if (text == nullptr ||
      std::from_chars(text, text + std::strlen(text), number).ec != std::errc{}) {
    return std::nullopt;
  }
  return number;
}

Launcher Launcher::detect() {
  if (const auto ranks = environment_number("OMPI_COMM_WORLD_SIZE")) {
    return {Kind::mpirun, environment_number("OMPI_COMM_WORLD_RANK").value_or(0), ranks, true,
            environment_number("OMPI_NUM_APP_CTX") > 1};
  }
  // SLURM_PROCID alone proves nothing: a plain batch script has it too.
  const auto tasks = environment_number("SLURM_STEP_NUM_TASKS");
  const Kind kind = tasks ? Kind::srun : Kind::mpirun;
  if (const auto rank = environment_number("PMIX_RANK")) return {kind, *rank, tasks, true};
  if (const auto rank = environment_number("PMI_RANK")) {
    return {kind, *rank, environment_number("PMI_SIZE"), true};
  }
  if (tasks) return {kind, environment_number("SLURM_PROCID").value_or(0), tasks, false};
  return {};
}

}  // namespace rankwise::detail
