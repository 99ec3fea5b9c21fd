#pragma once

// A simulation of a large cluster. The Coordinator, its Scheduler and every Worker are the real
// ones, and exchange their real messages. Only the clock, the network and the threads are modelled.

#include <algorithm>
#include <cmath>
#include <deque>
#include <queue>
#include <random>
#include <vector>

#include <numeric>
#include <utility>
#include "bench/cost_model.hpp"
#include "engine/run/coordinator.hpp"
#include "engine/run/worker.hpp"

namespace rankwise::detail {

struct ClusterModel {
  int workers = 10'000;
  double job_seconds = 600;  // if every worker were always busy
  CostModel::Shape shape = CostModel::Shape::even;
  double delay_seconds = 0.006;   // each way: the network, and the receiver's sleep between polls
  double report_seconds = 20e-6;  // of the coordinator, which takes reports one at a time
};

struct Simulated {
  double efficiency = 0;
  std::size_t reports = 0;
  std::size_t most_coverage_pieces = 0;
  bool covered_exactly = false;
};

// Works through its positions in order, at a speed that varies by a fifth from lease to lease.
class ModelCrew final : public Workforce {
 public:
  ModelCrew(const CostModel& cost, double speed, const double& time, std::uint32_t seed)
      : cost_(cost), usual_speed_(speed), time_(time), random_(seed) {}

  void add(const Lease& lease) override {
    catch_up();
    held_.add(lease.positions);
    lease_seconds_ = lease.seconds;
    speed_ = usual_speed_ * (0.8 + 0.4 * std::generate_canonical<double, 16>(random_));
  }
  IntervalSet withdraw(const BigInt& kept) override {
    IntervalSet front;
    if (kept > 0) front.add(held_.take_round_front(kept));
    return std::exchange(held_, std::move(front));
  }
  void halt() override { held_ = {}; }
  Status supervise() override {
    catch_up();
    return {.unclaimed = held_.size(),
            .has_free_thread = held_.empty(),
            .idle = held_.empty(),
            .finished = finished_,
            .busy_seconds = busy_seconds_,
            .has_tally = !done_.empty()};
  }
  Tally take() override {
    const BigInt objects = done_.size();
    return {.coverage = std::exchange(done_, {}), .visited = objects};
  }

  // A real worker looks every few milliseconds. The simulation looks less often, which can only
  // hurt.
  std::optional<double> seconds_to_next_look() const {
    if (held_.empty()) return std::nullopt;
    double work = 0;
    for (const Interval& interval : held_.intervals()) work += cost_.of(interval);
    return std::clamp(work / speed_, kPollSeconds, std::max(kPollSeconds, lease_seconds_ / 6));
  }

 private:
  static constexpr double kPollSeconds = 0.005;
  static constexpr double kLeastSeconds = 1e-6;

  void catch_up() {
    unspent_ += time_ - std::exchange(caught_up_at_, time_);
    while (!held_.empty()) {
      const Interval front = held_.intervals().front();
      const BigInt reach = std::min(front.to, cost_.reach(front.from, unspent_ * speed_));
      if (reach == front.from) return;
      const Interval done = held_.take_front(reach - front.from);
      const double spent = std::max(kLeastSeconds, cost_.of(done) / speed_);
      unspent_ = std::max(0.0, unspent_ - spent);
      busy_seconds_ += spent;
      finished_ += done.size();
      done_.add(done);
      if (done != front) return;
    }
    unspent_ = 0;
  }

  const CostModel& cost_;
  double usual_speed_;
  const double& time_;
  std::minstd_rand random_;
  double speed_ = 1;
  double lease_seconds_ = 0;
  double caught_up_at_ = 0;
  double unspent_ = 0;  // seconds that have not yet finished a position
  IntervalSet held_;
  IntervalSet done_;
  BigInt finished_;
  double busy_seconds_ = 0;
};

class ClusterSimulation {
 public:
  explicit ClusterSimulation(const ClusterModel& model)
      : model_(model),
        cost_(model.shape),
        result_{.job = {},
                .total = cost_.positions(),
                .window = {0, cost_.positions()},
                .whole = {},
                .tally = {}} {
    // The fastest worker is ten times as fast as the slowest.
    std::mt19937 random(1978);
    std::vector<double> speeds(model.workers);
    for (double& speed : speeds) speed = std::pow(10, std::generate_canonical<double, 32>(random));
    const double all = std::accumulate(speeds.begin(), speeds.end(), 0.0) * model.job_seconds;
    for (const double speed : speeds)
      nodes_.emplace_back(*this, static_cast<int>(nodes_.size()), speed / all, random());
    result_.runs.emplace_back();
  }

