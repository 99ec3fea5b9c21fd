#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/rational_dyck/rational_dyck.hpp"
#include "kernels/methods/appending/rule_folds.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::rational_dyck {
namespace {

constexpr std::int64_t kLargestRankedRectangle = 2'000'000;
constexpr std::int64_t kMostCountingWork = 10'000'000;

// Both a state graph and an appending rule.
struct Lattice {
  struct State {
    Symbol remaining;
    Symbol row;
    auto operator<=>(const State&) const = default;
  };

  Rectangle rectangle;
  std::size_t deepest_tail = std::min(rectangle.ups, rectangle.acrosses) <= kFewChoices
                                 ? kDeepestSparseTail
                                 : kDeepestTail;

  State start() const { return {static_cast<Symbol>(rectangle.ups + rectangle.acrosses), 0}; }
  std::int64_t column(State state) const { return start().remaining - state.remaining - state.row; }
  std::int64_t level(State state) const {
    return state.row * rectangle.acrosses - column(state) * rectangle.ups;
  }
  Symbol lowest(State state) const {
    return column(state) < rectangle.acrosses && level(state) >= rectangle.ups ? 0 : 1;
  }
  Symbol highest(State state) const { return state.row < rectangle.ups ? 1 : 0; }

  std::size_t degree(State state) const { return highest(state) + 1 - lowest(state); }
  Edge<State> edge(State state, std::size_t index) const {
    const Symbol step = lowest(state) + static_cast<Symbol>(index);
    append(state, step);
    return {step, state};
  }
  static void append(State& state, Symbol step) { state = {state.remaining - 1, state.row + step}; }
  Children children(State state) const {
    return state.remaining == 0 ? Children{} : children_between(lowest(state), highest(state));
  }
};

Objection objection(Rectangle rectangle, ObjectView path) {
  if (const std::int64_t ups = std::ranges::count(path, 1); ups != rectangle.ups) {
    return fmt::format("it has {} 1s, but must have {}", ups, rectangle.ups);
  }
  std::int64_t level = 0;
  for (std::size_t at = 0; at < path.size(); ++at) {
    level += rectangle.rise(path[at]);
    if (level < 0) return fmt::format("it goes below the diagonal at step {}", at + 1);
  }
  return std::nullopt;
}

// Bizley's formula, as a recurrence over the multiples of the smallest rectangle of this shape.
BigInt count(Rectangle rectangle) {
  const auto [shorter, longer] = std::minmax(rectangle.ups, rectangle.acrosses);
  if (shorter == 0) return 1;
  if (longer % shorter == 0) return binomial(shorter + longer, shorter) / (longer + 1);
  const std::int64_t divisor = std::gcd(shorter, longer);
  require_size(divisor * (shorter + longer), kMostCountingWork,
               "A + B times their greatest common divisor in a count");
  const std::int64_t steps = (shorter + longer) / divisor;
  std::vector<BigInt> words{1};
  std::vector<BigInt> paths{1};
  for (std::int64_t size = 1; size <= divisor; ++size) {
    words.push_back(binomial(size * steps, size * (shorter / divisor)));
    BigInt sum = 0;
    for (std::int64_t part = 1; part <= size; ++part) sum += words[part] * paths[size - part];
    paths.emplace_back(sum / (size * steps));
  }
  return paths.back();
}

// With coprime sides, just one rotation of any word stays above: the one from its lowest point.
void sample_coprime(Rectangle rectangle, Random& random, Object& path) {
  path.assign(rectangle.ups + rectangle.acrosses, 0);
  std::fill_n(path.begin(), rectangle.ups, 1);
  random.shuffle(path);
  std::int64_t level = 0;
  std::int64_t lowest = 0;
  auto start = path.begin();
  for (auto step = path.begin(); step != path.end(); level += rectangle.rise(*step++)) {
    if (level < lowest) std::tie(lowest, start) = std::pair(level, step);
  }
  std::rotate(path.begin(), start, path.end());
}

RuleFold area_fold(const Lattice& lattice) {
  const Rectangle rectangle = lattice.rectangle;
  const Lazy<Integers> cells_from_row([rectangle] {
    Integers cells(rectangle.ups + 1);
    for (std::int64_t row = rectangle.ups; row-- > 0;) {
      cells[row] = cells[row + 1] + row * rectangle.acrosses / rectangle.ups;
    }
    return cells;
  });
  return sum_over(
      lattice,
      [lattice](Lattice::State before, Symbol step) {
        return step == 1 ? lattice.level(before) / lattice.rectangle.ups : 0;
      },
      [lattice, cells_from_row](Lattice::State state) {
        const std::int64_t rows = lattice.rectangle.ups - state.row;
        return Bounds{0, (*cells_from_row)[state.row] - rows * lattice.column(state)};
      });
}

// Each cell above the path adds at most 1.
BoundsMaker dinv_bounds(Rectangle rectangle) {
  return each_thread([rectangle, all = rectangle.cells_below(rectangle.ups)](const Prefix& prefix) {
    const std::int64_t so_far = dinv(rectangle, prefix.path);
    const std::int64_t rows = std::ranges::count(prefix.path, 1);
    return Bounds{so_far, so_far + all - rectangle.cells_below(rows)};
  });
}

Family make(const Arguments& arguments) {
  const Rectangle rectangle{.ups = arguments.integer("a"), .acrosses = arguments.integer("b")};
  const Lattice lattice{rectangle};
  const std::int64_t length = rectangle.ups + rectangle.acrosses;
  const Coding coding{.length = static_cast<std::size_t>(length), .largest = 1};
  const Lazy<GraphRanks<Lattice>> ranks([lattice] {
    require_size(lattice.rectangle.ups * lattice.rectangle.acrosses, kLargestRankedRectangle,
                 "A times B in a ranked rational Dyck path");
    return GraphRanks<Lattice>(lattice);
  });
  Family family{.count = computed_once<BigInt>(std::bind_front(count, rectangle)),
                .objection = std::bind_front(objection, rectangle),
                .length = {length, length},
                .numbers = {0, 1},
                .coding = coding,
                .orders = {graph_order({.name = "lex", .definition = "Lexicographic."}, lattice,
                                       coding, ranks)},
                .forms = {spelled_form("steps", "1 for a step up, and 0 for one across."),
                          spelled_form("bits", "The same without spaces.", {"01"})},
                .statistics = statistics(rectangle),
                .sample = std::gcd(rectangle.ups, rectangle.acrosses) == 1
                              ? std::bind_front(sample_coprime, rectangle)
                              : Sampler()};
  // The sweep map is a bijection that takes dinv to area, and these paths stand for its images.
  family.machines.push_back(counting_machine(lattice));
  give_fold(family, "dinv", area_fold(lattice));
  append_by(family, lattice);
  give_fold(family, "area", area_fold(lattice));
  bound_on_prefixes(family.statistics, "dinv", dinv_bounds(rectangle));
  return family;
}

}  // namespace

FamilyType rational_dyck_family() {
  constexpr Bounds kSides{0, 100'000};
  return {
      .name = "rational-dyck",
      .definition = "Paths of A steps up (1) and B across (0) that never go below the diagonal.",
      .parameters = {{.name = "a", .definition = "the number of steps up", .bounds = kSides},
                     {.name = "b", .definition = "the number of steps across", .bounds = kSides}},
      .make = make,
      .trials = {.example = "3 5",
                 .small = {"0 0", "0 3", "3 0", "1 1", "1 4", "4 1", "2 3", "3 5", "5 3", "4 4",
                           "4 6", "6 9", "8 4", "7 10"},
                 .large = {"16 35", "17 33", "21 34", "40 60", "45 45", "300 4", "5 300", "450 3"},
                 .benchmark = "17 21"}};
}

}  // namespace rankwise::detail::rational_dyck
