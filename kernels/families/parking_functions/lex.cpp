// Lexicographic order. The free places b[0] < b[1] < ... decide the ways to finish, which are the
// words whose sorted entries are at most those. There are too many such sets for a table, but
// Steck's determinant counts each. Expanded, it cuts the cars into blocks in every way, and sums
// the multinomial of the blocks' sizes times -(-b[i])^j for each block of j cars from car i on.
// Two cars have 2 b[0] b[1] - b[0]^2 ways.

#include <algorithm>
#include <array>

#include "kernels/families/parking_functions/parking_functions.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::parking_functions {
namespace {

// The ways to finish if the next car takes the first free place, the second, and so on. Blocks that
// start before that place read `free` as it is, and later ones read it one further on. So one sum
// from each end serves all the places.
class WaysByPlace {
 public:
  explicit WaysByPlace(ObjectView free)
      : free_(free), cars_(free.size() - 1), before_(free.size()), after_(free.size()) {
    before_.front() = after_.back() = 1;
    for (std::size_t start = cars_; start-- > 0;) {
      BigInt weight = -1;
      for (std::size_t end = start + 1; end <= cars_; ++end) {
        scale_exactly(weight, free[start + 1] * (cars_ - end + 1), end - start);
        weight = -weight;
        after_[start] += weight * after_[end];
      }
    }
    for (std::size_t start = 0; start <= cars_; ++start) after_[start] *= binomial(cars_, start);
  }

  BigInt next() {
    BigInt ways = 0;
    for (std::size_t end = place_; end <= cars_; ++end) ways += before_[end] * after_[end];
    BigInt weight = -before_[place_];
    for (std::size_t end = place_ + 1; end <= cars_; ++end) {
      scale_exactly(weight, free_[place_] * end, end - place_);
      weight = -weight;
      before_[end] += weight;
    }
    ++place_;
    return ways;
  }

 private:
  ObjectView free_;
  std::size_t cars_;  // after the next one
  std::size_t place_ = 0;
  std::vector<BigInt> before_;
  std::vector<BigInt> after_;
};

Object all_places(Symbol n) {
  require_size(n, kMostRankedCars, "ranking parking functions");
  return permutations::identity(n);
}

BigInt rank(Symbol n, ObjectView preferences) {
  Object free = all_places(n);
  BigInt rank = 0;
  for (const Symbol preference : preferences) {
    WaysByPlace ways(free);
    auto place = free.begin();
    for (Symbol passed = 0;; passed = *place++) {
      rank += ways.next() * (std::min(*place, preference - 1) - passed);
      if (*place >= preference) break;
    }
    free.erase(place);
  }
  return rank;
}

Object unrank(Symbol n, BigInt rank) {
  Object free = all_places(n);
  Object preferences(n, 1);
  for (std::size_t car = 0; rank > 0; ++car) {
    WaysByPlace ways(free);
    auto place = free.begin();
    for (Symbol passed = 0;; passed = *place++) {
      const BigInt each = ways.next();
      const auto skipped = static_cast<Symbol>(at_most(rank / each, *place - passed));
      rank -= each * skipped;
      preferences[car] = passed + skipped + 1;
      if (preferences[car] <= *place) break;
    }
    free.erase(place);
  }
  return preferences;
}

template <class Storage>
class ParkingSuccessor {
 public:
  explicit ParkingSuccessor(const Object& preferences)
      : preferences_(preferences), places_(preferences.size()), taken_(preferences.size() + 1) {
    for (std::size_t car = 0; car < preferences.size(); ++car) park(car, preferences[car]);
  }

  // Cars leave, the last first, until one can prefer a later place.
  bool next() {
    Symbol last_free = 0;
    for (std::size_t car = places_.size(); car-- > 0;) {
      const Symbol place = places_[car];
      taken_[place] = 0;
      last_free = std::max(last_free, place);
      const Symbol preference = preferences_[car];
      if (preference >= last_free) continue;
      preferences_[car] = preference + 1;
      park(car, preference + 1);
      for (Symbol from = 1; ++car < places_.size(); from = park(car, from)) preferences_[car] = 1;
      return true;
    }
    return false;
  }
  ObjectView object() const { return {preferences_.data(), preferences_.size()}; }

 private:
  Symbol park(std::size_t car, Symbol place) {
    while (taken_[place] != 0) ++place;
    taken_[place] = 1;
    places_[car] = place;
    return place;
  }

  ArrayIn<Storage, Symbol> preferences_;
  ArrayIn<Storage, Symbol> places_;
  ArrayIn<Storage, Symbol> taken_;
};

class FreePlaceRule final : public WordRule {
 public:
  explicit FreePlaceRule(Symbol n) : n_(n) {}

  Object start() const override { return permutations::identity(n_); }
  void append(Object& free, Symbol preference) const override {
    free.erase(std::ranges::lower_bound(free, preference));
  }
  Children children(ObjectView free, Object& /*room*/) const override {
    return free.empty() ? Children{} : children_between(1, free.back());
  }

  // The sum at the top of this file, in machine integers.
  bool has_few_tails(ObjectView free) const override {
    constexpr std::int64_t kMostCars = 5;  // six have at least 16807 ways
    const std::int64_t cars = std::ssize(free);
    if (cars > kMostCars) return false;
    std::array<std::int64_t, kMostCars + 1> ways = {1};
    for (std::int64_t start = 0; start < cars; ++start) {
      std::int64_t weight = -ways[start];
      for (std::int64_t end = start + 1; end <= cars; ++end) {
        weight = -weight * free[start] * end / (end - start);
        ways[end] += weight;
      }
    }
    return ways[cars] <= std::int64_t{kTileLanes};
  }

 private:
  Symbol n_;
};

}  // namespace

Order lex_order(Symbol n) {
  return {.name = "lex",
          .definition = "Lexicographic.",
          .rank = std::bind_front(rank, n),
          .unrank = std::bind_front(unrank, n),
          .steps = stepping([n]<class Storage>(Storage, const BigInt& start) {
            return ParkingSuccessor<Storage>(unrank(n, start));
          })};
}

SharedWordRule free_place_rule(Symbol n) { return std::make_shared<FreePlaceRule>(n); }

}  // namespace rankwise::detail::parking_functions
