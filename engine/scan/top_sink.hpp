#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <queue>
#include <vector>

#include <utility>
#include "engine/aggregate/tally.hpp"
#include "engine/plan.hpp"
#include "engine/scan/sink.hpp"

namespace rankwise::detail {

// The bar of `--top`, which the threads of one run raise together.
class Leaders {
 public:
  // No position may come twice.
  void add(Bar entry, std::size_t wanted);
  // From other ranks, or an earlier run.
  void raise(const Bar& bar);
  // Nothing, unless it has changed since that version.
  std::optional<Bar> bar_after(std::uint64_t& version);

 private:
  void raise_under_lock(const Bar& bar);

  std::mutex mutex_;
  std::priority_queue<Bar> best_;
  std::optional<Bar> bar_;
  std::atomic<std::uint64_t> version_ = 0;
};

// One thread's part of a search for the best K.
class TopSink final : public Sink {
 public:
  TopSink(const Plan& plan, const Search& search, Program::Id objective, Leaders& leaders)
      : plan_(plan), search_(search), objective_(objective), leaders_(leaders) {}

  // The tiles that follow come in order, from this position on.
  void start(const BigInt& position);
  void evaluate(const Matches& matches) override {
    values_ = &matches.evaluator.column(objective_, matches.lanes);
  }
  void add(const Matches& matches) override;
  Findings take() { return std::exchange(found_, {}); }

  // No object still to come can be among the best with a key above this.
  const std::int64_t& worst_key() const { return worst_key_; }

 private:
  void follow_bar(bool has_moved);

  const Plan& plan_;
  const Search& search_;
  Program::Id objective_;
  Leaders& leaders_;
  Findings found_;

  std::optional<Bar> bar_;
  std::uint64_t version_ = 0;
  BigInt passed_;  // all objects still to come lie after it
  std::int64_t worst_key_ = INT64_MAX;

  const Column* values_ = nullptr;
  std::vector<Lane> lanes_;
  Witness witness_;
};

}  // namespace rankwise::detail
