// Two ways to read an involution for merging. The one in order names each partner at once, and so
// merges little. The other leaves an arc open, and chooses at a closer which of the open arcs ends
// there; its state is only their number.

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
           .later = one_each}};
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
          descents_of_words(),
          major_index_of_words(n)};
}

}  // namespace

void add_machines(Family& family, Points points, const SharedWordRule& partners) {
  add_word_machine(family, std::make_shared<OpenArcRule>(points), WordPaths::counted,
                   sums_over_open_arcs());
  add_word_machine(family, partners, WordPaths::decoded, sums_over_partners(points.n));
}

}  // namespace rankwise::detail::involutions
