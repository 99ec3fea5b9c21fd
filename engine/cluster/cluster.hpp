#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "engine/cluster/cores.hpp"
#include "engine/cluster/transport.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

class Mpi;

// The processes of one job, and the mail between them. A single process never starts MPI, and
// sends its messages to itself through a queue. No MPI call blocks, since that burns a core and
// misses signals. Only the thread that made it may use it.
class Cluster final : public Transport {
 public:
  // Refuses unless every rank states the same purpose.
  explicit Cluster(const Launcher& launcher = {}, std::string_view purpose = {});
  ~Cluster() override;

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  const CoreShare& cores() const { return cores_; }

  void send(int to, Channel channel, std::string bytes) override;
  std::optional<Mail> poll(Channel channel) override;
  double time() const override;

  // Gives every rank the bytes that `make` returns on rank 0. The others wait for them.
  std::string share(const std::function<std::string()>& make);
  // On rank 0, after its last share(). A rank that waits for another then refuses.
  void end_sharing();

  // Whether rank 0 has called leave().
  bool dismissed();
  // Every rank's last call. The others wait for rank 0, because a launcher kills the whole job when
  // one rank ends badly. If a rank does not answer, the job is aborted with this status.
  void leave(ExitStatus status);

 private:
  static constexpr std::size_t kChannels = 4;
  void discard_mail();

  std::unique_ptr<Mpi> mpi_;
  int rank_ = 0;
  int size_ = 1;
  CoreShare cores_;
  std::array<std::deque<std::string>, kChannels> to_self_;
  bool dismissed_ = false;
};

}  // namespace rankwise::detail
