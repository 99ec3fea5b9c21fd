// The list for t ones and s zeros is, for z = 1, 2, ..., s, the list for t - 1 ones and z zeros
// with a 1 and s - z zeros appended to each word; then the word with all its 1s first.

#include "kernels/families/dyck/cool_lex.hpp"

#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"

namespace rankwise::detail::dyck {
namespace {

// ballot_number(ones, zeros) as either argument falls by one.
class FallingBallot {
 public:
  FallingBallot(std::uint64_t ones, std::uint64_t zeros) : ones_(ones), zeros_(zeros) {
    require_size(static_cast<std::int64_t>(ones), kLargestRanked, "ranking in cool-lex order");
    words_ = ballot_number(ones, zeros);
    split();
  }

  std::uint64_t ones() const { return ones_; }
  std::uint64_t zeros() const { return zeros_; }
  const BigInt& words() const { return words_; }
  const BigInt& ending_in_zero() const { return ending_in_zero_; }

  void drop(Symbol last) {
    if (last == 1) {
      words_ -= ending_in_zero_;
      --ones_;
    } else {
      words_.swap(ending_in_zero_);
      --zeros_;
    }
    split();
  }

 private:
  void split() {
    ending_in_zero_ = zeros_ > 0 ? words_ : 0;
    if (zeros_ > 0) {
      scale_exactly(ending_in_zero_, zeros_ * (ones_ - zeros_ + 2),
                    (ones_ + zeros_) * (ones_ - zeros_ + 1));
    }
  }

  std::uint64_t ones_;
  std::uint64_t zeros_;
  BigInt words_;
  BigInt ending_in_zero_;
};

}  // namespace

BigInt cool_lex_rank(ObjectView word) {
  const auto ones = static_cast<std::size_t>(std::ranges::count(word, 1));
  const auto leading_ones = static_cast<std::size_t>(std::ranges::find(word, 0) - word.begin());
  FallingBallot prefix(ones, word.size() - ones);
  BigInt rank = 0;
  while (prefix.ones() > leading_ones) {
    while (word[prefix.ones() + prefix.zeros() - 1] == 0) prefix.drop(0);
    rank += prefix.ending_in_zero() - 1;
    prefix.drop(1);
  }
  return rank + prefix.words() - 1;
}

Object cool_lex_unrank(std::uint64_t ones, std::uint64_t zeros, BigInt rank) {
  FallingBallot prefix(ones, zeros);
  Object word(ones + zeros);
  ++rank;  // from 1, so that the last word's rank is the number of words
  while (rank < prefix.words()) {
    while (rank < prefix.ending_in_zero()) prefix.drop(0);
    word[prefix.ones() + prefix.zeros() - 1] = 1;
    rank -= prefix.ending_in_zero() - 1;
    prefix.drop(1);
  }
  std::fill_n(word.begin(), prefix.ones(), 1);
  return word;
}

Order cool_lex_order(Symbol n) {
  return {.name = "cool-lex",
          .definition =
              "Each step shifts one parenthesis to the left; the list "
              "ends with the most nested word.",
          .rank = cool_lex_rank,
          .unrank = std::bind_front(cool_lex_unrank, n, n),
          .steps = stepping([n]<class Storage>(Storage, const BigInt& start) {
            return CoolLexSuccessor<Storage>(cool_lex_unrank(n, n, start));
          }),
          .loopless = true};
}

// About a quarter of all the words of bits are ballot words, at the widths that matter.
RunRule cool_lex_runs(Symbol ones, Symbol zeros, double objects) {
  const std::vector<double> words = words_by_length(Object{ones, zeros});
  const std::size_t width =
      widest_window(ones + zeros, 4 * objects, [&](std::size_t length) { return words[length]; });
  return {.split = std::bind_front(split_for_shifts, width),
          .cursor_at = cursor_from_object<CoolLexSuccessor<PlainStorage>>()};
}

}  // namespace rankwise::detail::dyck
