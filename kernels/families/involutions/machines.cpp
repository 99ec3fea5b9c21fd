// Three ways to read an involution for merging. The one in order names each partner at once, and so
// merges little. Another leaves an arc open, and chooses at a closer which of the open arcs ends
// there; its state is only their number. The third builds the involution's tableau.

#include "kernels/families/involutions/involutions.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::involutions {
namespace {

// With k arcs open, the symbols below k close one, the oldest first. Then k opens one, and k + 1 is
// a fixed point.
class OpenArcRule final : public WordRule {
 public:
  static constexpr std::size_t kRemaining = 0;
  static constexpr std::size_t kOpen = 1;

  explicit OpenArcRule(Points points) : points_(points) {}

  Object start() const override { return {points_.n, 0}; }
  void append(Object& state, Symbol symbol) const override {
    --state[kRemaining];
    if (symbol <= state[kOpen]) state[kOpen] += symbol == state[kOpen] ? 1 : -1;
  }
  Children children(ObjectView state, Object& room) const override {
    if (state[kRemaining] == 0) return {};
    const Symbol spare = state[kRemaining] - state[kOpen];
    room.clear();
    for (Symbol arc = 0; arc < state[kOpen]; ++arc) room.push_back(arc);
    if (spare >= 2) room.push_back(state[kOpen]);
    if (spare >= 1 && points_.may_be_fixed) room.push_back(state[kOpen] + 1);
    return children_listed(room);
  }

 private:
  Points points_;
};

// Robinson and Schensted's correspondence pairs an involution with one standard tableau. The two
// have the same descents, the first row is as long as the longest increasing subsequence, and the
// columns of odd length are as many as the fixed points. A symbol is the row of the next cell, from
// 0. The state is the number of cells to come, and then the rows' lengths.
class TableauRule final : public WordRule {
 public:
  explicit TableauRule(Points points) : points_(points) {}

  Object start() const override { return {points_.n}; }
  void append(Object& state, Symbol row) const override {
    --state.front();
    if (row + 1 == std::ssize(state)) state.push_back(0);
    ++state[row + 1];
  }
  Children children(ObjectView state, Object& room) const override {
    if (state.front() == 0) return {};
    const ObjectView rows = state.subspan(1);
    Symbol odd_columns = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      odd_columns += row % 2 == 0 ? rows[row] : -rows[row];
    }
    const bool may_open = points_.may_be_fixed || odd_columns < state.front();
    room.clear();
    for (Symbol row = 0; row <= std::ssize(rows); ++row) {
      const bool is_corner = row == 0 || row == std::ssize(rows) || rows[row] < rows[row - 1];
      if (is_corner && (may_open || row % 2 == 1)) room.push_back(row);
    }
    return children_listed(room);
  }

 private:
  Points points_;
};

// `is_in_arc` says whether a step shows that some point is not fixed.
WordSum longest_cycle_by(bool (*is_in_arc)(const WordStep&), bool (*is_finished)(ObjectView)) {
  return {.statistic = "longest_cycle",
          .term = [is_in_arc](const WordStep& step) { return is_in_arc(step) ? 2 : 1; },
          .later = [is_finished](
                       ObjectView state) { return is_finished(state) ? Bounds{} : Bounds{1, 2}; },
          .is_maximum = true};
}

bool has_none_remaining(ObjectView state) { return state.front() == 0; }

std::vector<WordSum> sums_over_tableaux(Symbol n) {
  using Step = const WordStep&;
  const auto one_each = [](ObjectView state) { return Bounds{0, state.front()}; };
  return {{.statistic = "longest_increasing",
           .term = [](Step step) { return one_if(step.number == 0); },
           .later = one_each},
          {.statistic = "descents",
           .term = [](Step step) { return one_if(step.number > step.previous); },
           .later = one_each,
           .reads_previous = true},
          {.statistic = "major_index",
           .term = [](Step step) { return step.number > step.previous ? step.index : 0; },
           .later =
               [n](ObjectView state) {
                 return Bounds{0, pairs_among(n) - pairs_among(n - state.front())};
               },
           .reads_previous = true},
          {.statistic = "fixed_points",
           .term = [](Step step) { return step.number % 2 == 0 ? 1 : -1; },
           .later = [](ObjectView state) { return Bounds{-state.front(), state.front()}; }},
          {.statistic = "excedances",
           .term = [](Step step) { return step.number % 2; },
           .later = one_each},
          {.statistic = "cycles",
           .term = [](Step step) { return 1 - step.number % 2; },
           .later = one_each},
          longest_cycle_by([](Step step) { return step.number > 0; }, has_none_remaining)};
}

