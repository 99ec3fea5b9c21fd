#include "kernels/families/permutations/multiset.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"

namespace rankwise::detail::permutations {

Multiset Multiset::of(ObjectView word) {
  Object sorted(word.begin(), word.end());
  std::ranges::sort(sorted);
  Multiset content;
  for (const Symbol symbol : sorted) content.add(symbol);
  return content;
}

Multiset Multiset::of(std::span<const std::int64_t> list) {
  return of(Object(list.begin(), list.end()));
}

void Multiset::add(Symbol symbol, Symbol copies) {
  if (copies == 0) return;
  const auto kind = static_cast<std::ptrdiff_t>(kind_of(symbol));
  if (kind == std::ssize(symbols) || symbols[kind] != symbol) {
    symbols.insert(symbols.begin() + kind, symbol);
    counts.insert(counts.begin() + kind, 0);
  }
  counts[kind] += copies;
}

std::size_t Multiset::kind_of(Symbol symbol) const {
  return static_cast<std::size_t>(std::ranges::lower_bound(symbols, symbol) - symbols.begin());
}

Symbol Multiset::count_of(Symbol symbol) const {
  const std::size_t kind = kind_of(symbol);
  return kind < kinds() && symbols[kind] == symbol ? counts[kind] : 0;
}

std::int64_t Multiset::size() const {
  return std::accumulate(counts.begin(), counts.end(), std::int64_t{0});
}

std::int64_t Multiset::sum() const {
  std::int64_t sum = 0;
  for (std::size_t kind = 0; kind < kinds(); ++kind) {
    sum += std::int64_t{symbols[kind]} * counts[kind];
  }
  return sum;
}

Bounds Multiset::range() const {
  return symbols.empty() ? Bounds{} : Bounds{symbols.front(), symbols.back()};
}

Object Multiset::ascending() const {
  Object word;
  for (std::size_t kind = 0; kind < kinds(); ++kind) {
    word.insert(word.end(), counts[kind], symbols[kind]);
  }
  return word;
}

Objection Multiset::mismatch(ObjectView word) const {
  Object left = counts;
  for (const Symbol symbol : word) {
    if (count_of(symbol) == 0 || left[kind_of(symbol)]-- == 0) {
      return fmt::format("it has {} of the symbol {}, but must have {}",
                         std::ranges::count(word, symbol), symbol, count_of(symbol));
    }
  }
  return std::nullopt;
}

BigInt multinomial(const Multiset& content) {
  BigInt product = 1;
  std::uint64_t size = 0;
  for (const Symbol count : content.counts) {
    size += count;
    product *= binomial(size, count);
  }
  return product;
}

}  // namespace rankwise::detail::permutations
