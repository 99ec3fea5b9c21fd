#include "drivers/cli/range/roll_call.hpp"

#include <chrono>
#include <thread>

#include "engine/run/clock.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/signals.hpp"

namespace rankwise::detail {
namespace {

using Channel = Cluster::Channel;

// No report, instruction or input ends like this.
constexpr std::string_view kRollMark = "\nroll call!";

void wait_for_mail() { std::this_thread::sleep_for(std::chrono::milliseconds(1)); }

// What stands before the mark, in the first mail that has one.
std::optional<std::string> skip_to_mark(Cluster& cluster, Channel channel) {
  while (!cluster.dismissed()) {
    const std::optional<Cluster::Mail> mail = cluster.poll(channel);
    if (!mail) {
      wait_for_mail();
    } else if (mail->bytes.ends_with(kRollMark)) {
      return mail->bytes.substr(0, mail->bytes.size() - kRollMark.size());
    }
  }
  return std::nullopt;
}

}  // namespace

bool call_ranks(Cluster& cluster, const std::string& job, double deadline) {
  const auto is_stopped = [&] { return now() > deadline || !stop_signal().empty(); };
  if (is_stopped()) return false;
  for (int rank = 1; rank < cluster.size(); ++rank) {
    cluster.send(rank, Channel::instructions, encode(Instruction{}));
    cluster.send(rank, Channel::inputs, job + std::string(kRollMark));
  }
  while (cluster.poll(Channel::instructions)) {
  }
  for (int absent = cluster.size() - 1;;) {
    const std::optional<Cluster::Mail> mail = cluster.poll(Channel::reports);
    if (!mail) {
      if (absent == 0) break;
      if (is_stopped()) return false;
      wait_for_mail();
    } else if (mail->bytes == kRollMark) {
      --absent;
    } else if (const Report report = decode_report(mail->bytes);
               mail->from != 0 && !report.error.empty() && !report.could_not_seek) {
      throw Error(report.status, fmt::format("on MPI rank {}: {}", mail->from, report.error));
    }
  }
  for (int rank = 1; rank < cluster.size(); ++rank)
    cluster.send(rank, Channel::instructions, std::string(kRollMark));
  return true;
}

std::optional<std::string> answer_call(Cluster& cluster) {
  std::optional<std::string> job = skip_to_mark(cluster, Channel::inputs);
  if (!job) return std::nullopt;
  cluster.send(0, Channel::reports, std::string(kRollMark));
  if (!skip_to_mark(cluster, Channel::instructions)) return std::nullopt;
  return job;
}

}  // namespace rankwise::detail
