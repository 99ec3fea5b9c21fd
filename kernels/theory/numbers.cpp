#include "kernels/theory/numbers.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/base/assertion.hpp"
#include "kernels/structures/exact/add_product.hpp"

namespace rankwise::detail::theory {
namespace {

// Only the entries from `first` to `last` are right, and only what they need is computed.
Series triangle_band(Triangle triangle, Int n, Int first, Int last) {
  Series row = one(last);
  for (Int m = 1; m <= n; ++m) {
    const Int lowest = std::max<Int>(first - (n - m), 0);
    for (Int k = std::min(m, last); k >= lowest; --k) {
      const Factors factors = triangle(m, k);
      row[k] *= factors.same;
      if (k > 0) mpz_addmul_ui(row[k].get_mpz_t(), row[k - 1].get_mpz_t(), factors.fewer);
    }
    if (lowest > 0) row[lowest - 1] = BigInt();  // frees what no later row reads
  }
  return row;
}

// The ways to take 0, 1, ..., most elements, with repetition.
Series repetitions(const BigInt& kinds, Int most) {
  Series ways = one(most);
  for (Int j = 1; j <= most; ++j) ways[j] = ways[j - 1] * (kinds + j - 1) / j;
  return ways;
}

}  // namespace

Series one(Int degree) {
  Series series(degree + 1);
  series[0] = 1;
  return series;
}

BigInt total(const Series& series) {
  return std::accumulate(series.begin(), series.end(), BigInt(0));
}

Counts tabulate(Int least, Int most, const Sequence& exactly) {
  Counts counts;
  for (Int i = 0; i <= most - least; ++i) {
    if (BigInt count = exactly(least + i); count != 0) counts[least + i] = std::move(count);
  }
  return counts;
}

Counts counts_of(const Series& series, Int least) {
  return tabulate(least, least + (std::ssize(series) - 1),
                  [&](Int value) { return series[value - least]; });
}

Counts differences(Int least, Int most, const Sequence& up_to) {
  BigInt below = 0;
  return tabulate(least, most, [&](Int value) {
    BigInt exactly = up_to(value) - below;
    below += exactly;
    return exactly;
  });
}

BigInt choose(Int n, Int k) {
  if (k < 0 || k > n) return 0;
  BigInt ways = 1;
  for (Int j = 1; j <= std::min(k, n - k); ++j) ways = ways * (n - j + 1) / j;
  return ways;
}

BigInt multichoose(Int kinds, Int k) { return k == 0 ? BigInt(1) : choose(kinds + k - 1, k); }

BigInt catalan(Int n) {
  BigInt number = 1;
  for (Int m = 1; m <= n; ++m) number = number * (4 * m - 2) / (m + 1);
  return number;
}

Series triangle_row(Triangle triangle, Int n) { return triangle_band(triangle, n, 0, n); }

BigInt triangle_entry(Triangle triangle, Int n, Int k) {
  if (k > n) return 0;
  return triangle_band(triangle, n, k, k)[k];
}

void apply_factor(Series& series, Int exponent, Int power) {
  RANKWISE_ASSERT(exponent > 0);
  const Int size = std::ssize(series);
  for (; power > 0; --power) {
    for (Int i = size - 1; i >= exponent; --i) series[i] -= series[i - exponent];
  }
  for (; power < 0; ++power) {
    for (Int i = exponent; i < size; ++i) series[i] += series[i - exponent];
  }
}

Series expand(const QProduct& product) {
  Int degree = 0;
  for (const auto& [exponent, power] : product) degree += exponent * power;
  Series series = one(degree);
  for (const auto& [exponent, power] : product) apply_factor(series, exponent, power);
  return series;
}

Series gaussian_binomial(Int n, Int k) { return k > n ? Series() : q_multinomial({k, n - k}); }

Series q_multinomial(const std::vector<Int>& multiplicities) {
  // The largest q-factorial cancels, and may be far too long to write down.
  std::vector<Int> sorted = multiplicities;
  std::ranges::sort(sorted, std::greater());
  QProduct product;
  Int placed = sorted.empty() ? 0 : sorted[0];
  for (std::size_t i = 1; i < sorted.size(); ++i) {
    for (Int j = 1; j <= sorted[i]; ++j) {
      ++product[++placed];
      --product[j];
    }
  }
  return expand(product);
}

Series multisets(Int n, const Kinds& kinds) {
  Series series = one(n);
  for (Int weight = 1; weight <= n; ++weight) {
    const Series ways = repetitions(kinds(weight, series), n / weight);
    for (Int sum = n; sum >= weight; --sum) {
      for (Int j = 1; j * weight <= sum; ++j) {
        add_product(series[sum], ways[j], series[sum - j * weight]);
      }
    }
  }
  return series;
}

Counts multisets_by_size(Int n, const Sequence& kinds) {
  std::vector<Series> by_sum(n + 1, Series(n + 1));
  by_sum[0][0] = 1;
  for (Int weight = 1; weight <= n; ++weight) {
    const Series ways = repetitions(kinds(weight), n / weight);
    for (Int sum = n; sum >= weight; --sum) {
      for (Int j = 1, rest = sum - weight; rest >= 0; ++j, rest -= weight) {
        for (Int size = 0; size <= rest; ++size) {
          add_product(by_sum[sum][size + j], ways[j], by_sum[rest][size]);
        }
      }
    }
  }
  return counts_of(by_sum[n]);
}

Counts descents_from(Int cells, Int most_descents, const Sequence& fillings) {
  Series series;
  for (Int m = 0; m <= most_descents; ++m) series.push_back(fillings(m + 1));
  apply_factor(series, 1, cells + 1);
  return counts_of(series);
}

}  // namespace rankwise::detail::theory
