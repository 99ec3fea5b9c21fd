#pragma once

#include <optional>
#include <vector>

#include "engine/aggregate/tally.hpp"
#include "engine/plan.hpp"
#include "engine/scan/sink.hpp"

namespace rankwise::detail {

// One thread's part of a search. It remembers what it has handed over, so as not to write out
// objects that those would displace.
class WitnessSink final : public Sink {
 public:
  WitnessSink(const Plan& plan, const Search& search) : plan_(plan), search_(search) {}

  // The tiles that follow are at this position or later.
  void start(const BigInt& position) { lowest_ = position; }
  void evaluate(const Matches& matches) override;
  // Between two calls of take(), tiles must come in order.
  void add(const Matches& matches) override;
  Findings take();

  bool is_full() const override {
    return search_.goal == Search::Goal::first && found_.witnesses.size() == search_.limit;
  }

 private:
  void keep(ObjectView object, BigInt position);

  const Plan& plan_;
  const Search& search_;
  Findings found_;
  const Column* objective_ = nullptr;
  std::vector<Lane> lanes_;
  BigInt lowest_;
  Witness witness_;

  std::optional<std::int64_t> best_;
  std::uint64_t kept_ = 0;  // with the best value, in all
  BigInt highest_kept_ = 0;
};

}  // namespace rankwise::detail
