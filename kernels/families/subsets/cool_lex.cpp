// Cool-lex order (Ruskey and Williams). In a set's bits, a step moves the bit after the first 01 to
// the front, or the last bit if none follows. Call the set 1 to k packed: it ends the k-subsets.
//
// Two of four, as bits: 0110, 1010, 0101, 0011, 1001, 1100.

#include <algorithm>

#include <array>
#include <utility>
#include "kernels/families/subsets/ramps.hpp"
#include "kernels/families/subsets/subsets.hpp"

namespace rankwise::detail::subsets {
namespace {

// Moving a 0 to the front raises a whole run of elements. So that no step needs a loop, that run
// is not stored: element i (from 0) is i + 1 below `packed_`, then i + 2 below `raised_`.
template <class Storage>
class CoolSet {
 public:
  CoolSet(Symbol n, Symbol room, ObjectView set)
      : n_(n), size_(static_cast<Symbol>(set.size())), stored_(room) {
    std::ranges::copy(set, stored_.data());
    while (packed_ < size_ && set[packed_] == packed_ + 1) ++packed_;
  }

  // Among the sets of one size.
  bool next() {
    if (packed_ == size_) return false;
    const Symbol moved = element(packed_) + 1;
    if (moved > n_ || (packed_ + 1 < size_ && element(packed_ + 1) == moved)) {
      ++packed_;
    } else {
      stored_[packed_] = moved;
      raised_ = packed_;
      packed_ = 0;
    }
    return true;
  }

  ObjectView object() {
    Symbol* const set = stored_.data();
    for (Symbol i = 0; i < packed_; ++i) set[i] = i + 1;
    for (Symbol i = packed_; i < raised_; ++i) set[i] = i + 2;
    return {set, set + size_};
  }

  // For RampWalk.
  static constexpr std::array kSlopes = {1};
  static bool is_falling() { return false; }
  Symbol ramp() const {
    return packed_ > 0 ? 0 : (size_ > 1 ? element(1) : n_ + 1) - element(0) - 1;
  }
  void leap(Symbol steps) {
    stored_[0] = element(0) + steps;
    raised_ = 0;
  }

 protected:
  Symbol element(Symbol i) const { return i < raised_ ? i + 2 : stored_[i]; }

  Symbol n_;
  Symbol size_;
  Symbol packed_ = 0;
  Symbol raised_ = 0;
  ArrayIn<Storage, Symbol> stored_;
};

// The packed sets by growing size, then all the others by falling size (Stevens and Williams).
template <class Storage>
class CoolSubset : public CoolSet<Storage> {
 public:
  using CoolSet<Storage>::CoolSet;

  bool next() {
    if (CoolSet<Storage>::next()) {
      if (this->packed_ < this->size_) return true;
    } else if (this->size_ < this->n_) {
      this->packed_ = ++this->size_;
      return true;
    }
    if (this->size_ <= 1) return false;
    this->raised_ = --this->size_;
    this->packed_ = 0;
    return true;
  }
};

// Goes through the sizes from n - 1 down, with the number of sets of each that are not packed.
class FallingSizes {
 public:
  explicit FallingSizes(Symbol n) : choice_{n, n - 1}, sets_(n) {
    require_size(n, kLongestRankInBits, "ranking subsets in cool-lex order");
  }

  Choice choice() const { return choice_; }
  BigInt unpacked() const { return sets_ - 1; }
  void fall() {
    scale_exactly(sets_, choice_.k, choice_.n - choice_.k + 1);
    --choice_.k;
  }

 private:
  Choice choice_;
  BigInt sets_;
};

BigInt subset_rank(Symbol n, ObjectView set) {
  if (set.empty() || set.back() == std::ssize(set)) return set.size();
  BigInt earlier = n + 1;
  FallingSizes sizes(n);
  for (; sizes.choice().k > std::ssize(set); sizes.fall()) earlier += sizes.unpacked();
  return earlier + sizes.choice().rank(Nesting::rotated, set);
}

Object subset_unrank(Symbol n, BigInt rank) {
  if (rank <= n) {
    const auto size = static_cast<Symbol>(rank.get_si());
    return Choice{size, size}.unrank(Nesting::plain, 0);
  }
  rank -= n + 1;
  FallingSizes sizes(n);
  for (; rank >= sizes.unpacked(); sizes.fall()) rank -= sizes.unpacked();
  return sizes.choice().unrank(Nesting::rotated, rank);
}

}  // namespace

Order combinations_in_cool_lex(Choice choice) {
  return {.name = "cool-lex",
          .definition = "Each step moves one of the set's bits to the front; 1 to K comes last.",
          .rank = std::bind_front(&Choice::rank, choice, Nesting::rotated),
          .unrank = std::bind_front(&Choice::unrank, choice, Nesting::rotated),
          .steps = stepping([choice]<class Storage>(Storage, const BigInt& rank) {
            return CoolSet<Storage>(choice.n, choice.k, choice.unrank(Nesting::rotated, rank));
          }),
          .loopless = true};
}

Order subsets_in_cool_lex(Symbol n) {
  return {.name = "cool-lex",
          .definition =
              "The sets 1 to k for k from 0 to N, then the others by falling size, each "
              "size in the cool-lex order of combinations.",
          .rank = std::bind_front(subset_rank, n),
          .unrank = std::bind_front(subset_unrank, n),
          .steps = stepping([n]<class Storage>(Storage, const BigInt& rank) {
            return CoolSubset<Storage>(n, n, subset_unrank(n, rank));
          }),
          .loopless = true};
}

// A step stays in the window if the first element that is not packed has room to rise there.
void replay_cool_lex(Family& family, Symbol n, std::optional<Symbol> k) {
  replay_runs(family, "cool-lex", [n, k](double objects) {
    RunRule rule{.split = [window = low_window(n, k, objects)](ObjectView set, RunFrame& frame) {
      split_low_elements(window, set, frame);
      const Object& low = frame.middle;
      std::size_t packed = 0;
      while (packed < low.size() && std::cmp_equal(low[packed], packed + 1)) ++packed;
      frame.ends_run = packed == low.size() || low[packed] == window;
    }};
    rule.cursor_at = cursor_from_object<CoolSubset<PlainStorage>>(n, n);
    if (k) rule.cursor_at = cursor_from_object<CoolSet<PlainStorage>>(n, *k);
    return rule;
  });
  if (!k) return;
  leap_ramps(family, "cool-lex",
             [n, size = *k](const Object& set) { return CoolSet<PlainStorage>(n, size, set); });
}

}  // namespace rankwise::detail::subsets
