#pragma once

// Ranks by descent. A Descent stands for a run of consecutive objects, at first the whole family:
//     const BigInt& count() const;     how many
//     BigInt toward(rank or object);   narrows it to the part that holds one of them, and returns
//                                      how many came before that part
//     Object object() const;           once one is left

#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "kernels/base/big.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail::permutations {

template <class Descent>
BigInt rank_by_descent(Descent descent, ObjectView object) {
  BigInt rank = 0;
  while (descent.count() > 1) rank += descent.toward(object);
  return rank;
}

// Serves as both Order::rank and Order::unrank. A job unranks again and again within a window of
// fewer than 2^64 ranks, so this remembers the last run on the way down that was far longer.
template <class Descent>
class DescentRanks {
 public:
  explicit DescentRanks(std::function<Descent()> start) : start_(std::move(start)) {}

  BigInt operator()(ObjectView object) const { return rank_by_descent(*start_, object); }

  Object operator()(const BigInt& rank) const {
    Run run = nearest(rank);
    std::optional<Run> last_long;
    while (run.descent.count() > 1) {
      if (mpz_sizeinbase(run.descent.count().get_mpz_t(), 2) > kLongRunBits) last_long = run;
      run.first += run.descent.toward(BigInt(rank - run.first));
    }
    if (last_long) {
      const std::scoped_lock lock(memory_->mutex);
      memory_->run = std::move(last_long);
    }
    return run.descent.object();
  }

 private:
  static constexpr std::size_t kLongRunBits = 80;

  struct Run {
    BigInt first;
    Descent descent;
  };
  struct Memory {
    std::mutex mutex;
    std::optional<Run> run;
  };

  Run nearest(const BigInt& rank) const {
    const std::scoped_lock lock(memory_->mutex);
    const std::optional<Run>& run = memory_->run;
    if (run && rank >= run->first && rank - run->first < run->descent.count()) return *run;
    return {0, *start_};
  }

  Lazy<Descent> start_;
  std::shared_ptr<Memory> memory_ = std::make_shared<Memory>();
};

}  // namespace rankwise::detail::permutations
