#include <algorithm>
#include <string>
#include <unordered_set>
#include <utility>

#include "kernels/families/permutations/machines.hpp"
#include "kernels/families/permutations/threats.hpp"

namespace rankwise::detail::permutations {
namespace {

// Its state is the threats, until an occurrence is certain.
class ContainmentFold final : public PathFold {
 public:
  ContainmentFold(const std::vector<patterns::WordPattern>& set, bool wanted, Symbol n)
      : threats_(set, Threats::Goal::first_occurrence), if_found_(wanted ? 1 : 0), n_(n) {}

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    if (has_found(own) || threats_.place(own, n_ - move.depth, move.symbol, next) > 0) {
      next.put('!');
    }
    return 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    if (has_found(own)) return {if_found_, if_found_};
    return depth == n_ ? Bounds{1 - if_found_, 1 - if_found_} : Bounds{0, 1};
  }

 private:
  // No threat is as short as the mark.
  static bool has_found(KeyView own) { return own.size() == 1; }

  Threats threats_;
  std::int64_t if_found_;
  std::size_t n_;
};

class OccurrencesFold final : public PathFold {
 public:
  OccurrencesFold(const std::vector<patterns::WordPattern>& set, std::int64_t most, Symbol n)
      : threats_(set, Threats::Goal::every_occurrence), most_(most), n_(n) {}

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    return threats_.place(own, n_ - move.depth, move.symbol, next);
  }
  Bounds rest(std::size_t depth, KeyView, KeyView) override { return {0, depth == n_ ? 0 : most_}; }

 private:
  Threats threats_;
  std::int64_t most_;
  std::size_t n_;
};

std::vector<patterns::WordPattern> turned(std::vector<patterns::WordPattern> set) {
  for (patterns::WordPattern& pattern : set) {
    const auto size = static_cast<Symbol>(pattern.entries.size());
    std::ranges::reverse(pattern.entries);
    for (Symbol& entry : pattern.entries) entry = size + 1 - entry;
    std::reverse(pattern.touches_next.begin(), pattern.touches_next.begin() + size - 1);
  }
  return set;
}

// Of the avoiders at a small size, as a sign of how fast they grow.
std::size_t states_in_trial(const std::vector<patterns::WordPattern>& set, Symbol n) {
  constexpr Symbol kTrialSize = 10;
  Threats threats(set, Threats::Goal::first_occurrence);
  std::unordered_set<std::string> level{""};
  KeyBuffer next;
  std::size_t states = 0;
  for (std::size_t unused = std::min(n, kTrialSize); unused > 0; --unused) {
    for (const std::string& state : std::exchange(level, {})) {
      for (std::size_t place = 0; place < unused; ++place) {
        next.clear();
        if (threats.place(state, unused, place, next) == 0) level.emplace(next.view());
      }
    }
    states += level.size();
  }
  return states;
}

FoldMaker fold_of_patterns(const std::vector<patterns::WordPattern>& set,
                           patterns::Question question, Bounds bounds, Symbol n) {
  using enum patterns::Question;
  return [=]() -> std::unique_ptr<PathFold> {
    if (question == occurrences) return std::make_unique<OccurrencesFold>(set, bounds.most, n);
    return std::make_unique<ContainmentFold>(set, question == contains, n);
  };
}

}  // namespace

std::vector<FoldMaker> pattern_folds(const std::vector<patterns::WordPattern>& set,
                                     patterns::Question question, Bounds bounds, Symbol n) {
  constexpr std::size_t kMostInTrial = 8;
  std::vector<FoldMaker> folds(2);
  if (!Threats::can_follow(set, n)) return folds;
  folds[0] = fold_of_patterns(set, question, bounds, n);
  if (set.size() <= kMostInTrial && states_in_trial(turned(set), n) <= states_in_trial(set, n)) {
    folds[1] = fold_of_patterns(turned(set), question, bounds, n);
  }
  return folds;
}

}  // namespace rankwise::detail::permutations
