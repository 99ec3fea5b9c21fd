// Lexicographic order. With m magnitudes unused, the next entry is one of 2m letters, and its place
// among them is a digit of the rank. For 2 -3 1 those are 4 of 6, 0 of 4 and 1 of 2: rank 33.

#include <algorithm>

#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/signed_permutations/signed_permutations.hpp"

namespace rankwise::detail::signed_permutations {
namespace {

constexpr std::int64_t kLargestRanked = 2000;

Object all_magnitudes(Symbol n) {
  require_size(n, kLargestRanked, "ranking signed permutations");
  return permutations::identity(n);
}

BigInt rank(Symbol n, ObjectView word) {
  Object unused = all_magnitudes(n);
  BigInt rank = 0;
  for (const Symbol entry : word) {
    const auto place = std::ranges::lower_bound(unused, std::abs(entry));
    const std::int64_t smaller = place - unused.begin();
    rank *= 2 * std::ssize(unused);
    rank += std::ssize(unused) + (entry > 0 ? smaller : -1 - smaller);
    unused.erase(place);
  }
  return rank;
}

Object unrank(Symbol n, BigInt rank) {
  Object unused = all_magnitudes(n);
  Object word(n);
  for (std::size_t left = 1; left <= word.size(); ++left) {
    word[n - left] =
        static_cast<Symbol>(mpz_fdiv_q_ui(rank.get_mpz_t(), rank.get_mpz_t(), 2 * left));
  }
  for (Symbol& entry : word) {
    const std::int64_t from_middle = entry - std::ssize(unused);
    const auto place = unused.begin() + (from_middle >= 0 ? from_middle : -1 - from_middle);
    entry = from_middle >= 0 ? *place : -*place;
    unused.erase(place);
  }
  return word;
}

template <class Storage>
class SignedSuccessor {
 public:
  explicit SignedSuccessor(const Object& word) : word_(word) {}

  // The longest suffix that is positive and falls is at its last arrangement. The entry before it
  // takes the next letter, and the suffix starts again: negative, with its magnitudes falling.
  bool next() {
    const std::size_t n = word_.size();
    std::size_t start = n;
    Symbol entry = 0;
    for (Symbol after = 0; start > 0 && (entry = word_[start - 1]) > after; after = entry) --start;
    if (start == 0) return false;
    const Symbol magnitude = std::abs(entry);
    std::size_t smaller = start;  // the first with a smaller magnitude
    while (smaller < n && word_[smaller] > magnitude) ++smaller;
    if (entry > 0) {
      swap_entries(word_, start - 1, smaller - 1);
    } else if (smaller < n) {
      word_[start - 1] = -Symbol(word_[smaller]);
      word_[smaller] = magnitude;
    } else {
      word_[start - 1] = magnitude;
    }
    for (; start < n; ++start) word_[start] = -Symbol(word_[start]);
    return true;
  }
  ObjectView object() const { return {word_.data(), word_.size()}; }

 private:
  ArrayIn<Storage, Symbol> word_;
};

class MagnitudeRule final : public WordRule {
 public:
  explicit MagnitudeRule(Symbol n) : n_(n) {}

  Object start() const override { return permutations::identity(n_); }
  void append(Object& unused, Symbol entry) const override {
    unused.erase(std::ranges::lower_bound(unused, std::abs(entry)));
  }
  Children children(ObjectView unused, Object& room) const override {
    if (unused.empty()) return {};
    write_letters(unused, room);
    return children_listed(room);
  }

  // 3840 lanes.
  bool has_few_tails(ObjectView unused) const override { return unused.size() <= 5; }
  void describe_tails(ObjectView unused, Object& key, Object& alphabet) const override {
    key.assign(1, static_cast<Symbol>(unused.size()));
    write_letters(unused, alphabet);
  }
  std::optional<TailTable> own_tails(ObjectView key) const override {
    const Symbol depth = key.front();
    ObjectList tails;
    SignedSuccessor<PlainStorage> successor(unrank(depth, 0));
    const auto symbol_of = [depth](Symbol entry) { return depth + entry - (entry > 0 ? 1 : 0); };
    do {
      tails.append(1, depth, [&](std::size_t, Symbol* out) {
        return std::ranges::transform(successor.object(), out, symbol_of).out;
      });
    } while (successor.next());
    TailTable table(tails.size(), depth, 2 * depth);
    table.assign(tails);
    return table;
  }

 private:
  static void write_letters(ObjectView unused, Object& letters) {
    letters.assign(unused.rbegin(), unused.rend());
    for (Symbol& letter : letters) letter = -letter;
    letters.insert(letters.end(), unused.begin(), unused.end());
  }

  Symbol n_;
};

}  // namespace

Order lex_order(Symbol n) {
  return {.name = "lex",
          .definition = "Lexicographic, from -N up to N.",
          .rank = std::bind_front(rank, n),
          .unrank = std::bind_front(unrank, n),
          .steps = stepping([n]<class Storage>(Storage, const BigInt& start) {
            return SignedSuccessor<Storage>(unrank(n, start));
          })};
}

SharedWordRule magnitude_rule(Symbol n) { return std::make_shared<MagnitudeRule>(n); }

}  // namespace rankwise::detail::signed_permutations
