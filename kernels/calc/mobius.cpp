// The Möbius function is the inverse of the zeta matrix, which a triangular numbering makes upper
// triangular with ones on its diagonal.
//
// So mu(a, a) = 1, and mu(a, b) is minus the sum of mu(a, c) over a <= c < b. In the chain a < b <
// c, the row of a is 1, -1, 0. The zeta matrix is kept as bits, and its inverse is made a row at a
// time.

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <queue>
#include <rankwise/algebra.hpp>

#include "kernels/base/words.hpp"

namespace rankwise::calc {
namespace posets {
namespace {

constexpr std::size_t kMostElements = 100'000;
constexpr std::size_t kLongestCycleShown = 20;
constexpr std::size_t kAbsent = SIZE_MAX;

using Elements = std::vector<std::size_t>;
using Successors = std::vector<Elements>;

void require_element(const Poset& poset, std::size_t element) {
  if (element >= poset.names.size()) {
    throw Error(fmt::format("there is no element {}; the poset has {}, numbered from 0", element,
                            poset.names.size()));
  }
}

Successors successors_in(const Poset& poset) {
  Successors above(poset.names.size());
  for (const auto& [lower, upper] : poset.relations) {
    require_element(poset, std::max(lower, upper));
    if (lower != upper) above[lower].push_back(upper);
  }
  return above;
}

// Each element that still waits has another below it, so a walk down comes round.
[[noreturn]] void refuse_cycle(const Poset& poset, const Elements& waits_for) {
  Elements below(waits_for.size());
  std::size_t start = 0;
  for (const auto& [lower, upper] : poset.relations) {
    if (lower != upper && waits_for[lower] > 0) below[start = upper] = lower;
  }
  for (std::size_t i = 0; i < below.size(); ++i) start = below[start];
  Elements cycle = {start};
  while (below[cycle.back()] != start) cycle.push_back(below[cycle.back()]);
  std::ranges::reverse(cycle);
  std::ranges::rotate(cycle, std::ranges::min_element(cycle));
  std::string text;
  for (std::size_t i = 0; i < std::min(cycle.size(), kLongestCycleShown); ++i) {
    text += detail::quote(poset.names[cycle[i]]) + " < ";
  }
  if (cycle.size() > kLongestCycleShown) text += "... < ";
  throw Error(fmt::format("the relations have a cycle, {}{}; remove one of them", text,
                          detail::quote(poset.names[cycle.front()])));
}

// Of some elements in triangular order, which must include all that lie between two of them.
class ZetaMatrix {
 public:
  ZetaMatrix(Successors above, const Elements& elements)
      : rows_(elements.size()), words_((elements.size() + 63) / 64) {
    if (elements.size() > kMostElements) {
      throw Error(fmt::format("{} elements are too many; ask for an interval of at most {}",
                              elements.size(), kMostElements));
    }
    renumber(above, elements);
    for (std::size_t a = elements.size(); a-- > 0;) {
      std::vector<std::uint64_t>& row = rows_[a];
      row.resize(words_ - a / 64);
      row.front() = std::uint64_t{1} << a % 64;
      for (const std::size_t b : above[elements[a]]) {
        std::uint64_t* const from_b = &row[b / 64 - a / 64];
        if ((*from_b >> b % 64 & 1) != 0) continue;  // no cover
        for (std::size_t i = 0; i < rows_[b].size(); ++i) from_b[i] |= rows_[b][i];
      }
    }
    small_sums_.resize(elements.size());
    large_sums_.resize(elements.size());
  }

  // Forward substitution: each nonzero mu(a, b) is added to the sums of all above b. The sums are
  // left at 0 for the next row.
  void invert_row(std::size_t a, const std::function<void(std::size_t, const mpz_class&)>& visit) {
    mpz_class mu;
    for_each_from(a, [&](std::size_t b) {
      if (b != a && small_sums_[b] == 0 && large_sums_[b] == 0) return;
      mu = (b == a ? 1 : 0) - small_sums_[b] - large_sums_[b];
      if (mu != 0) visit(b, mu);
      if (!mu.fits_sint_p()) {
        for_each_from(b, [&](std::size_t c) { large_sums_[c] += mu; });
      } else if (const std::int64_t small = mu.get_si(); small != 0) {
        for_each_from(b, [&](std::size_t c) { small_sums_[c] += small; });
      }
      small_sums_[b] = 0;
      large_sums_[b] = 0;
    });
  }

