#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::dyck {
namespace {

using BitsSoFar = LeadingOnes::State;

// The j-th 1 from the end has at least 2 j - 1 bits after it.
BoundsMaker major_index_bounds(const LeadingOnes& rule) {
  return sum_over(
      rule,
      [](const BitsSoFar& before, Symbol bit) {
        return bit == 1 && before.fall > 0 ? before.at : 0;
      },
      [n = rule.ones](const BitsSoFar& so_far) {
        return Bounds{so_far.ones > 0 && so_far.fall > 0 ? so_far.at : 0,
                      so_far.ones * (2 * n - so_far.ones - 1)};
      });
}

BoundsMaker dinv_bounds(const LeadingOnes& rule) {
  const std::int64_t n = rule.ones;
  return sum_over(
      rule,
      [n, levels = PathTally()](const BitsSoFar& before, Symbol bit) mutable -> std::int64_t {
        if (bit == 0) return 0;
        const std::int64_t same = levels.put(n - before.ones, before.level) - 1;
        return same + levels.count(before.level + 1);
      },
      [n](const BitsSoFar& so_far) {
        return Bounds{0, pairs_among(n) - pairs_among(n - so_far.ones)};
      });
}

// From the m-th 1, the bounce path goes to c, the number of 0s before it. So the bounce of the
// first m pairs is b[m] = c + b[c], which never falls as m grows.
BoundsMaker bounce_bounds(Symbol n) {
  return each_thread([n, opened = std::vector<std::int64_t>(1),
                      bounce = std::vector<std::int64_t>(1)](const Prefix& prefix) mutable {
    const ObjectView word = prefix.path;
    if (word.empty()) return Bounds{0, pairs_among(n)};
    const std::int64_t m = opened[word.size() - 1] + word.back();
    grown_to(opened, word.size()) = m;
    const std::int64_t closed = std::ssize(word) - m;
    const std::int64_t next = closed + bounce[closed];
    if (word.back() == 1) grown_to(bounce, m) = next;
    return Bounds{m < n ? next : bounce[m], bounce[m] + pairs_among(n) - pairs_among(m)};
  });
}

Bounds last_run_bounds(const BitsSoFar& so_far) {
  if (so_far.ones > 0) return {1, so_far.zeros};
  const std::int64_t run = so_far.at == 0 ? 0 : so_far.fall + so_far.zeros;
  return {run, run};
}

}  // namespace

BoundsMaker LeadingOnes::height() const {
  return maximum_over(
      *this, [base = floor](const State& before, Symbol bit) { return before.level + bit - base; },
      [base = floor](const State& so_far) {
        const std::int64_t top = so_far.level + so_far.ones - base;
        return Bounds{top - so_far.zeros, top};
      });
}

BoundsMaker LeadingOnes::peaks() const {
  return sum_over(
      *this, [](const State& before, Symbol bit) { return one_if(bit == 0 && before.fall == 0); },
      [](const State& so_far) {
        const bool is_rising = so_far.fall == 0;
        return Bounds{one_if(so_far.zeros > (is_rising ? 0 : so_far.level)),
                      std::min(so_far.zeros, so_far.ones + one_if(is_rising))};
      });
}

BoundsMaker LeadingOnes::returns() const {
  return sum_over(
      *this,
      [base = floor](const State& before, Symbol bit) {
        return one_if(bit == 1 && before.level == base);
      },
      [base = floor](const State& so_far) {
        return Bounds{one_if(so_far.level == base && so_far.ones > 0), so_far.ones};
      });
}

BoundsMaker LeadingOnes::area() const {
  return sum_over(
      *this, [](const State& before, Symbol bit) { return bit * before.level; },
      [base = floor](const State& so_far) {
        return Bounds{so_far.at == 0 ? 0 : so_far.ones * base,
                      so_far.ones * so_far.level + pairs_among(so_far.ones)};
      });
}

Family with_prefixes(Symbol n, Family family) {
  const LeadingOnes rule{.ones = n, .zeros = n};
  append_by(family.orders.front(), rule);
  std::vector<Statistic>& all = family.statistics;
  bound_on_prefixes(all, "area", rule.area());
  bound_on_prefixes(all, "height", rule.height());
  bound_on_prefixes(all, "peaks", rule.peaks());
  bound_on_prefixes(all, "returns", rule.returns());
  bound_on_prefixes(all, "major_index", major_index_bounds(rule));
  bound_on_prefixes(all, "dinv", dinv_bounds(rule));
  bound_on_prefixes(all, "bounce", bounce_bounds(n));
  bound_on_prefixes(all, "last_run", bounds_by_state(rule, last_run_bounds));
  return family;
}

}  // namespace rankwise::detail::dyck
