#include "kernels/families/permutations/machines.hpp"

#include "kernels/families/permutations/folds.hpp"
#include "kernels/families/permutations/select.hpp"
#include "kernels/families/permutations/shape_machine.hpp"

namespace rankwise::detail::permutations {
namespace {

// A machine has n^2 / 2 edges or more.
constexpr Symbol kLargestMerged = 1 << 12;

class FreePicking final : public Machine {
 public:
  explicit FreePicking(Symbol n) : n_(n) {}

  void start(KeyBuffer&) override {}
  void expand(std::size_t depth, KeyView, Moves& moves) override {
    const Symbol unused = n_ - static_cast<Symbol>(depth);
    moves.is_object = unused == 0;
    for (Symbol place = 0; place < unused; ++place) moves.add(place);
  }

 private:
  Symbol n_;
};

struct FoldsByReading {
  FoldMaker places;
  FoldMaker turned = {};
  FoldMaker cycles = {};
  FoldMaker shapes = {};

  FoldMaker along(Reading reading, Symbol n) const {
    if (reading == Reading::swaps) return along_swaps(places, n);
    if (reading == Reading::shapes) return shapes;
    return reading == Reading::places ? places : reading == Reading::turned ? turned : cycles;
  }
};

MachineType type_of(const PickingMachine& machine, Symbol n) {
  if (machine.reading != Reading::places && machine.reading != Reading::swaps)
    return {.make = machine.make};
  const Picking picking = machine.reading == Reading::places ? kInOrder : kBySwaps;
  return {.make = machine.make,
          .sequence = MachineType::Sequence::ascending,
          .numbers = FoldsByReading{entries_along_places(n)}.along(machine.reading, n),
          .names_places = machine.reading == Reading::places,
          .object_of = [=](ObjectView path, Object& object) { picking.decode(path, object); },
          .path_of = picking.path_of,
          .recode =
              [=](std::unique_ptr<TileStream> paths) {
                return picked_tiles(std::move(paths), picking, n);
              }};
}

}  // namespace

void add_machines(Family& family, const std::vector<PickingMachine>& machines) {
  const auto n = static_cast<Symbol>(family.length.most);
  if (n > kLargestMerged) return;
  std::vector<Reading> readings;
  for (const PickingMachine& machine : machines) {
    readings.push_back(machine.reading);
    family.machines.push_back(type_of(machine, n));
  }
  const auto folds = [readings, n](const FoldsByReading& known) {
    std::vector<FoldMaker> all;
    all.reserve(readings.size());
    for (const Reading reading : readings) all.push_back(known.along(reading, n));
    return all;
  };
  for (Statistic& statistic : family.statistics) {
    statistic.folds =
        folds({.places = fold_along_places(statistic.name, n),
               .turned = fold_when_turned(statistic.name, n),
               .cycles = fold_along_cycles(statistic.name, n),
               .shapes = statistic.name == "longest_increasing" ? std::bind_front(first_row_fold, n)
                                                                : FoldMaker()});
  }
  for (StatisticFunction& function : family.functions) {
    function.make = [folds, make = std::move(function.make)](std::string_view argument) {
      Statistic statistic = make(argument);
      statistic.folds = folds({.places = statistic.folds[0], .turned = statistic.folds[1]});
      return statistic;
    };
  }
}

// The first that has a job's folds has the fewest states for them.
std::vector<PickingMachine> free_machines(Symbol n) {
  const auto make = [n] { return std::make_unique<FreePicking>(n); };
  std::vector<PickingMachine> all{{Reading::cycles, make}};
  if (n <= kLargestByShapes) all.push_back({Reading::shapes, std::bind_front(shape_machine, n)});
  all.insert(all.end(), {{Reading::turned, make}, {Reading::places, make}});
  return all;
}

}  // namespace rankwise::detail::permutations
