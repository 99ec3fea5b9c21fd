#include "kernels/families/dyck/recoded.hpp"

#include "kernels/base/lazy.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/methods/recoding/changing_rows.hpp"

namespace rankwise::detail::dyck {
namespace {

class Sweeps {
 public:
  Sweeps(Sweep sweep, Symbol n) : sweep_(sweep) {
    for (Symbol highest = 0; highest + 1 < n; ++highest) {
      for (const bool outer : {false, true}) {
        for (const bool inner : {false, true}) last_two_.push_back(tabulate(highest, outer, inner));
      }
    }
  }

  Symbol level(Symbol highest, bool backward, Symbol place) const {
    return sweep_(backward ? highest - place : place, highest);
  }
  // One whole sweep of the last level but one, and the last level's sweeps within it. `inner` is
  // the direction of the first of those.
  const TailTable& last_two(Symbol highest, bool outer, bool inner) const {
    return last_two_[4 * highest + (outer ? 2 : 0) + (inner ? 1 : 0)];
  }

 private:
  TailTable tabulate(Symbol highest, bool outer, bool inner) const {
    ObjectList pairs;
    for (Symbol place = 0; place <= highest; ++place, inner = !inner) {
      const Symbol first = level(highest, outer, place);
      for (Symbol later = 0; later <= first + 1; ++later)
        pairs.push_back(Object{first, level(first + 1, inner, later)});
    }
    TailTable table(pairs.size(), 2, highest + 1);
    table.assign(pairs);
    return table;
  }

  Sweep sweep_;
  std::vector<TailTable> last_two_;
};

// The sweeps of the last two levels are one step.
class ReflectedWalk {
 public:
  ReflectedWalk(const Sweeps& sweeps, const SweptLevels& start)
      : sweeps_(&sweeps), levels_(start.levels) {
    const std::size_t n = levels_.size();
    for (std::size_t row = 0; row + 1 < n; ++row) {
      Position& at = positions_.emplace_back(Position{
          .highest = row == 0 ? 0 : levels_[row - 1] + 1, .backward = start.backward[row]});
      while (level_at(at) != levels_[row]) ++at.place;
    }
    is_inner_backward_ = start.backward[n - 1] != (positions_.back().place % 2 == 1);
    const TailTable& tails = last_two();
    while (tails.get(0, lane_) != levels_[n - 2] || tails.get(1, lane_) != levels_[n - 1]) ++lane_;
  }

  void begin(ChangingBytes& rows) const {
    for (std::size_t row = 0; row < levels_.size(); ++row) rows.set(row, levels_[row]);
  }

  bool step(ChangingBytes& rows) {
    rows.add_objects(last_two(), std::exchange(lane_, 0));
    Position* const positions = positions_.data();
    const std::size_t outer = positions_.size() - 1;
    is_inner_backward_ ^= positions[outer].highest % 2 == 0;
    std::size_t row = outer;
    do {
      if (row-- == 0) return false;
    } while (positions[row].place == positions[row].highest);
    for (++positions[row].place; row < outer; ++row) {
      const Symbol level = level_at(positions[row]);
      rows.set(row, level);
      positions[row + 1] = {.highest = level + 1, .backward = !positions[row + 1].backward};
    }
    return true;
  }

 private:
  struct Position {
    Symbol highest;
    bool backward;
    Symbol place = 0;
  };

  Symbol level_at(Position at) const { return sweeps_->level(at.highest, at.backward, at.place); }
  const TailTable& last_two() const {
    const Position& outer = positions_.back();
    return sweeps_->last_two(outer.highest, outer.backward, is_inner_backward_);
  }

  const Sweeps* sweeps_;
  Object levels_;                    // of the first object
  std::vector<Position> positions_;  // of all levels but the last
  bool is_inner_backward_ = false;
  std::size_t lane_ = 0;
};

}  // namespace

TileMaker level_tiles(Symbol n, TileMaker own_tiles, Recode to_levels) {
  if (n < 2) return {};
  return recoded_tiles(level_coding(n),
                       {.own_tiles = std::move(own_tiles),
                        .to_code = to_levels,
                        .to_numbers = words_of_levels,
                        .numbers = {.length = 2 * static_cast<std::size_t>(n), .largest = 1}});
}

TileMaker reflected_tiles(Sweep sweep, Symbol n) {
  const Lazy<Sweeps> sweeps([=] { return Sweeps(sweep, n); });
  return change_tiles(n, [=](const BigInt& rank) {
    return ReflectedWalk(*sweeps, reflected_unrank(sweep, n, rank));
  });
}

}  // namespace rankwise::detail::dyck