std::vector<WordSum> sums_over_open_arcs() {
  using Step = const WordStep&;
  static constexpr auto open = [](Step step) -> std::int64_t {
    return step.state[OpenArcRule::kOpen];
  };
  static constexpr auto closes = [](Step step) { return step.number < open(step); };
  static constexpr auto crossed = [](Step step) {
    return closes(step) ? open(step) - 1 - step.number : 0;
  };
  static constexpr auto nested = [](Step step) { return closes(step) ? step.number : 0; };
  static constexpr auto stays = [](Step step) { return one_if(step.number > open(step)); };
  // An arc is an inversion, and makes two with each fixed point under it.
  const auto inversions = [](Step step) {
    return one_if(closes(step)) + 2 * crossed(step) + 4 * nested(step) +
           2 * stays(step) * open(step);
  };
  const auto one_each = [](ObjectView state) { return Bounds{0, state[OpenArcRule::kRemaining]}; };
  const auto later_pairs = [](ObjectView state) {
    return Bounds{0, pairs_among((state[OpenArcRule::kRemaining] + state[OpenArcRule::kOpen]) / 2)};
  };
  const auto later_inversions = [](ObjectView state) {
    return Bounds{0, pairs_among(state[OpenArcRule::kRemaining] + state[OpenArcRule::kOpen])};
  };
  return {{.statistic = "crossings", .term = crossed, .later = later_pairs},
          {.statistic = "nestings", .term = nested, .later = later_pairs},
          {.statistic = "inversions", .term = inversions, .later = later_inversions},
          {.statistic = "fixed_points", .term = stays, .later = one_each},
          {.statistic = "excedances",
           .term = [](Step step) { return one_if(closes(step)); },
           .later = one_each},
          {.statistic = "cycles",
           .term = [](Step step) { return one_if(!closes(step)); },
           .later = one_each},
          longest_cycle_by(closes, has_none_remaining)};
}

// An arc is compared with the earlier ones as it opens.
std::vector<WordSum> sums_over_partners(Symbol n) {
  using Step = const WordStep&;
  static constexpr auto span = [](Step step) { return step.number - (step.index + 1); };
  static constexpr auto closers_in = [](ObjectView openers) {
    return std::ssize(openers) - std::ranges::count(openers, 0);
  };
  const auto crossed = [](Step step) {
    return span(step) > 0 ? closers_in(step.state.first(span(step))) : 0;
  };
  const auto nested = [](Step step) {
    return span(step) > 0 ? closers_in(step.state.subspan(span(step))) : 0;
  };
  const auto later_pairs = [](ObjectView openers) {
    const std::int64_t arcs = std::ranges::count(openers, 0) / 2;
    return Bounds{0, pairs_among(arcs) + arcs * closers_in(openers)};
  };
  // The later entries that are smaller: openers, and free points.
  const auto inversions = [](Step step) {
    std::int64_t smaller = 0;
    for (std::int64_t i = 0; i < std::ssize(step.state); ++i) {
      smaller += one_if((step.state[i] != 0 ? step.state[i] : step.index + 1 + i) < step.number);
    }
    return smaller;
  };
  const auto one_each = [](ObjectView openers) {
    return Bounds{0, std::ranges::count(openers, 0)};
  };
  return {{.statistic = "crossings", .term = crossed, .later = later_pairs},
          {.statistic = "nestings", .term = nested, .later = later_pairs},
          {.statistic = "inversions",
           .term = inversions,
           .later = [](ObjectView openers) { return Bounds{0, pairs_among(std::ssize(openers))}; }},
          {.statistic = "fixed_points",
           .term = [](Step step) { return one_if(span(step) == 0); },
           .later = one_each},
          {.statistic = "excedances",
           .term = [](Step step) { return one_if(span(step) > 0); },
           .later = one_each},
          {.statistic = "cycles",
           .term = [](Step step) { return one_if(span(step) >= 0); },
           .later = one_each},
          longest_cycle_by([](Step step) { return span(step) != 0; },
                           [](ObjectView openers) { return openers.empty(); }),
          descents_of_words(),
          major_index_of_words(n)};
}

}  // namespace

void add_machines(Family& family, Points points, const SharedWordRule& partners) {
  add_word_machine(family, std::make_shared<OpenArcRule>(points), WordPaths::counted,
                   sums_over_open_arcs());
  add_word_machine(family, std::make_shared<TableauRule>(points), WordPaths::counted,
                   sums_over_tableaux(points.n));
  add_word_machine(family, partners, WordPaths::decoded, sums_over_partners(points.n));
}

}  // namespace rankwise::detail::involutions
