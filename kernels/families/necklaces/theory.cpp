#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

// Each word of length d is one of the p rotations of a repeated Lyndon word, whose length p divides
// d. So the Lyndon words of each length are what the shorter ones leave.
Counts necklaces_by_period(Int n, Int k, bool is_lyndon) {
  if (n == 0) return {{0, 1}};
  Counts lyndon_words;
  for (Int length = 1; length <= n; ++length) {
    if (n % length != 0) continue;
    BigInt words;
    mpz_ui_pow_ui(words.get_mpz_t(), k, length);
    for (const auto& [period, count] : lyndon_words) {
      if (length % period == 0) words -= count * period;
    }
    if (words > 0) lyndon_words[length] = words / length;
  }
  if (is_lyndon) lyndon_words.erase(lyndon_words.begin(), lyndon_words.lower_bound(n));
  return lyndon_words;
}

}  // namespace

Theory necklaces(const Arguments& arguments) {
  const auto periods =
      std::bind_front(necklaces_by_period, arguments.integer("n"), arguments.integer("k"),
                      arguments.optional_integer("lyndon").has_value());
  const auto all = [periods] {
    BigInt sum = 0;
    for (const auto& entry : periods()) sum += entry.second;
    return sum;
  };
  return {
      .method = "Witt's recurrence for Lyndon words",
      .count = all,
      .distributions = {{.statistic = "period", .name = "Witt's recurrence", .counts = periods}}};
}

}  // namespace rankwise::detail::theory
