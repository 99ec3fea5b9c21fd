// Compositions of n into k parts. In a row of n units and k - 1 bars, the bars' places are a
// combination, and the two lexicographic orders agree. That gives counts, ranks and samples.

#include <algorithm>
#include <numeric>

#include <array>
#include "kernels/base/error.hpp"
#include "kernels/families/subsets/last_pair.hpp"
#include "kernels/families/subsets/ramps.hpp"
#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/mirror.hpp"

namespace rankwise::detail::subsets::compositions {
namespace {

constexpr std::int64_t kLargestDrawn = 10'000;

// A part is any share of what is left, and the last part is all of it.
struct Compositions {
  struct State {
    Symbol remaining;
    Symbol left;
    auto operator<=>(const State&) const = default;
  };

  Symbol n;
  Symbol k;
  std::size_t deepest_tail = n <= kFewChoices ? kDeepestSparseTail : kDeepestTail;

  State start() const { return {k, n}; }
  static std::size_t degree(State state) { return state.remaining == 1 ? 1 : state.left + 1; }
  static Edge<State> edge(State state, std::size_t index) {
    const Symbol part = state.remaining == 1 ? state.left : static_cast<Symbol>(index);
    return {part, {state.remaining - 1, state.left - part}};
  }
  std::size_t few_lanes() const { return n < 256 ? 512 : 64; }

  // Whether the graph's tables and their text fit its cap on memory. Where the mean part is small,
  // few of them are in use at a time.
  bool suits_tables() const {
    constexpr Symbol kSmallMeanPart = 48;
    constexpr Symbol kLargestSum = 900;
    constexpr Symbol kLargestSumOfSmallParts = 3000;
    return k < 2 || n <= (n / k < kSmallMeanPart ? kLargestSumOfSmallParts : kLargestSum);
  }

  // With no parts, these count 1 for n = 0, and else 0.
  Choice bars() const { return k == 0 ? Choice{0, n} : Choice{n + k - 1, k - 1}; }

  void bars_to_parts(Object& numbers) const {
    if (k == 0) return;
    numbers.push_back(n + k);
    std::adjacent_difference(numbers.begin(), numbers.end(), numbers.begin());
    for (Symbol& part : numbers) --part;
  }

  // Colex order is lex order with every composition backwards.
  BigInt rank(bool backwards, ObjectView parts) const {
    Object places(bars().k);
    Symbol place = 0;
    for (Symbol i = 0; i + 1 < k; ++i) places[i] = place += parts[backwards ? k - 1 - i : i] + 1;
    return bars().lex_rank(places);
  }

  Object unrank(bool backwards, const BigInt& rank) const {
    Object parts = bars().lex_unrank(rank);
    bars_to_parts(parts);
    if (backwards) std::ranges::reverse(parts);
    return parts;
  }

  void sample(Random& random, Object& parts) const {
    bars().sample(random, parts);
    bars_to_parts(parts);
  }

  Objection objection(ObjectView parts) const {
    const std::int64_t sum = std::accumulate(parts.begin(), parts.end(), std::int64_t{0});
    if (sum == n) return std::nullopt;
    return fmt::format("its sum is {}, but must be {}", sum, n);
  }

  // A row for each part: its number, then as many filled cells.
  Figure figure(ObjectView parts) const {
    require_size(n + k, kLargestDrawn, "drawing a composition");
    CellsFigure figure;
    for (const Symbol part : parts) {
      figure.rows.emplace_back(part + 1, CellsFigure::Cell{.filled = true});
      figure.rows.back().front() = {.label = std::to_string(part)};
    }
    return figure;
  }
};

// NEXCOM. The nonzero part nearest the fast end gives one unit to its slower neighbour, and the
// rest to the fast end.
template <class Storage>
class PartsSuccessor {
 public:
  PartsSuccessor(const Object& parts, bool fast_in_front)
      : parts_(parts.begin(), parts.end()),
        slower_(fast_in_front ? 1 : -1),
        fastest_(fast_in_front ? 0 : std::ssize(parts) - 1),
        slowest_(fastest_ + slower_ * (std::ssize(parts) - 1)),
        nonzero_(parts.empty() ? slowest_ : fastest_) {
    while (nonzero_ != slowest_ && parts[nonzero_] == 0) nonzero_ += slower_;
  }

  bool next() {
    if (nonzero_ == slowest_) return false;
    const Symbol rest = parts_[nonzero_] - 1;
    if (nonzero_ != fastest_) parts_[nonzero_] = 0;
    parts_[fastest_] = rest;
    ++parts_[nonzero_ + slower_];
    nonzero_ = rest > 0 ? fastest_ : nonzero_ + slower_;
    return true;
  }

  ObjectView object() const { return {parts_.data(), parts_.size()}; }

