#include "engine/cluster/cluster.hpp"

#include <chrono>
#include <cstdlib>
#include <thread>
#include <utility>
#include <vector>

#include "engine/cluster/mpi.hpp"
#include "engine/run/clock.hpp"

namespace rankwise::detail {
namespace {

// How long rank 0 waits for the others before it aborts the job. srun reports any abort as a kill,
// even one with the status 0, so a finished job waits far longer.
constexpr double kFarewellSeconds = 3;
constexpr double kFinishedFarewellSeconds = 120;
// Follows each input, so that empty mail can mean that no more will come.
constexpr char kInputMark = '.';

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

std::string repetition_text(const Launcher& launcher, std::string_view cause) {
  return fmt::format(
      "{} started {}{} ranks, but {}, so each would do the whole job; use {}, or a job array with "
      "--part",
      launcher.name(), launcher.ranks ? "" : "at least ", launcher.least_ranks(), cause,
      launcher.mpi_advice());
}

std::unique_ptr<Mpi> start_mpi(const Launcher& launcher) {
  if (!launcher.offers_mpi) refuse("{}", repetition_text(launcher, "without MPI"));
  if (launcher.kind == Launcher::Kind::hydra) {
    // In a shell of srun it would not start alone, but abort and blame Slurm.
    if (const std::string library = Mpi::library();
        library.starts_with("Open MPI") && launcher.least_ranks() > 1) {
      refuse("{}", repetition_text(launcher, "this program was built with " + library));
    }
    // Such a shell's own, which MPICH would prefer to its launcher's.
    for (const char* const name : {"PMIX_RANK", "PMIX_NAMESPACE"}) unsetenv(name);
  }
  return Mpi::start();
}

// Why these ranks cannot work together. Every rank finds the same, so none is left waiting.
std::optional<std::string> obstacle(const Mpi& mpi, const Launcher& launcher,
                                    std::string_view purpose) {
  const bool fits =
      launcher.ranks ? mpi.size() == *launcher.ranks : mpi.size() >= launcher.least_ranks();
  if (!mpi.all_have(fits ? 1 : 0) || !fits) {
    return repetition_text(launcher, fmt::format("this program's MPI library, {}, sees {}",
                                                 Mpi::library(), mpi.size()));
  }
  if (!mpi.all_have(mpi.allows_threads() ? 1 : 0) || !mpi.allows_threads()) {
    return "the MPI library allows no threads (MPI_THREAD_FUNNELED); use one that does, or a job "
           "array with --part";
  }
  if (!mpi.all_have(std::hash<std::string_view>()(purpose))) {
    return "the ranks were given different commands; give every rank the same arguments, or use a "
           "job array with --part";
  }
  return std::nullopt;
}

}  // namespace

Cluster::Cluster(const Launcher& launcher, std::string_view purpose) {
  std::vector<CoreSet> neighbours = {own_cores()};
  int mine = 0;
  if (launcher.ranks != 1) {
    mpi_ = start_mpi(launcher);
    rank_ = mpi_->rank();
    size_ = mpi_->size();
    if (const std::optional<std::string> why = obstacle(*mpi_, launcher, purpose)) {
      mpi_->finish();
      refuse("{}", *why);
    }
    std::tie(neighbours, mine) = mpi_->neighbours();
  }
  cores_ = share_cores(Node::inspect(), neighbours, mine, launcher.kind);
}

Cluster::~Cluster() = default;

double Cluster::time() const { return now(); }

void Cluster::send(int to, Channel channel, std::string bytes) {
  if (to == rank_) {
    to_self_.at(static_cast<std::size_t>(channel)).push_back(std::move(bytes));
  } else {
    mpi_->send(to, static_cast<int>(channel), std::move(bytes));
  }
}

std::optional<Cluster::Mail> Cluster::poll(Channel channel) {
  if (auto& queue = to_self_.at(static_cast<std::size_t>(channel)); !queue.empty()) {
    Mail mail{rank_, std::move(queue.front())};
    queue.pop_front();
    return mail;
  }
  const bool only_from_self = rank_ == 0 && channel == Channel::instructions;
  return mpi_ && !only_from_self ? mpi_->poll(static_cast<int>(channel)) : std::nullopt;
}

std::string Cluster::share(const std::function<std::string()>& make) {
  if (rank_ == 0) {
    std::string bytes = make();
    for (int other = 1; other < size_; ++other) send(other, Channel::inputs, bytes + kInputMark);
    return bytes;
  }
  for (; !dismissed(); pause_briefly()) {
    std::optional<Mail> mail = poll(Channel::inputs);
    if (!mail) continue;
    if (mail->bytes.empty()) {
      refuse("it needs an input that rank 0 does not; give every rank the same arguments");
    }
    mail->bytes.pop_back();
    return std::move(mail->bytes);
  }
  fail("rank 0 ended before it had read the input");
}

void Cluster::end_sharing() {
  for (int other = 1; other < size_; ++other) send(other, Channel::inputs, {});
}

bool Cluster::dismissed() {
  dismissed_ = dismissed_ || (rank_ != 0 && poll(Channel::farewells));
  return dismissed_;
}

void Cluster::discard_mail() {
  while (poll(rank_ == 0 ? Channel::reports : Channel::instructions) || poll(Channel::inputs)) {
  }
}

void Cluster::leave(ExitStatus status) {
  if (!mpi_) return;
  if (rank_ == 0) {
    for (int other = 1; other < size_; ++other) send(other, Channel::farewells, {});
    const double patience =
        status == ExitStatus::finished ? kFinishedFarewellSeconds : kFarewellSeconds;
    double last_heard = now();
    for (int waiting = size_ - 1; waiting > 0;) {
      discard_mail();
      if (poll(Channel::farewells)) {
        --waiting;
        last_heard = now();
      } else {
        if (now() - last_heard > patience) mpi_->abort(static_cast<int>(status));
        pause_briefly();
      }
    }
  } else {
    for (; !dismissed() || !mpi_->is_idle(); pause_briefly()) discard_mail();
    discard_mail();
    send(0, Channel::farewells, {});
  }
  while (!mpi_->is_idle()) pause_briefly();
  mpi_->finish();
  mpi_.reset();
}

}  // namespace rankwise::detail
