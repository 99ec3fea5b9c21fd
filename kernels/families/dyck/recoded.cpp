#include "kernels/families/dyck/recoded.hpp"

#include "kernels/base/lazy.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/methods/recoding/changing_rows.hpp"

namespace rankwise::detail::dyck {
namespace {

// Every sweep in either direction, by its highest level.
class SweepTable {
 public:
  SweepTable(Sweep sweep, Symbol n) : levels_(2 * kStride * (n + 1)) {
    for (Symbol highest = 0; highest < n; ++highest) {
      for (Symbol place = 0; place <= highest; ++place) {
        levels_[start(highest, false) + place] = levels_[start(highest, true) + highest - place] =
            static_cast<std::uint8_t>(sweep(place, highest));
      }
    }
  }

  const std::uint8_t* levels(Symbol highest, bool backward) const {
    return levels_.data() + start(highest, backward);
  }

 private:
  static constexpr std::size_t kStride = ChangingRows::kLongestSweep;

  static std::size_t start(Symbol highest, bool backward) {
    return (2 * highest + (backward ? 1 : 0)) * kStride;
  }

  std::vector<std::uint8_t> levels_;
};

// The last level's sweep is one step.
class ReflectedWalk {
 public:
  ReflectedWalk(const SweepTable& table, const SweptLevels& start) : table_(&table) {
    Symbol highest = 0;
    for (std::size_t row = 0; row < start.levels.size(); ++row) {
      const std::uint8_t* const first = table.levels(highest, start.backward[row]);
      const std::uint8_t* const last = first + highest;
      sweeps_.push_back({std::find(first, last, start.levels[row]), last, start.backward[row]});
      highest = start.levels[row] + 1;
    }
  }

  void begin(ChangingRows& rows) const {
    for (std::size_t row = 0; row < sweeps_.size(); ++row) rows.set(row, *sweeps_[row].at);
  }

  bool step(ChangingRows& rows) {
    Position* const sweeps = sweeps_.data();
    const std::size_t last = sweeps_.size() - 1;
    rows.add_sweep(last, sweeps[last].at, sweeps[last].last - sweeps[last].at + 1);
    std::size_t row = last;
    do {
      if (row-- == 0) return false;
    } while (sweeps[row].at == sweeps[row].last);
    Symbol level = *++sweeps[row].at;
    while (row < last) {
      rows.set(row++, level);
      const bool backward = !sweeps[row].backward;
      const std::uint8_t* const first = table_->levels(level + 1, backward);
      sweeps[row] = {first, first + level + 1, backward};
      level = *first;
    }
    return true;
  }

 private:
  struct Position {
    const std::uint8_t* at;
    const std::uint8_t* last;
    bool backward;
  };

  const SweepTable* table_;
  std::vector<Position> sweeps_;
};

}  // namespace

TileMaker level_tiles(Symbol n, TileMaker own_tiles, Recode to_levels) {
  return recoded_tiles(level_coding(n),
                       {.own_tiles = std::move(own_tiles),
                        .to_code = to_levels,
                        .to_numbers = words_of_levels,
                        .numbers = {.length = 2 * static_cast<std::size_t>(n), .largest = 1}});
}

TileMaker reflected_tiles(Sweep sweep, Symbol n) {
  const Lazy<SweepTable> table([=] { return SweepTable(sweep, n); });
  return change_tiles(n, [=](const BigInt& rank) {
    return ReflectedWalk(*table, reflected_unrank(sweep, n, rank));
  });
}

}  // namespace rankwise::detail::dyck
