// Permutations with k ascending runs, in lexicographic order. Inserting the largest value, as the
// Eulerian recurrence does, moves every entry and leaves no head to share. So a state also knows
// how many unused values are below the last entry, and a path is the Lehmer code.

#include <algorithm>

#include "kernels/families/permutations/descent.hpp"
#include "kernels/families/permutations/insertions.hpp"
#include "kernels/families/permutations/lehmer.hpp"
#include "kernels/families/permutations/select.hpp"
#include "kernels/methods/recurrence/recurrence_order.hpp"
#include "kernels/methods/recurrence/triangle.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::permutations::by_runs {
namespace {

// A rank takes a few sums of up to n / 2 powers for each entry.
constexpr std::int64_t kLargestRanked = 2000;

struct RunGraph {
  struct State {
    Symbol remaining;
    Symbol descents;  // still to come
    Symbol below;
    auto operator<=>(const State&) const = default;

    State after(Symbol digit) const {
      return {remaining - 1, descents - (digit < below ? 1 : 0), digit};
    }
  };
  struct Digits {
    Symbol first;
    Symbol count;
  };

  Restriction size;

  // The digits from `first` to before `end` that can be finished. Only the least value is followed
  // by no descent, and only the greatest by nothing else.
  static Digits viable(State state, Symbol first, Symbol end) {
    const State next = state.after(first);
    if (next.descents < 0 || next.descents > next.remaining) return {first, 0};
    if (next.descents == 0) end = std::min(end, 1);
    if (next.descents == next.remaining) first = std::max(first, next.remaining);
    return {first, std::max(end - first, 0)};
  }
  static Digits falls(State state) { return viable(state, 0, state.below); }
  static Digits rises(State state) { return viable(state, state.below, state.remaining); }

  State start() const { return {size.n, std::max(size.k - 1, 0), 0}; }
  static std::size_t degree(State state) { return falls(state).count + rises(state).count; }
  static Edge<State> edge(State state, std::size_t index) {
    const Digits down = falls(state);
    const auto i = static_cast<Symbol>(index);
    const Symbol digit = i < down.count ? down.first + i : rises(state).first + i - down.count;
    return {digit, state.after(digit)};
  }
};
using State = RunGraph::State;

// The coefficient of x^descents in (1 - x)^exponent times the sum of j^below (j + 1)^above x^j.
// With an exponent of remaining + 1, that is the number of paths from the state.
BigInt coefficient(State state, Symbol exponent) {
  BigInt sum = 0;
  BigInt choices = 1;
  BigInt term;
  BigInt power;
  for (Symbol j = state.descents, i = 0; j >= 0; --j, ++i) {
    mpz_ui_pow_ui(term.get_mpz_t(), j, state.below);
    mpz_ui_pow_ui(power.get_mpz_t(), j + 1, state.remaining - state.below);
    term *= choices;
    (i % 2 == 0 ? mpz_addmul : mpz_submul)(sum.get_mpz_t(), term.get_mpz_t(), power.get_mpz_t());
    scale_exactly(choices, exponent - i, i + 1);
  }
  return sum;
}

// The paths with at most the state's descents. The complements of the others have fewer terms.
BigInt paths_up_to(State state) {
  const auto [m, descents, below] = state;
  if (2 * descents < m) return coefficient(state, m);
  return factorial(m) - coefficient({m, m - 1 - descents, m - below}, m);
}

BigInt count(Restriction size) {
  if (!size.possible()) return 0;
  const Symbol descents = std::max(std::min(size.k - 1, size.n - size.k), 0);
  return coefficient({size.n, descents, 0}, size.n + 1);
}

class RunDescent {
 public:
  explicit RunDescent(Restriction size) : state_(RunGraph{size}.start()) {
    require_size(size.n, kLargestRanked, "ranking permutations by runs");
    count_ = by_runs::count(size);
  }

  const BigInt& count() const { return count_; }

  Object object() const {
    Object digits = digits_;
    for (State state = state_; state.remaining > 0; state = state.after(digits.back())) {
      digits.push_back(RunGraph::edge(state, 0).symbol);
    }
    return from_lehmer_code(digits);
  }