  Simulated run() {
    Hub hub(*this);
    Coordinator coordinator(result_, options_, hub);
    Simulated outcome;
    while (!events_.empty() && !result_.complete()) {
      Event event = events_.top();
      events_.pop();
      time_ = event.time;
      if (event.to != kHub) {
        nodes_[event.to].act(event);
        continue;
      }
      hub.time_ = std::max(hub.time_, time_);
      hub.mail_ = {.from = event.from, .bytes = std::move(event.bytes)};
      coordinator.step();
      ++outcome.reports;
      outcome.most_coverage_pieces =
          std::max(outcome.most_coverage_pieces, result_.tally.coverage.pieces());
    }
    outcome.efficiency = model_.job_seconds / hub.time_;
    outcome.covered_exactly = result_.complete() && !coordinator.outcome().error;
    return outcome;
  }

 private:
  static constexpr int kHub = -1;

  // A message or, with no bytes, a look at the crew.
  struct Event {
    double time;
    std::size_t number;
    int from;
    int to;
    std::string bytes;
    bool operator<(const Event& other) const {
      return std::pair(time, number) > std::pair(other.time, other.number);
    }
  };

  void post(double time, int from, int to, std::string bytes) {
    events_.push(
        {.time = time, .number = ++posted_, .from = from, .to = to, .bytes = std::move(bytes)});
  }

  // The coordinator's end. Its clock runs on while it takes a report.
  struct Hub final : Transport {
    explicit Hub(ClusterSimulation& world) : world_(world) {}
    int rank() const override { return 0; }
    int size() const override { return world_.model_.workers; }
    double time() const override { return time_; }
    void send(int to, Channel, std::string bytes) override {
      world_.post(time_ + world_.model_.delay_seconds, kHub, to, std::move(bytes));
    }
    std::optional<Mail> poll(Channel) override {
      time_ += world_.model_.report_seconds;
      return std::exchange(mail_, std::nullopt);
    }

    ClusterSimulation& world_;
    double time_ = 0;
    std::optional<Mail> mail_;
  };

  class Node final : public Transport {
   public:
    Node(ClusterSimulation& world, int rank, double speed, std::uint32_t seed)
        : world_(world),
          rank_(rank),
          crew_(world.cost_, speed, world.time_, seed),
          worker_(world.result_.job, world.options_, *this, crew_) {}

    int rank() const override { return rank_; }
    int size() const override { return world_.model_.workers; }
    double time() const override { return world_.time_; }
    void send(int, Channel, std::string bytes) override {
      world_.post(time() + world_.model_.delay_seconds, rank_, kHub, std::move(bytes));
    }
    std::optional<Mail> poll(Channel) override { return std::exchange(mail_, std::nullopt); }

    void act(Event& event) {
      if (event.bytes.empty() && event.number != latest_look_) return;
      if (!event.bytes.empty()) mail_ = {.from = 0, .bytes = std::move(event.bytes)};
      worker_.step();
      world_.post(time() + crew_.seconds_to_next_look().value_or(kIdleSeconds), rank_, rank_, {});
      latest_look_ = world_.posted_;
    }

   private:
    static constexpr double kIdleSeconds = 30;

    ClusterSimulation& world_;
    int rank_;
    std::optional<Mail> mail_;
    std::size_t latest_look_ = 0;
    ModelCrew crew_;
    Worker worker_;
  };

  ClusterModel model_;
  CostModel cost_;
  Result result_;
  RunOptions options_;
  double time_ = 0;
  std::priority_queue<Event> events_;
  std::size_t posted_ = 0;
  std::deque<Node> nodes_;
};

}  // namespace rankwise::detail
