// Patterns along a word that is read from the left. The state is the set of occurrences that have
// begun, each as the range of numbers that every entry still to come would need. After 2 5, the
// pattern 132 has begun three times: the two numbers together want one from 3 to 4, and each alone
// wants two larger ones. If one occurrence is enough, the 5 alone is dropped, since whatever
// completes it completes the 2.

#include "kernels/structures/patterns/pattern_fold.hpp"

#include <algorithm>
#include <memory>

#include "kernels/base/state_keys.hpp"

namespace rankwise::detail::patterns {
namespace {

class WordPatternFold final : public PathFold {
 public:
  WordPatternFold(std::vector<WordPattern> set, Question question, Bounds numbers,
                  std::int64_t most)
      : set_(std::move(set)), question_(question), numbers_(numbers), most_(most) {}

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const std::int64_t completed = has_found(own) ? 1 : advance_all(own, move.symbol);
    if (completed > 0 && question_ != Question::occurrences) {
      next.put('!');
      return 0;
    }
    write(next);
    return completed;
  }

  Bounds rest(std::size_t /*depth*/, KeyView /*state*/, KeyView own) override {
    return has_found(own) ? Bounds{answer(true), answer(true)} : Bounds{0, most_};
  }
  std::int64_t finish(std::size_t /*depth*/, KeyView /*state*/, KeyView own) override {
    return answer(has_found(own));
  }

 private:
  // A begun occurrence is the pattern's index, the number of its entries to come, and the least and
  // greatest number for each of those.
  static constexpr std::size_t kHeader = 2;
  static std::size_t length_of(ObjectView begun) { return kHeader + 2 * std::size_t(begun[1]); }

  // No begun occurrence is as short as the mark.
  static bool has_found(KeyView own) { return own.size() == 1; }
  std::int64_t answer(bool found) const { return found != (question_ == Question::avoids) ? 1 : 0; }

  // Fills `kept_` and `advanced_`, and returns how many occurrences end in this number.
  std::int64_t advance_all(KeyView own, Symbol number) {
    read_list_key(own, before_);
    for (Symbol index = 0; index < std::ssize(set_); ++index) {
      const auto entries = static_cast<Symbol>(set_[index].entries.size());
      before_.insert(before_.end(), {index, entries});
      for (Symbol entry = 0; entry < entries; ++entry) {
        before_.push_back(static_cast<Symbol>(numbers_.least));
        before_.push_back(static_cast<Symbol>(numbers_.most));
      }
    }
    kept_.clear();
    advanced_.clear();
    std::int64_t completed = 0;
    for (ObjectView later = before_; !later.empty(); later = later.subspan(length_of(later))) {
      completed += advance(later.first(length_of(later)), number) ? 1 : 0;
    }
    return completed;
  }

  bool advance(ObjectView begun, Symbol number) {
    const WordPattern& pattern = set_[begun[0]];
    const std::size_t entry = pattern.entries.size() - begun[1];
    if (entry > 0 && !pattern.touches_next[entry - 1]) kept_.push_back(begun);
    if (number < begun[kHeader] || number > begun[kHeader + 1]) return false;
    if (begun[1] == 1) return true;
    longer_ = {begun[0], begun[1] - 1};
    for (std::size_t ahead = 1; entry + ahead < pattern.entries.size(); ++ahead) {
      const Symbol rise = pattern.entries[entry + ahead] - pattern.entries[entry];
      std::int64_t least = begun[kHeader + 2 * ahead];
      std::int64_t most = begun[kHeader + 2 * ahead + 1];
      // The pattern has every value in between, and each needs a number of its own.
      if (rise >= 0) least = std::max(least, std::int64_t{number} + rise);
      if (rise <= 0) most = std::min(most, std::int64_t{number} + rise);
      if (least > most) return false;
      longer_.insert(longer_.end(), {static_cast<Symbol>(least), static_cast<Symbol>(most)});
    }
    advanced_.push_back(longer_);
    return false;
  }

  // Whether all that completes `narrow` completes `wide`.
  static bool covers(ObjectView wide, ObjectView narrow) {
    if (wide[0] != narrow[0] || wide[1] != narrow[1]) return false;
    for (std::size_t i = kHeader; i < wide.size(); i += 2) {
      if (wide[i] > narrow[i] || wide[i + 1] < narrow[i + 1]) return false;
    }
    return true;
  }

  // Consecutive occurrences of a pattern differ in length, so none covers another.
  void write(KeyBuffer& next) {
    for (std::size_t i = 0; i < advanced_.size(); ++i) {
      const ObjectView one = advanced_[i];
      if (std::ranges::any_of(kept_, [one](ObjectView other) { return covers(other, one); }))
        continue;
      std::erase_if(kept_, [one](ObjectView other) { return covers(one, other); });
      kept_.push_back(one);
    }
    std::ranges::sort(kept_, std::ranges::lexicographical_compare);
    for (const ObjectView one : kept_) write_list_key(one, next);
  }

  std::vector<WordPattern> set_;
  Question question_;
  Bounds numbers_;
  std::int64_t most_;
  Object before_;
  Object longer_;
  ObjectList advanced_;
  std::vector<ObjectView> kept_;  // none covers another
};

}  // namespace

FoldMaker word_pattern_fold(const std::vector<WordPattern>& set, Question question, Bounds numbers,
                            std::int64_t most) {
  const auto can_follow = [question](const WordPattern& pattern) {
    const auto gaps = pattern.touches_next.begin();
    const bool is_consecutive =
        std::all_of(gaps, gaps + std::ssize(pattern.entries) - 1, std::identity());
    return pattern.shaded.empty() && (is_consecutive || question != Question::occurrences);
  };
  if (numbers.least < 0 || !std::ranges::all_of(set, can_follow)) return {};
  return [=] { return std::make_unique<WordPatternFold>(set, question, numbers, most); };
}

}  // namespace rankwise::detail::patterns
