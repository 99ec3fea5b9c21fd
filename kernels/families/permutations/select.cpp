#include "kernels/families/permutations/select.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/permutations/lehmer.hpp"

namespace rankwise::detail::permutations {
namespace {

// For a table of paths: where in the unused values each tail finds its own.
struct PickedTails : TailTable {
  using TailTable::TailTable;
};

class PickedTiles final : public TileStream {
 public:
  PickedTiles(std::unique_ptr<TileStream> paths, Picking picking, Symbol n)
      : paths_(std::move(paths)), picking_(picking), row_(identity(n)) {}

  void seek(const BigInt& position) override { paths_->seek(position); }

  Tile next(std::size_t most) override {
    Tile tile = paths_->next(most);
    if (tile.size == 0) return tile;
    follow(tile.head);
    tile.head = ObjectView(row_).first(picked_.size());
    tile.alphabet = ObjectView(row_).subspan(picked_.size());
    tile.tails = &tile.tails->derived([&] { return decode(*tile.tails); });
    return tile;
  }

 private:
  void follow(ObjectView path) {
    const auto unused = [this] { return std::span(row_).subspan(picked_.size()); };
    const auto shared = std::ranges::mismatch(picked_, path).in1 - picked_.begin();
    while (std::ssize(picked_) > shared) {
      const Symbol symbol = picked_.back();
      picked_.pop_back();
      picking_.put_back(unused(), symbol);
    }
    for (const Symbol symbol : path.subspan(shared)) {
      picking_.pick(unused(), symbol);
      picked_.push_back(symbol);
    }
  }

  PickedTails decode(const TailTable& paths) const {
    ObjectList tails;
    Object path(paths.depth());
    Object tail;
    for (std::size_t lane = 0; lane < paths.size(); ++lane) {
      for (std::size_t row = 0; row < path.size(); ++row) path[row] = paths.get(row, lane);
      picking_.decode(path, tail, 0);
      tails.push_back(tail);
    }
    PickedTails table(paths.size(), path.size(), static_cast<Symbol>(path.size()));
    table.assign(tails);
    return table;
  }

  std::unique_ptr<TileStream> paths_;
  Picking picking_;
  Object picked_;
  Object row_;  // the values picked, then the unused ones
};

void swap_to_front(std::span<Symbol> unused, Symbol symbol) {
  if (symbol + 1 < std::ssize(unused)) std::swap(unused[0], unused[symbol + 1]);
}

Symbol swapped_value(ObjectView unused, Symbol symbol) {
  return unused[symbol + 1 < std::ssize(unused) ? symbol + 1 : 0];
}

Object swaps_of(ObjectView permutation) {
  const auto n = static_cast<Symbol>(permutation.size());
  Object row = identity(n);
  Object place_of = row;
  Object path(n);
  for (Symbol i = 0; i < n; ++i) {
    const Symbol place = place_of[permutation[i] - 1] - 1;
    path[i] = (place == i ? n : place) - i - 1;
    row[place] = row[i];
    place_of[row[i] - 1] = place + 1;
  }
  return path;
}

}  // namespace

const Picking kInOrder{
    .pick =
        [](std::span<Symbol> unused, Symbol digit) {
          std::rotate(unused.begin(), unused.begin() + digit, unused.begin() + digit + 1);
        },
    .put_back =
        [](std::span<Symbol> unused, Symbol digit) {
          std::rotate(unused.begin(), unused.begin() + 1, unused.begin() + digit + 1);
        },
    .peek = [](ObjectView unused, Symbol digit) { return unused[digit]; },
    .path_of = lehmer_code};

const Picking kBySwaps{
    .pick = swap_to_front, .put_back = swap_to_front, .peek = swapped_value, .path_of = swaps_of};

void Picking::decode(ObjectView path, Object& permutation, Symbol first) const {
  permutation.resize(path.size());
  std::iota(permutation.begin(), permutation.end(), first);
  for (std::size_t i = 0; i < path.size(); ++i) pick(std::span(permutation).subspan(i), path[i]);
}

std::unique_ptr<TileStream> picked_tiles(std::unique_ptr<TileStream> paths, Picking picking,
                                         Symbol n) {
  return std::make_unique<PickedTiles>(std::move(paths), picking, n);
}

Restriction Restriction::of(const Arguments& arguments) {
  return {static_cast<Symbol>(arguments.integer("n")), static_cast<Symbol>(arguments.integer("k"))};
}

Family restricted(Restriction size, std::string parts, Symbol (*count_parts)(ObjectView)) {
  Family family = without_orders(size.n);
  family.objection = [=, parts = std::move(parts)](ObjectView permutation) -> Objection {
    if (Objection why = repetition(permutation)) return why;
    const Symbol found = count_parts(permutation);
    if (found == size.k) return std::nullopt;
    return fmt::format("its number of {} is {}, but must be {}", parts, found, size.k);
  };
  return family;
}

FamilyType restricted_type(const std::string& parts, std::string definition,
                           std::function<Family(const Arguments&)> make, std::string benchmark) {
  constexpr Bounds kSizes{0, 30'000};
  return {.name = "permutations-by-" + parts,
          .definition = std::move(definition),
          .parameters = {{.name = "n", .definition = "the number of elements", .bounds = kSizes},
                         {.name = "k", .definition = "the number of " + parts, .bounds = kSizes}},
          .make = std::move(make),
          .trials = {.example = "4 2",
                     .small = {"0 0", "0 1", "1 1", "3 0", "3 5", "2 1", "4 2", "5 1", "5 3", "5 5",
                               "6 4", "7 3", "8 3", "9 8", "11 10"},
                     .large = {"12 4", "23 11", "24 2", "26 10", "20 18", "65 1", "34 33", "255 3",
                               "256 252", "363 2"},
                     .benchmark = std::move(benchmark)}};
}

}  // namespace rankwise::detail::permutations
