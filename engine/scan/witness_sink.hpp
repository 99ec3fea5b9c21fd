#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "engine/aggregate/tally.hpp"
#include "engine/plan.hpp"
#include "engine/scan/sink.hpp"

namespace rankwise::detail {

// Overwrites all but its key.
void describe_witness(const Plan& plan, const Search& search, ObjectView object, BigInt position,
                      Witness& witness);

// What the threads of one run have found, so that none writes out objects which those would
// displace.
class KeptWitnesses {
 public:
  struct Summary {
    std::optional<std::int64_t> extreme;  // 0 in a search without an objective
    std::uint64_t count = 0;              // that attain it
    BigInt highest = 0;                   // position among those
  };

  void add(const Findings& findings, const Search& search);
  Summary summary();

 private:
  std::mutex mutex_;
  Summary summary_;
};

// One thread's part of a search.
class WitnessSink final : public Sink {
 public:
  WitnessSink(const Plan& plan, const Search& search, KeptWitnesses& kept)
      : plan_(plan), search_(search), kept_(kept) {}

  // The tiles that follow come in order, from this position on.
  void start(const BigInt& position);
  void evaluate(const Matches& matches) override;
  void add(const Matches& matches) override;
  Findings take();

  bool is_full() const override {
    return search_.goal == Search::Goal::first && found_.witnesses.size() == search_.limit;
  }

 private:
  const Plan& plan_;
  const Search& search_;
  KeptWitnesses& kept_;
  Findings found_;
  std::optional<std::int64_t> best_;
  bool is_displaced_ = false;  // whatever only ties with the best

  const Column* objective_ = nullptr;
  std::vector<Lane> lanes_;
  Witness witness_;
};

}  // namespace rankwise::detail