  // For RampWalk, with the fast end in front.
  static constexpr std::array kSlopes = {1, -1};
  static bool is_falling() { return true; }
  Symbol ramp() const { return parts_[0]; }
  void leap(Symbol steps) {
    parts_[1] += steps;
    nonzero_ = (parts_[0] -= steps) > 0 ? 0 : 1;
  }

 private:
  ArrayIn<Storage, Symbol> parts_;
  std::ptrdiff_t slower_;
  std::ptrdiff_t fastest_;
  std::ptrdiff_t slowest_;
  std::ptrdiff_t nonzero_;
};

Order parts_order(std::string name, std::string definition, Compositions all, bool backwards) {
  return {.name = std::move(name),
          .definition = std::move(definition),
          .rank = std::bind_front(&Compositions::rank, all, backwards),
          .unrank = std::bind_front(&Compositions::unrank, all, backwards),
          .steps = stepping([=]<class Storage>(Storage, const BigInt& rank) {
            return PartsSuccessor<Storage>(all.unrank(backwards, rank), backwards);
          }),
          .loopless = true};
}

// The first parts take all their values for one sum.
RunRule colex_runs(Symbol n, Symbol k, double objects) {
  const std::size_t width = widest_window(
      k, 2 * objects, [n](std::size_t parts) { return binomial(n + parts, parts).get_d(); });
  return {
      .split = [width](ObjectView parts, RunFrame& frame) { frame.split(parts, 0, width); },
      .cursor_at =
          [](const Object& parts) { return cursor_of(PartsSuccessor<PlainStorage>(parts, true)); }};
}

std::vector<Statistic> part_statistics(Symbol n, Symbol k) {
  return {
      {.name = "largest",
       .definition = "The largest part; 0 if there is none.",
       .bounds = {0, n},
       .of_object = [](ObjectView parts) { return parts.empty() ? 0 : std::ranges::max(parts); },
       .of_tile = kernels().largest_part,
       .takes_any_depth = true},
      {.name = "zeros",
       .definition = "The number of parts that are 0.",
       .bounds = {std::max(k - n, 0), k},
       .of_object = [](ObjectView parts) { return std::ranges::count(parts, 0); },
       .of_tile = kernels().zeros,
       .takes_any_depth = true}};
}

Family make_compositions(const Arguments& arguments) {
  const Compositions all{static_cast<Symbol>(arguments.integer("n")),
                         static_cast<Symbol>(arguments.integer("k"))};
  const Symbol n = all.n;
  const Symbol k = all.k;
  const Coding coding{.length = static_cast<std::size_t>(k), .largest = std::max(n, 1)};
  Order lex = parts_order("lex", "Lexicographic in the parts.", all, false);
  if (all.suits_tables()) {
    lex = graph_order(lex, all, coding);
  } else {
    lex.tiles = std::bind_front(last_pair_tiles, n, lex.unrank);
  }
  Family family{
      .count = computed_once<BigInt>([all] { return all.bars().count(); }),
      .objection = std::bind_front(&Compositions::objection, all),
      .length = {k, k},
      .numbers = {0, n},
      .coding = coding,
      .orders = {lex, parts_order("colex", "By the last part, then the one before it (NEXCOM).",
                                  all, true)},
      .forms = {spelled_form("parts", "The parts, in their order.")},
      .statistics = part_statistics(n, k),
      .sample = k > 0 || n == 0 ? std::bind_front(&Compositions::sample, all) : Sampler(),
      .figure = std::bind_front(&Compositions::figure, all),
      .maps = {reversal("The parts from last to first.")}};
  family.orders.push_back(compositions_in_gray_order(n, k, coding, all.suits_tables()));
  add_composition_prefixes(family, n, k);
  replay_runs(family, "colex", std::bind_front(colex_runs, n, k));
  leap_ramps(family, "colex",
             [](const Object& first) { return PartsSuccessor<PlainStorage>(first, true); });
  return family;
}

}  // namespace

FamilyType compositions_family() {
  constexpr Bounds kSizes{0, 1'000'000'000};
  return {.name = "compositions",
          .definition = "Sequences of K numbers from 0 up whose sum is N.",
          .parameters = {{.name = "n", .definition = "the sum", .bounds = kSizes},
                         {.name = "k", .definition = "the number of parts", .bounds = kSizes}},
          .make = make_compositions,
          .trials = {.example = "4 3",
                     .small = {"0 0", "0 1", "0 4", "3 0", "1 1", "5 1", "1 5", "4 3", "3 5", "7 4",
                               "30 2", "1000 1", "6000 2", "1 70", "9 8"},
                     .large = {"100 25", "255 4", "256 4", "3 255", "2 450", "300 256", "900 4",
                               "901 4", "3001 300", "65536 3", "1000000000 3"},
                     .benchmark = "20 12"}};
}

}  // namespace rankwise::detail::subsets::compositions