  BigInt toward(ObjectView digits) {
    const BigInt base = this->base();
    const Symbol digit = digits[digits_.size()];
    return take(digit, before(digit, base), before(digit + 1, base));
  }

  // Most often the digits have nearly equal shares, so interpolation finds one at once.
  BigInt toward(const BigInt& rank) {
    constexpr int kGuesses = 4;
    const BigInt base = this->base();
    Symbol low = RunGraph::edge(state_, 0).symbol;
    Symbol high = RunGraph::edge(state_, RunGraph::degree(state_) - 1).symbol + 1;
    BigInt first = 0;
    BigInt end = count_;
    for (int probe = 0; high - low > 1; ++probe) {
      Symbol step = (high - low) / 2;
      if (probe < kGuesses) {
        const BigInt share = (rank - first) * (high - low) / (end - first);
        step = std::max(static_cast<Symbol>(share.get_si()), 1);
      }
      const Symbol digit = low + step;
      BigInt passed = before(digit, base);
      const bool beyond = passed > rank;
      (beyond ? high : low) = digit;
      (beyond ? end : first) = std::move(passed);
    }
    return take(low, first, end);
  }

 private:
  // The paths through the lower digits. Their powers form geometric series, which leaves the
  // difference of two coefficients: from the left among the falls, from the right among the rises.
  BigInt before(Symbol digit, const BigInt& base) const {
    const auto [m, descents, below] = state_;
    if (digit == 0) return 0;
    if (digit <= below) return base - paths_up_to({m, descents - 1, digit});
    return count_ + base - paths_up_to({m, descents, digit});
  }
  BigInt base() const { return paths_up_to({state_.remaining, state_.descents - 1, 0}); }

  BigInt take(Symbol digit, BigInt first, const BigInt& end) {
    digits_.push_back(digit);
    state_ = state_.after(digit);
    count_ = end - first;
    return first;
  }

  State state_;
  Object digits_;
  BigInt count_;
};

// The last entry that can rise does, by as little as leaves a way to finish. The least way is the
// other values ascending, with as many of the last reversed as the descents need.
template <class Storage>
class RunSuccessor {
 public:
  explicit RunSuccessor(const Object& permutation)
      : entries_(permutation.begin(), permutation.end()), last_(std::ssize(permutation) - 1) {}

  bool next() {
    if (last_ < 1) return false;
    std::ptrdiff_t descents = 0;  // from the entry before `at` on
    Symbol value = entries_[last_];
    for (std::ptrdiff_t at = last_; at >= 0; --at) {
      const Symbol previous = at > 0 ? entries_[at - 1] : Symbol{0};
      descents += previous > value ? 1 : 0;
      const std::ptrdiff_t place = sort_in(at, value);
      for (std::ptrdiff_t larger = place + 1; descents > 0 && larger <= last_; ++larger) {
        // A smaller value is left, so a descent must follow; only the largest starts a steady fall.
        const std::ptrdiff_t later = descents - (previous > entries_[larger] ? 1 : 0);
        if (later == 0 || later > last_ - at - (larger < last_ ? 1 : 0)) continue;
        finish(at, larger, later);
        return true;
      }
      value = previous;
    }
    return false;
  }

  ObjectView object() const { return {entries_.data(), entries_.size()}; }

 private:
  // Moves the value at `at` to its place among the ascending ones after it.
  std::ptrdiff_t sort_in(std::ptrdiff_t at, Symbol value) {
    for (; at < last_; ++at) {
      const Symbol following = entries_[at + 1];
      if (following > value) break;
      entries_[at] = following;
    }
    entries_[at] = value;
    return at;
  }

  void finish(std::ptrdiff_t at, std::ptrdiff_t larger, std::ptrdiff_t descents) {
    const Symbol raised = entries_[larger];
    for (; larger > at; --larger) entries_[larger] = Symbol{entries_[larger - 1]};
    entries_[at] = raised;
    for (std::ptrdiff_t left = last_ + 1 - descents, right = last_; left < right; ++left, --right) {
      swap_entries(entries_, left, right);
    }
  }

