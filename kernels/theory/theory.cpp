#include "kernels/theory/theory.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/base/words.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail {
namespace theory {
namespace {

constexpr double kMostLimbSteps = 4e9;
constexpr double kLimbStepsPerCall = 50;
constexpr std::uint64_t kWidestDistribution = 1 << 20;

// In the order of built_in_families().
constexpr Theory (*kTheories[])(const Arguments&) = {
#define RANKWISE_FAMILY(space, name) name,
#include "kernels/base/assertion.hpp"
#include "kernels/families/families.inc"
#undef RANKWISE_FAMILY
};

}  // namespace

Count known_to_be(int count) {
  return [count] { return BigInt(count); };
}

Count out_of_reach() {
  return [] { return std::nullopt; };
}

Count within(bool reach, std::function<BigInt()> count) {
  return reach ? Count(std::move(count)) : out_of_reach();
}

Count within_work(double operations, double bits, std::function<BigInt()> count) {
  return within(operations * (bits / 64 + kLimbStepsPerCall) <= kMostLimbSteps, std::move(count));
}

Count count_choices(Int n, Int k) {
  const double steps = std::max<Int>(std::min(k, n - k), 0);
  return within_work(2 * steps, steps * std::log2(3 * (n + 2) / (steps + 1)),
                     [=] { return choose(n, k); });
}

}  // namespace theory

Theory theory_of(const Family& family) {
  if (!family.built_in) return {};
  RANKWISE_ASSERT(*family.built_in < std::size(theory::kTheories));
  Theory known = theory::kTheories[*family.built_in](family.arguments);
  std::erase_if(known.distributions, [&](const KnownDistribution& distribution) {
    const Statistic& statistic = find_named(family.statistics, distribution.statistic, "statistic");
    return statistic.is_users || !statistic.unavailable.empty() ||
           statistic.bounds.spread() > theory::kWidestDistribution;
  });
  return known;
}

}  // namespace rankwise::detail
