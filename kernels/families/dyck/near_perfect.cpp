// A Gray code in which each step moves one `(` by one or two places (Knuth's Algorithm N).
//
// For n = 3: ()()(), ()(()), (()()), ((())), (())().

#include <cmath>
#include <utility>
#include "kernels/families/dyck/dyck.hpp"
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

  // Puts each pair that opens from `front` on where the word has it, at the end of its sweep.
  void end_run(ObjectView word, std::size_t front) {
    std::size_t pair = position_.size();
    for (auto at = static_cast<Symbol>(word.size()); std::cmp_greater(at--, front);) {
      if (word[at] == 0) continue;
      --pair;
      position_.data()[pair] = goal_.data()[pair] = at;
    }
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
          })};
}

// The fixed part ends with the first pair after which few enough words remain. At a run's start
// each later level is at an end of its sweep, which tells its direction. Those directions are
// independent, so there are many runs, and they must be short.
RunRule near_perfect_runs(Symbol n, double objects) {
  constexpr double kUsualRuns = 80;
  // ways[m][l]: to place m more pairs after one at level l.
  std::vector ways(n + 1, std::vector<double>(n + 2, 1));
  for (Symbol pairs = 1; pairs <= n; ++pairs) {
    double sum = ways[pairs - 1][0];
    for (Symbol level = 0; level <= n; ++level)
      ways[pairs][level] = sum += ways[pairs - 1][level + 1];
  }
  return {.split =
              [n, ways, longest = std::max(objects / kUsualRuns, std::sqrt(objects))](
                  ObjectView word, RunFrame& frame) {
                Symbol at = 0;
                for (Symbol pair = 0;
                     word[at] == 0 || (pair + 1 < n && ways[n - 1 - pair][2 * pair - at] > longest);
                     ++at)
                  pair += word[at];
                frame.split(word, at + 1, word.size());
              },
          .run_cursor =
              [n](const BigInt& rank) {
                return run_cursor_of(NearPerfectSuccessor<PlainStorage>(
                    reflected_unrank(evens_up_odds_down, n, rank)));
              }};
}

}  // namespace rankwise::detail::dyck
