#include "engine/cluster/mpi.hpp"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <list>
#include <map>
#include <sstream>

namespace rankwise::detail {
namespace {

constexpr unsigned kMostStartSeconds = 600;

// MPI_Init waits for ever for a rank that does not call it.
void give_up_starting(int /*signal*/) {
  constexpr std::string_view kMessage =
      "rankwise: some ranks have not started MPI after ten minutes; give every rank the same "
      "program and arguments\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(static_cast<int>(ExitStatus::failed));
}

// MPICH exits inside MPI_Init under a launcher that it cannot talk to, such as Open MPI's.
bool is_starting = false;
void explain_failed_start() {
  if (!is_starting) return;
  std::fprintf(stderr,
               "rankwise: this program's MPI library, %s, could not start; use that library's own "
               "mpirun or mpiexec, or the 'srun --mpi=' that suits it\n",
               Mpi::library().c_str());
}

class World final : public Mpi {
  using Mail = Cluster::Mail;

 public:
  World() {
    const auto usual = std::signal(SIGALRM, give_up_starting);
    alarm(kMostStartSeconds);
    std::atexit(explain_failed_start);
    is_starting = true;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &thread_level_);
    is_starting = false;
    alarm(0);
    std::signal(SIGALRM, usual);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }
  void finish() override { MPI_Finalize(); }
  void abort(int status) override { MPI_Abort(MPI_COMM_WORLD, status); }

  bool allows_threads() const override { return thread_level_ >= MPI_THREAD_FUNNELED; }

  bool all_have(std::uint64_t number) const override {
    std::array<std::uint64_t, 2> common_bits = {number, ~number};
    MPI_Allreduce(MPI_IN_PLACE, common_bits.data(), 2, MPI_UINT64_T, MPI_BAND, MPI_COMM_WORLD);
    return common_bits[0] == ~common_bits[1];
  }

  std::pair<std::vector<CoreSet>, int> neighbours() const override {
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    int size = 0;
    int mine = 0;
    MPI_Comm_size(node, &size);
    MPI_Comm_rank(node, &mine);
    std::vector<CoreSet> all(size);
    const CoreSet own = own_cores();
    MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, node);
    MPI_Comm_free(&node);
    return {all, mine};
  }

  void send(int to, int tag, std::string bytes) override {
    if (bytes.size() > static_cast<std::size_t>(std::numeric_limits<int>::max())) {
      fail("a message between ranks is limited to 2 GB; ask for fewer bins or witnesses");
    }
    Sending& sending = sending_.emplace_back(Sending{std::move(bytes)});
    MPI_Isend(sending.bytes.data(), static_cast<int>(sending.bytes.size()), MPI_BYTE, to, tag,
              MPI_COMM_WORLD, &sending.request);
  }

  std::optional<Mail> poll(int tag) override {
    is_idle();
    int found = 0;
    MPI_Status status;
    // Open MPI looks for new messages only after a probe has failed.
    for (int tries = 0; tries < 2 && found == 0; ++tries) {
      MPI_Iprobe(MPI_ANY_SOURCE, tag, MPI_COMM_WORLD, &found, &status);
    }
    if (found != 0) {
      int size = 0;
      MPI_Get_count(&status, MPI_BYTE, &size);
      auto& arrival =
          arriving_[tag].emplace_back(Arriving{{status.MPI_SOURCE, std::string(size, 0)}});
      MPI_Irecv(arrival.mail.bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, tag, MPI_COMM_WORLD,
                &arrival.request);
    }
    if (arriving_[tag].empty() || !is_done(arriving_[tag].front().request)) return std::nullopt;
    Mail mail = std::move(arriving_[tag].front().mail);
    arriving_[tag].pop_front();
    return mail;
  }

  bool is_idle() override {
    sending_.remove_if([](Sending& sending) { return is_done(sending.request); });
    // MPI_Finalize wants every receive complete too.
    return sending_.empty() && std::ranges::all_of(arriving_, [](auto& of_tag) {
             return std::ranges::all_of(of_tag.second,
                                        [](Arriving& one) { return is_done(one.request); });
           });
  }

 private:
  struct Sending {
    std::string bytes;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  struct Arriving {
    Mail mail;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  static bool is_done(MPI_Request& request) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  }

  int thread_level_ = MPI_THREAD_SINGLE;
  int rank_ = 0;
  int size_ = 1;
  std::list<Sending> sending_;
  std::map<int, std::list<Arriving>> arriving_;  // by tag
};

}  // namespace

std::unique_ptr<Mpi> Mpi::start() { return std::make_unique<World>(); }

std::string Mpi::library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  const std::string all = text.data();
  std::istringstream words(all.substr(0, all.find_first_of(",\n")));
  std::string name;
  for (std::string word; words >> word;) name += name.empty() ? word : " " + word;
  return name;
}

}  // namespace rankwise::detail
