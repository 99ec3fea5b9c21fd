// A Gray code in which each step moves one `(` by one or two places (Knuth's Algorithm N).
//
// For n = 3: ()()(), ()(()), (()()), ((())), (())().

#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/recoded.hpp"
#include "kernels/families/dyck/reflected.hpp"
#include "kernels/families/dyck/words.hpp"

namespace rankwise::detail::dyck {
namespace {

Symbol evens_up_odds_down(Symbol place, Symbol highest) {
  return 2 * place <= highest ? 2 * place : 2 * (highest - place) + 1;
}

// Pair j opens at position_[j], which is 2j at level 0. Its sweep ends at goal_[j]. It moves right
// while the two have the same parity, and otherwise left, until it meets the pair before it.
template <class Storage>
class NearPerfectSuccessor {
 public:
  explicit NearPerfectSuccessor(const SweptLevels& start)
      : position_(start.levels.size()), goal_(start.levels.size()) {
    for (Symbol j = 0; j < std::ssize(start.levels); ++j) {
      position_.data()[j] = 2 * j - start.levels[j];
      goal_.data()[j] = start.backward[j] ? 2 * j : 2 * j - 1;
    }
  }

  bool next() {
    for (Symbol j = static_cast<Symbol>(position_.size()) - 1; j > 0; --j) {
      const Symbol position = position_[j];
      const Symbol goal = goal_[j];
      if (position == goal) {
        goal_[j] = 4 * j - 1 - goal;
        continue;
      }
      if ((goal - position) % 2 == 0) {
        position_[j] = position + 2;
      } else {
        const Symbol room = position - position_[j - 1] - 1;
        position_[j] = room == 0 ? position + 1 : position - std::min(room, 2);
      }
      return true;
    }
    return false;
  }

  ObjectView object() {
    word_.assign(2 * position_.size(), 0);
    for (const Symbol at : ObjectView(position_.data(), position_.size())) word_[at] = 1;
    return word_;
  }

 private:
  ArrayIn<Storage, Symbol> position_;
  ArrayIn<Storage, Symbol> goal_;
  Object word_;
};

}  // namespace

Order near_perfect_order(Symbol n) {
  const auto start = std::bind_front(reflected_unrank, evens_up_odds_down, n);
  return {.name = "near-perfect",
          .definition =
              "Each step moves one ( by one or two places (Knuth's Algorithm N). From ()()..., "
              "the last level that can move sweeps 0, 2, 4, ..., 5, 3, 1, and back the next time.",
          .rank =
              [](ObjectView word) {
                Object levels;
                to_levels(word, levels);
                return reflected_rank(evens_up_odds_down, levels);
              },
          .unrank =
              [start](const BigInt& rank) {
                Object word;
                from_levels(start(rank).levels, word);
                return word;
              },
          .steps = stepping([start]<class Storage>(Storage, const BigInt& rank) {
            return NearPerfectSuccessor<Storage>(start(rank));
          }),
          .tiles = level_tiles(n, reflected_tiles(evens_up_odds_down, n))};
}

}  // namespace rankwise::detail::dyck
