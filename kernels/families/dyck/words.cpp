#include "kernels/families/dyck/words.hpp"

#include "kernels/base/error.hpp"

namespace rankwise::detail::dyck {

BigInt catalan(std::uint64_t n) { return ballot_number(n, n); }

BigInt ballot_number(std::uint64_t ones, std::uint64_t zeros) {
  if (zeros > ones) return 0;
  BigInt words = binomial(ones + zeros, zeros);
  scale_exactly(words, ones - zeros + 1, ones + 1);
  return words;
}

void to_levels(ObjectView word, Object& levels) {
  // Every symbol is stored and only an opening one is kept, since a branch would be a coin toss.
  levels.resize(word.size() + 1);
  Symbol* out = levels.data();
  Symbol level = 0;
  for (const Symbol symbol : word) {
    *out = level;
    out += symbol;
    level += 2 * symbol - 1;
  }
  levels.resize(static_cast<std::size_t>(out - levels.data()));
}

void from_levels(ObjectView levels, Object& word) {
  word.assign(2 * levels.size(), 0);
  for (std::size_t i = 0; i < levels.size(); ++i) word[2 * i - levels[i]] = 1;
}

Coding level_coding(Symbol n) {
  return {.length = static_cast<std::size_t>(n),
          .largest = std::max(n - 1, 0),
          .encode = to_levels,
          .decode = from_levels,
          .margins = [](ObjectView head) {
            return Margins{.front = head.empty() ? 0 : 2 * head.size() - 1 - head.back()};
          }};
}

Objection unbalanced(ObjectView word) {
  std::int64_t open = 0;
  for (std::size_t i = 0; i < word.size(); ++i) {
    open += 2 * word[i] - 1;
    if (open < 0) return fmt::format("the parenthesis at position {} closes nothing", i + 1);
  }
  if (open > 0) return fmt::format("{} of its parentheses are never closed", open);
  return std::nullopt;
}

Figure mountains(ObjectView word) {
  PathFigure path;
  for (const Symbol symbol : word) path.steps.push_back({1, 2 * symbol - 1});
  return path;
}

}  // namespace rankwise::detail::dyck
