#include <algorithm>
#include <map>
#include <utility>

#include "engine/verify/evidence.hpp"
#include "engine/verify/walker.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kMostSearchedAgain = 100'000'000;

// A refusal means that the count is out of reach, which the report will say.
template <class Count>
std::optional<BigInt> if_in_reach(const Count& count) {
  try {
    if (count) return count();
  } catch (const Error& error) {
    if (error.status() != ExitStatus::bad_usage) throw;
  }
  return std::nullopt;
}

// A family without ranks counts by searching, on one thread and with no checkpoint. That is worth
// it where it is known to be short, or where nothing else would check the number visited.
bool takes_own_count(const Family& family, const std::optional<BigInt>& independent,
                     const Scope& scope) {
  if (std::ranges::any_of(family.orders, &Order::ranked)) return true;
  if (independent) return *independent <= kMostSearchedAgain;
  return scope.windows == 0 && !family.order().tiles;
}

Sums take_counts(const Walk& walk, const Scope& scope) {
  Sums sums;
  const auto keep = [&](std::string_view name, const std::optional<BigInt>& count) {
    if (count) sums[evidence::folder(walk.index) + std::string(name)] = *count;
  };
  const Family& family = walk.subject->family;
  const std::optional<BigInt> independent = if_in_reach(walk.subject->independent_count);
  keep(evidence::kIndependentCount, independent);
  if (takes_own_count(family, independent, scope))
    keep(evidence::kCount, if_in_reach(family.count));
  return sums;
}

class Verifier {
 public:
  explicit Verifier(std::shared_ptr<const Verification> verification)
      : verification_(std::move(verification)) {}

  std::optional<ShardSums> check(std::uint64_t shard, const std::atomic<bool>& halt) {
    const Walk& walk = verification_->walk_of(shard);
    if (walk.order == nullptr) return ShardSums{.sums = take_counts(walk, verification_->scope())};
    // Each holds tables, so only those of one family are kept.
    if (std::exchange(subject_, walk.subject) != walk.subject) walkers_.clear();
    Walker& walker = walkers_.try_emplace(&walk, walk, verification_->scope().seed).first->second;
    const Walker::Findings findings = walker.check(shard - walk.first_shard, halt);
    if (halt) return std::nullopt;

    const std::string folder = evidence::folder(walk.index, walk.order->name);
    ShardSums result{.visited = findings.visited};
    for (const auto& [name, sum] : findings.sums) result.sums[folder + name] = sum;
    for (const auto& [check, message] : findings.faults) {
      // Only the lowest is ever reported, and a broken kernel may have one in every shard.
      std::uint64_t& lowest = lowest_faults_.try_emplace({&walk, check}, UINT64_MAX).first->second;
      if (shard >= lowest) continue;
      lowest = shard;
      result.sums[folder + evidence::fault(check, shard, message)] = 1;
    }
    return result;
  }

 private:
  std::shared_ptr<const Verification> verification_;
  const Subject* subject_ = nullptr;
  std::map<const Walk*, Walker> walkers_;
  std::map<std::pair<const Walk*, std::string_view>, std::uint64_t> lowest_faults_;
};

}  // namespace

ShardFunction verifier(std::shared_ptr<const Verification> verification) {
  return [state = std::make_shared<Verifier>(std::move(verification))](
             const BigInt& shard, const std::atomic<bool>& halt) {
    return state->check(shard.get_ui(), halt);
  };
}

}  // namespace rankwise::detail
