#include "engine/cluster/launcher.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <string>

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

namespace {

using Kind = Launcher::Kind;

// An MPI library's own launcher, known by a variable that no scheduler sets.
std::optional<Launcher> mpi_launcher() {
  if (const auto ranks = environment_number("OMPI_COMM_WORLD_SIZE")) {
    return Launcher{.kind = Kind::mpirun,
                    .rank = environment_number("OMPI_COMM_WORLD_RANK").value_or(0),
                    .ranks = ranks,
                    .offers_mpi = true,
                    .has_several_commands = environment_number("OMPI_NUM_APP_CTX") > 1};
  }
  const auto found = [](Kind kind, const char* rank_name, const char* on_node_name,
                        std::optional<int> ranks) -> std::optional<Launcher> {
    const auto rank = environment_number(rank_name);
    const auto on_node = environment_number(on_node_name);
    if (!rank || !on_node) return std::nullopt;
    return Launcher{
        .kind = kind, .rank = *rank, .ranks = ranks, .ranks_on_node = *on_node, .offers_mpi = true};
  };
  // With -pmi-port, Hydra sets neither PMI_RANK nor PMI_SIZE, and PALS need not.
  if (const auto hydra = found(Kind::hydra, "PMI_ID", "MPI_LOCALNRANKS", {})) return hydra;
  const auto ranks = environment_number("PMI_SIZE");
  if (const auto hydra = found(Kind::hydra, "PMI_RANK", "MPI_LOCALNRANKS", ranks)) return hydra;
  return found(Kind::pals, "PALS_RANKID", "PALS_LOCAL_SIZE", {});
}

// The variables through which an MPI library finds its peers, whoever set them. Those that prove
// the most ranks count.
std::optional<Launcher> process_manager() {
  std::optional<Launcher> best;
  for (const std::string_view name : {"PMI_RANK", "PMI_ID", "PALS_RANKID", "PMIX_RANK"}) {
    const auto rank = environment_number(std::string(name).c_str());
    if (!rank) continue;
    const Launcher manager{
        .kind = name == "PALS_RANKID" ? Kind::pals : Kind::other,
        .rank = *rank,
        .ranks = name == "PMI_RANK" ? environment_number("PMI_SIZE") : std::nullopt,
        .offers_mpi = true};
    if (!best || manager.least_ranks() > best->least_ranks()) best = manager;
  }
  return best;
}

// The tasks of `flux run` or `srun`. SLURM_PROCID alone proves nothing: a batch script has it too.
std::optional<Launcher> scheduler_tasks() {
  if (const auto rank = environment_number("FLUX_TASK_RANK")) {
    return Launcher{
        .kind = Kind::flux, .rank = *rank, .ranks = environment_number("FLUX_JOB_SIZE")};
  }
  const auto tasks = environment_number("SLURM_STEP_NUM_TASKS");
  if (!tasks) return std::nullopt;
  return Launcher{
      .kind = Kind::srun, .rank = environment_number("SLURM_PROCID").value_or(0), .ranks = tasks};
}

}  // namespace

// Launchers nest, and a process inherits the variables of all: `mpiexec -n 4` in a shell of
// `srun -n 1` leaves PMIX_RANK=0 on every rank. The innermost one counts. An MPI library's launcher
// runs inside a scheduler's task, though it may also have started Flux itself. A scheduler's single
// task may be such a shell, so it yields to any evidence of several ranks.
Launcher Launcher::detect() {
  std::optional<Launcher> tasks = scheduler_tasks();
  const bool is_flux_job = tasks && tasks->kind == Kind::flux && tasks->ranks > 1;
  if (const std::optional<Launcher> own = mpi_launcher(); own && !is_flux_job) return *own;
  const std::optional<Launcher> manager = process_manager();
  if (!tasks) return manager.value_or(Launcher{});
  if (manager && tasks->ranks == 1 && manager->least_ranks() > 1) return *manager;
  tasks->offers_mpi = manager.has_value();
  return *tasks;
}

int Launcher::least_ranks() const { return ranks.value_or(std::max(rank + 1, ranks_on_node)); }

std::string_view Launcher::name() const {
  switch (kind) {
    case Kind::mpirun: return "Open MPI's mpirun";
    case Kind::hydra: return "MPICH's mpiexec";
    case Kind::pals: return "Cray PALS";
    case Kind::flux: return "flux";
    case Kind::srun: return "srun";
    default: return "the launcher";
  }
}

std::string_view Launcher::mpi_advice() const {
  switch (kind) {
    case Kind::flux: return "'flux run -o pmi=simple' (or pmix, or cray-pals)";
    case Kind::srun: return "'srun --mpi=pmix' (or pmi2, or cray_shasta) or 'mpirun'";
    default: return "that library's own mpirun or mpiexec";
  }
}

std::string_view Launcher::binding_advice() const {
  switch (kind) {
    case Kind::hydra: return "-bind-to none to mpiexec";
    case Kind::pals: return "--cpu-bind none to mpiexec";
    case Kind::flux: return "--cores-per-task to flux run";
    case Kind::srun: return "--cpus-per-task or --cpu-bind=none to srun";
    default: return "--bind-to none to mpirun";
  }
}

}  // namespace rankwise::detail
