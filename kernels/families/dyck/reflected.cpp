#include "kernels/families/dyck/reflected.hpp"

#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/families/dyck/words.hpp"

namespace rankwise::detail::dyck {
namespace {

// A rank takes up to n * n / 2 passes over a number of 2n bits.
constexpr std::int64_t kLargestReflected = 10'000;

// A prefix that grows by one level at a time, and the sweep of its next level.
class Prefix {
 public:
  Prefix(Sweep sweep, Symbol n) : sweep_(sweep), remaining_(n) {
    require_size(n, kLargestReflected, "ranking in a reflected order");
  }

  bool backward() const { return backward_; }
  Symbol level_at(Symbol place) const {
    return sweep_(backward_ ? highest_ - place : place, highest_);
  }
  // Every later level has two choices or more, so a low rank is placed without any counting.
  bool is_in_first_place(const BigInt& rank) const {
    return std::cmp_less(mpz_sizeinbase(rank.get_mpz_t(), 2), remaining_);
  }
  const BigInt& completions_at(Symbol place) {
    if (completions_.empty()) start_counting();
    return completions_[level_at(place)];
  }

  void extend(Symbol place) {
    // An earlier prefix that ends in level a has one extension for each level up to a + 1.
    earlier_.push_back(0);
    std::uint8_t at_least = 0;
    for (std::size_t level = earlier_.size() - 1; level > 0; --level) {
      earlier_[level] = at_least ^= earlier_[level - 1];
    }
    earlier_[0] = at_least;
    for (Symbol passed = 0; passed < place; ++passed) earlier_[level_at(passed)] ^= 1;

    highest_ = level_at(place) + 1;
    backward_ = std::ranges::count(earlier_, 1) % 2 == 1;
    --remaining_;
    if (!completions_.empty()) count_completions();
  }

 private:
  // They are ballot numbers.
  void start_counting() {
    completions_ = {catalan(remaining_)};
    for (std::int64_t level = 0; level < highest_; ++level) {
      BigInt next = completions_.back();
      scale_exactly(next, (level + 3) * (std::int64_t{2} * remaining_ + level),
                    (level + 2) * (remaining_ + level + 2));
      completions_.push_back(std::move(next));
    }
  }

  // A level's completions were the sum of those that follow it, so differences recover them.
  void count_completions() {
    completions_.resize(std::max<std::size_t>(completions_.size(), highest_ + 1));
    for (Symbol level = highest_; level > 1; --level) {
      completions_[level] = completions_[level - 1] - completions_[level - 2];
    }
    completions_[1] = completions_[0];
    scale_exactly(completions_[0], remaining_ + 2, 4 * remaining_ + 2);
    completions_[1] -= completions_[0];
  }

  Sweep sweep_;
  Symbol remaining_;
  Symbol highest_ = 0;
  bool backward_ = false;
  // By last level, the parity of the number of prefixes of this length that come before this one.
  std::vector<std::uint8_t> earlier_;
  std::vector<BigInt> completions_;  // by next level; empty until first needed
};

}  // namespace

BigInt reflected_rank(Sweep sweep, ObjectView levels) {
  Prefix prefix(sweep, static_cast<Symbol>(levels.size()));
  BigInt rank = 0;
  for (const Symbol level : levels) {
    Symbol place = 0;
    while (prefix.level_at(place) != level) rank += prefix.completions_at(place++);
    prefix.extend(place);
  }
  return rank;
}

SweptLevels reflected_unrank(Sweep sweep, Symbol n, BigInt rank) {
  Prefix prefix(sweep, n);
  SweptLevels swept;
  while (std::ssize(swept.levels) < n) {
    Symbol place = 0;
    if (!prefix.is_in_first_place(rank)) {
      while (rank >= prefix.completions_at(place)) rank -= prefix.completions_at(place++);
    }
    swept.levels.push_back(prefix.level_at(place));
    swept.backward.push_back(prefix.backward());
    prefix.extend(place);
  }
  RANKWISE_ASSERT(rank == 0);
  return swept;
}

}  // namespace rankwise::detail::dyck