 private:
  // In place. Drops the elements that have no number.
  static void renumber(Successors& above, const Elements& elements) {
    Elements number(above.size(), kAbsent);
    for (std::size_t i = 0; i < elements.size(); ++i) number[elements[i]] = i;
    for (Elements& list : above) {
      for (std::size_t& element : list) element = number[element];
      std::erase(list, kAbsent);
      std::ranges::sort(list);
    }
  }

  template <class Visit>
  void for_each_from(std::size_t a, Visit visit) const {
    std::size_t first = a / 64 * 64;
    for (std::uint64_t bits : rows_[a]) {
      for (; bits != 0; bits &= bits - 1) visit(first + std::countr_zero(bits));
      first += 64;
    }
  }

  std::vector<std::vector<std::uint64_t>> rows_;  // each from the word of its diagonal on
  std::size_t words_;
  std::vector<std::int64_t> small_sums_;  // of at most kMostElements ints, so they cannot overflow
  std::vector<mpz_class> large_sums_;
};

}  // namespace
}  // namespace posets

std::vector<std::size_t> triangular_numbering(const Poset& poset) {
  const posets::Successors above = posets::successors_in(poset);
  posets::Elements waits_for(above.size());
  for (const auto& [lower, upper] : poset.relations) waits_for[upper] += lower != upper ? 1 : 0;
  std::priority_queue<std::size_t, posets::Elements, std::greater<>> ready;
  for (std::size_t element = 0; element < above.size(); ++element) {
    if (waits_for[element] == 0) ready.push(element);
  }
  posets::Elements order;
  while (!ready.empty()) {
    order.push_back(ready.top());
    ready.pop();
    for (const std::size_t upper : above[order.back()]) {
      if (--waits_for[upper] == 0) ready.push(upper);
    }
  }
  if (order.size() < above.size()) posets::refuse_cycle(poset, waits_for);
  return order;
}

mpz_class mobius(const Poset& poset, std::size_t lower, std::size_t upper) {
  posets::require_element(poset, std::max(lower, upper));
  posets::Elements interval = triangular_numbering(poset);
  posets::Successors above = posets::successors_in(poset);
  std::vector<bool> from_lower(above.size());
  std::vector<bool> to_upper(above.size());
  from_lower[lower] = true;
  to_upper[upper] = true;
  for (const std::size_t a : interval) {
    for (const std::size_t b : above[a]) from_lower[b] = from_lower[b] || from_lower[a];
  }
  for (auto a = interval.rbegin(); a != interval.rend(); ++a) {
    for (const std::size_t b : above[*a]) to_upper[*a] = to_upper[*a] || to_upper[b];
  }
  std::erase_if(interval, [&](std::size_t a) { return !from_lower[a] || !to_upper[a]; });

  mpz_class value = 0;
  if (interval.empty()) return value;
  posets::ZetaMatrix(std::move(above), interval)
      .invert_row(0, [&](std::size_t b, const mpz_class& mu) {
        if (interval[b] == upper) value = mu;
      });
  return value;
}

void mobius_values(
    const Poset& poset,
    const std::function<void(std::size_t lower, std::size_t upper, const mpz_class& mu)>& visit) {
  const posets::Elements order = triangular_numbering(poset);
  posets::ZetaMatrix zeta(posets::successors_in(poset), order);
  for (std::size_t a = 0; a < order.size(); ++a) {
    zeta.invert_row(a, [&](std::size_t b, const mpz_class& mu) { visit(order[a], order[b], mu); });
  }
}

}  // namespace rankwise::calc
