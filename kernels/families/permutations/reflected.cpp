// The two orders in which each step is a swap. Both are reflected Gray codes of an inversion table:
// `transposition` of the permutation's, and `plain-changes` of its inverse's, read backwards.
//
// For n = 3, transposition is 123, 213, 312, 132, 231, 321, and plain-changes is 123, 132, 312,
// 321, 231, 213.

#include <algorithm>
#include <numeric>

#include <cmath>
#include "kernels/families/permutations/lehmer.hpp"
#include "kernels/families/permutations/permutations.hpp"

namespace rankwise::detail::permutations {
namespace {

// Reversed and complemented.
Object half_turn(ObjectView permutation) {
  Object turned(permutation.rbegin(), permutation.rend());
  for (Symbol& entry : turned) entry = static_cast<Symbol>(turned.size()) + 1 - entry;
  return turned;
}

Object inverse(ObjectView permutation) {
  Object positions(permutation.size());
  for (Symbol i = 0; i < std::ssize(permutation); ++i) positions[permutation[i] - 1] = i + 1;
  return positions;
}

Object reversed(Object digits) {
  std::ranges::reverse(digits);
  return digits;
}

// For each entry, the last first, how many earlier ones are larger.
Object inversion_table(ObjectView permutation) { return lehmer_code(half_turn(permutation)); }

Object from_inversion_table(ObjectView table) { return half_turn(from_lehmer_code(table)); }

// A Gray digit runs backwards while those above it have an odd sum.
BigInt gray_rank(Object digits, Radices radices) {
  Symbol odd = 0;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    const Symbol gray = digits[i];
    if (odd != 0) digits[i] = static_cast<Symbol>(radices[i]) - 1 - gray;
    odd ^= gray & 1;
  }
  return from_factorial_digits(digits, radices);
}

Object gray_digits(Symbol n, const BigInt& rank, Radices radices) {
  Object digits = factorial_digits(n, rank, radices);
  Symbol odd = 0;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (odd != 0) digits[i] = static_cast<Symbol>(radices[i]) - 1 - digits[i];
    odd ^= digits[i] & 1;
  }
  return digits;
}

// Digit v - 1 counts the smaller values to the right of v.
Object from_passes(const Object& passes) { return inverse(from_inversion_table(reversed(passes))); }

// Ehrlich's loopless form. A value rests once it has passed all smaller ones, until one of those
// moves. The focus of the largest in a stretch of resting values is the next that can move.
template <class Storage>
class PlainChanges {
 public:
  explicit PlainChanges(const Object& passes)
      : n_(static_cast<Symbol>(passes.size())),
        entry_(n_ + 2, n_ + 1),
        place_(n_ + 1),
        direction_(n_ + 1),
        focus_(n_ + 1) {
    Symbol place = 0;
    for (const Symbol value : from_passes(passes)) {
      entry_[++place] = value;
      place_[value] = place;
    }
    bool rightward = false;
    for (Symbol value = 1; value <= n_; ++value) {
      focus_[value] = value;
      direction_[value] = rightward ? 1 : -1;
      const Symbol passed = passes[value - 1];
      if (value > 1 && passed == (rightward ? 0 : value - 1)) rest(value, direction_[value]);
      rightward = rightward != (passed % 2 == 1);
    }
  }

  bool next() {
    const Symbol value = focus_[n_];
    if (value <= 1) return false;
    if (value != n_) focus_[n_] = n_;
    const Symbol direction = direction_[value];
    const Symbol from = place_[value];
    const Symbol to = from + direction;
    const Symbol passed = entry_[to];
    entry_[from] = passed;
    entry_[to] = value;
    place_[passed] = from;
    place_[value] = to;
    left_ = std::min(from, to);
    if (entry_[to + direction] > value) rest(value, direction);
    return true;
  }

  ObjectView object() const { return {entry_.data() + 1, static_cast<std::size_t>(n_)}; }
  Change change() const { return left_ == 0 ? Change{} : Change{.swapped = {left_, left_ + 1}}; }

 private:
  void rest(Symbol value, Symbol direction) {
    direction_[value] = -direction;
    focus_[value] = focus_[value - 1];
    focus_[value - 1] = value - 1;
  }

  Symbol n_;
  ArrayIn<Storage, Symbol> entry_;  // between two walls of n + 1
  ArrayIn<Storage, Symbol> place_;
  ArrayIn<Storage, Symbol> direction_;
  ArrayIn<Storage, Symbol> focus_;
  Symbol left_ = 0;
};