  ArrayIn<Storage, Symbol> entries_;
  std::ptrdiff_t last_;
};

// The largest value goes at the end of a run, or else opens one more.
Triangle::Edges eulerian(Symbol m, Symbol j) { return {j, m - j + 1}; }

void insert_values(ObjectView path, Object& permutation) {
  permutation.clear();
  Symbol runs = 0;
  for (auto edge = path.rbegin(); edge != path.rend(); ++edge) {
    const Symbol size = static_cast<Symbol>(permutation.size());
    const bool extends = *edge < runs;
    Symbol place = 0;
    for (Symbol skipped = extends ? *edge : *edge - runs - 1;; ++place) {
      const bool ends_run =
          place > 0 && (place == size || permutation[place - 1] > permutation[place]);
      if (ends_run == extends && skipped-- == 0) break;
    }
    permutation.insert(permutation.begin() + place, size + 1);
    runs += extends ? 0 : 1;
  }
}

// Undoes insert_values, from the largest value down.
Object insertions_of(ObjectView permutation) {
  Object rest(permutation.begin(), permutation.end());
  Object path;
  while (!rest.empty()) {
    const auto place =
        static_cast<Symbol>(rest.erase(std::ranges::max_element(rest)) - rest.begin());
    const auto ends_run = [&](Symbol at) {
      return at > 0 && (at == std::ssize(rest) || rest[at - 1] > rest[at]);
    };
    Symbol alike = 0;
    Symbol run_ends = 0;
    for (Symbol at = 0; at <= std::ssize(rest); ++at) {
      alike += at < place && ends_run(at) == ends_run(place) ? 1 : 0;
      run_ends += ends_run(at) ? 1 : 0;
    }
    path.push_back(ends_run(place) ? alike : run_ends + 1 + alike);
  }
  return path;
}

Symbol runs(ObjectView x) {
  Symbol found = 0;
  for (std::size_t i = 0; i < x.size(); ++i) found += i == 0 || x[i - 1] > x[i] ? 1 : 0;
  return found;
}

Family make(const Arguments& arguments) {
  const Restriction size = Restriction::of(arguments);
  const DescentRanks<RunDescent> ranks([size] { return RunDescent(size); });
  Family family = restricted(size, "runs", runs);
  family.count = computed_once<BigInt>([size] { return count(size); });
  family.orders = {
      select_order(
          {.name = "select",
           .definition = "Lexicographic.",
           .rank = [ranks](ObjectView permutation) { return ranks(lehmer_code(permutation)); },
           .unrank = ranks,
           .steps = stepping([ranks]<class Storage>(Storage, const BigInt& rank) {
             return RunSuccessor<Storage>(ranks(rank));
           })},
          RunGraph{size}, kInOrder),
      recurrence_order(
          {.definition = "N is put at the end of each run in turn, and then in each other place, "
                         "in the lists for N - 1 (Nijenhuis and Wilf's SELECT).",
           .n = size.n,
           .k = size.k,
           .edges = eulerian,
           .decode = insert_values,
           .path_of = insertions_of,
           .decode_lanes = insert_lanes_into_runs})};
  const auto make_machine = [size] { return std::make_unique<RestrictedPicking<RunGraph>>(size); };
  // A turn keeps the number of runs.
  add_machines(family, {{Reading::turned, make_machine}, {Reading::places, make_machine}});
  if (size.possible()) {
    const Lazy<Triangle> table([size] { return Triangle(size.n, size.k, eulerian); });
    family.sample = [table](Random& random, Object& permutation) {
      insert_values(table->unrank(random.big_below(table->count())), permutation);
    };
  }
  return family;
}

}  // namespace

FamilyType permutations_by_runs_family() {
  return restricted_type(
      "runs",
      "The permutations of 1 to N with K maximal ascending runs, and so K - 1 descents (OEIS "
      "A123125).",
      make, "12 6");
}

}  // namespace rankwise::detail::permutations::by_runs
