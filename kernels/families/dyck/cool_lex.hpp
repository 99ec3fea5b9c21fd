#pragma once

// Cool-lex order of ballot words: `ones` 1s and `zeros` 0s, no prefix with more 0s than 1s. Each
// step shifts one symbol to the left, and the list ends with all the 1s first (Ruskey and
// Williams).
//
// With three of each: 101100, 110100, 101010, 110010, 111000.

#include <algorithm>

#include "kernels/methods/runs/runs.hpp"

namespace rankwise::detail::dyck {

BigInt cool_lex_rank(ObjectView word);
Object cool_lex_unrank(std::uint64_t ones, std::uint64_t zeros, BigInt rank);
RunRule cool_lex_runs(Symbol ones, Symbol zeros, double objects);

// The word starts with `leading_ones_` 1s, then 0s up to the 1 at `first_increase_`. Shifting
// across those two runs changes only their ends, so a step is loopless.
template <class Storage>
class CoolLexSuccessor {
 public:
  explicit CoolLexSuccessor(const Object& word)
      : word_(word.begin(), word.end()), size_(word.size()) {
    const auto first_zero = std::find(word.begin(), word.end(), 0);
    leading_ones_ = first_zero - word.begin();
    first_increase_ = std::find(first_zero, word.end(), 1) - word.begin();
    ones_ = std::count(word.begin(), word.end(), 1);
  }

  bool next() {
    if (leading_ones_ == ones_) return false;
    const bool balanced = first_increase_ == 2 * leading_ones_;
    word_[first_increase_++] = 0;
    word_[leading_ones_++] = 1;
    if (first_increase_ == size_ || word_[first_increase_] == 1) return true;
    // That moved the 1 to the front. Where the prefix has room, the 0 behind it moves instead.
    if (balanced) {
      ++first_increase_;
    } else {
      shift_zero();
    }
    return true;
  }

  ObjectView object() const { return {word_.data(), size_}; }

 private:
  void shift_zero() {
    word_[first_increase_] = 1;
    word_[1] = 0;
    first_increase_ = leading_ones_ > 2 ? 2 : first_increase_;
    leading_ones_ = 1;
  }

  ArrayIn<Storage, Symbol> word_;
  std::size_t size_;
  std::size_t ones_;
  std::size_t leading_ones_;
  std::size_t first_increase_;
};

}  // namespace rankwise::detail::dyck
