// Run as `mpirun -np 2 build/bench_scaling`. Measures what one report costs the coordinator over
// real MPI, then simulates large clusters at that cost.

#include <fmt/format.h>

#include <ctime>
#include <numeric>

#include "bench/cluster_model.hpp"
#include "engine/cluster/cluster.hpp"
#include "engine/run/messages.hpp"

namespace rankwise::detail {
namespace {

constexpr int kReports = 20'000;
constexpr int kInFlight = 16;
constexpr std::size_t kBins = 400;  // as in the area of Dyck words of 28 pairs
using enum Cluster::Channel;

void send_reports(Cluster& cluster) {
  Report report{.tally = Tally{.histograms = {{1, std::vector<std::int64_t>(kBins),
                                               std::vector<std::uint64_t>(kBins, 1)}}}};
  Tally& tally = report.tally.value();
  std::iota(tally.histograms[0].values.begin(), tally.histograms[0].values.end(), 0);
  for (int sent = 0, answered = 0; answered < kReports;) {
    if (sent < kReports && sent - answered < kInFlight) {
      // Apart from each other, so that the coverage grows as large as on a cluster.
      tally.coverage = IntervalSet({2 * sent, 2 * sent + 1});
      cluster.send(0, reports, encode(report));
      ++sent;
    }
    if (cluster.poll(instructions)) ++answered;
  }
}

double seconds_for_report(Cluster& cluster) {
  const Job job{.command = "stats", .by = {"area"}};
  Tally tally = Tally::empty(job);
  Scheduler scheduler(IntervalSet({0, BigInt(1) << 63}), 2, 1, 1);
  const std::clock_t started = std::clock();
  for (int received = 0; received < kReports;) {
    if (const auto mail = cluster.poll(reports)) {
      tally.merge(decode_report(mail->bytes).tally.value(), job);
      cluster.send(1, instructions, encode(Instruction{scheduler.lease(1e9, 1)}));
      ++received;
    }
  }
  return static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC / kReports;
}

void print_simulations(double report_seconds) {
  using enum CostModel::Shape;
  fmt::print("cost\tworkers\treport_us\tefficiency\treports\tmost_coverage_intervals\n");
  for (const auto& [name, shape] :
       {std::pair("even", even), {"cliff", cliff}, {"lopsided", lopsided}}) {
    for (const int workers : {100, 10'000}) {
      const Simulated run =
          ClusterSimulation({.workers = workers, .shape = shape, .report_seconds = report_seconds})
              .run();
      fmt::print("{}\t{}\t{:.1f}\t{:.2f}%\t{}\t{}\n", name, workers, 1e6 * report_seconds,
                 100 * run.efficiency, run.reports, run.most_coverage_pieces);
    }
  }
}

void measure() {
  Cluster cluster(Launcher::detect());
  if (cluster.size() != 2) refuse("run this on two ranks: mpirun -np 2 bench_scaling");
  if (cluster.rank() == 0) {
    print_simulations(seconds_for_report(cluster));
  } else {
    send_reports(cluster);
  }
  cluster.leave(ExitStatus::finished);
}

}  // namespace
}  // namespace rankwise::detail

int main() try { rankwise::detail::measure(); } catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