// NEXPER. Swapping an entry with the earlier one nearest in value changes its digit by one, and no
// other. The parity of the whole table tells each digit's direction from the digits below it.
template <class Storage>
class Transpositions {
 public:
  explicit Transpositions(const Object& table)
      : entry_(from_inversion_table(table)),
        larger_before_(table.rbegin(), table.rend()),
        n_(static_cast<Symbol>(table.size())),
        odd_(std::accumulate(table.begin(), table.end(), std::int64_t{0}) % 2 == 1) {}

  bool next() {
    bool rising = !odd_;
    for (Symbol place = 1; place < n_; ++place) {
      const Symbol digit = larger_before_[place];
      rising = rising != (digit % 2 == 1);
      if (digit == (rising ? place : 0)) continue;
      larger_before_[place] = digit + (rising ? 1 : -1);
      swap_with_nearest(place, rising);
      odd_ = !odd_;
      return true;
    }
    return false;
  }

  ObjectView object() const { return {entry_.data(), entry_.size()}; }
  Change change() const { return change_; }

 private:
  void swap_with_nearest(Symbol place, bool below) {
    const Symbol value = entry_[place];
    Symbol nearest = below ? 0 : n_ + 1;
    Symbol partner = 0;
    for (Symbol i = 0; i < place; ++i) {
      const Symbol earlier = entry_[i];
      if ((earlier < value) == below && (earlier > nearest) == below) {
        nearest = earlier;
        partner = i;
      }
    }
    entry_[partner] = value;
    entry_[place] = nearest;
    change_.swapped = {partner + 1, place + 1};
  }

  ArrayIn<Storage, Symbol> entry_;
  ArrayIn<Storage, Symbol> larger_before_;
  Symbol n_;
  bool odd_;
  Change change_;
};

}  // namespace

Order plain_changes_order(Symbol n) {
  const auto passes = [n](const BigInt& rank) { return gray_digits(n, rank, Radices::rising()); };
  return {.name = "plain-changes",
          .definition =
              "Each step swaps two neighbours: N sweeps to and fro through each permutation of the "
              "smaller values (Steinhaus, Johnson and Trotter).",
          .rank =
              [](ObjectView permutation) {
                return gray_rank(reversed(inversion_table(inverse(permutation))),
                                 Radices::rising());
              },
          .unrank = [=](const BigInt& rank) { return from_passes(passes(rank)); },
          .steps = stepping([=]<class Storage>(Storage, const BigInt& rank) {
            return PlainChanges<Storage>(passes(rank));
          }),
          .loopless = true};
}

Order transposition_order(Symbol n) {
  const Radices radices = Radices::falling(n);
  const auto table = [=](const BigInt& rank) { return gray_digits(n, rank, radices); };
  return {
      .name = "transposition",
      .definition =
          "Each step swaps two entries: the last entry falls from N to 1, and what precedes it "
          "runs forwards and backwards in turn (Nijenhuis and Wilf's NEXPER).",
      .rank =
          [=](ObjectView permutation) { return gray_rank(inversion_table(permutation), radices); },
      .unrank = [=](const BigInt& rank) { return from_inversion_table(table(rank)); },
      .steps = stepping([=]<class Storage>(Storage, const BigInt& rank) {
        return Transpositions<Storage>(table(rank));
      })};
}

// The largest values pass through one arrangement of the others, which are the alphabet. At a run's
// start each large value is at an end, which tells its direction.
RunRule plain_changes_runs(Symbol n, double objects) {
  constexpr double kUsualRuns = 4;
  const auto movers =
      static_cast<Symbol>(widest_window(n, objects / kUsualRuns, [n](std::size_t large) {
        return std::tgamma(n + 1) / std::tgamma(n + 1 - static_cast<double>(large));
      }));
  return {.split = [small = n - movers](ObjectView permutation, RunFrame& frame) {
    frame.middle.resize(permutation.size());
    frame.alphabet.resize(permutation.size());
    Symbol passed = 0;
    for (std::size_t i = 0; i < permutation.size(); ++i) {
      frame.middle[i] = permutation[i] <= small ? passed++ : permutation[i] - 1;
      frame.alphabet[frame.middle[i]] = permutation[i];
    }
  }};
}

// The first entries take all their arrangements, forwards or backwards.
RunRule transposition_runs(Symbol n, double objects) {
  const std::size_t width =
      widest_window(n, objects, [](std::size_t length) { return std::tgamma(length + 1); });
  return {.split = [width](ObjectView permutation, RunFrame& frame) {
    frame.split(permutation, 0, width);
    frame.standardize();
  }};
}

}  // namespace rankwise::detail::permutations
