#include "kernels/structures/patterns/word_pattern.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace rankwise::detail::patterns {
namespace {

// Places the entries from the last to the first.
class Matcher {
 public:
  Matcher(const WordPattern& pattern, ObjectView word, std::int64_t most)
      : pattern_(pattern), word_(word), most_(most) {}

  // Tries the entry at each index from `first` to before `end`.
  void place(std::size_t entry, std::size_t first, std::size_t end) {
    const Object& entries = pattern_.entries;
    std::int64_t least = std::numeric_limits<Symbol>::min();
    std::int64_t most = std::numeric_limits<Symbol>::max();
    for (std::size_t later = entry + 1; later < entries.size(); ++later) {
      const std::int64_t value = word_[at_[later]];
      if (entries[entry] >= entries[later])
        least = std::max(least, value + (entries[entry] > entries[later] ? 1 : 0));
      if (entries[entry] <= entries[later])
        most = std::min(most, value - (entries[entry] < entries[later] ? 1 : 0));
    }
    for (std::size_t index = std::max(first, entry); index < end && found_ < most_; ++index) {
      if (word_[index] < least || word_[index] > most) continue;
      at_[entry] = index;
      if (entry > 0) {
        place(entry - 1, pattern_.touches_next[entry - 1] ? index - 1 : 0, index);
      } else if (std::ranges::all_of(pattern_.shaded,
                                     [this](WordPattern::Cell cell) { return is_empty(cell); })) {
        ++found_;
      }
    }
  }

  std::int64_t found() const { return found_; }

 private:
  bool is_empty(WordPattern::Cell cell) const {
    const Object& entries = pattern_.entries;
    const auto value_of = [&](std::size_t row) {
      return word_[at_[std::ranges::find(entries, row) - entries.begin()]];
    };
    const std::size_t end = cell.column == entries.size() ? word_.size() : at_[cell.column];
    for (std::size_t index = cell.column == 0 ? 0 : at_[cell.column - 1] + 1; index < end;
         ++index) {
      if ((cell.row == 0 || word_[index] > value_of(cell.row)) &&
          (cell.row == entries.size() || word_[index] < value_of(cell.row + 1)))
        return false;
    }
    return true;
  }

  const WordPattern& pattern_;
  ObjectView word_;
  std::int64_t most_;
  std::int64_t found_ = 0;
  std::array<std::size_t, WordPattern::kLongest> at_;
};

}  // namespace

bool WordPattern::is_classical() const {
  return shaded.empty() && std::ranges::count(touches_next, true) == 0;
}

bool WordPattern::has_ties() const { return std::ranges::max(entries) < std::ssize(entries); }

bool WordPattern::survives_appending() const {
  return std::ranges::count(shaded, entries.size(), &Cell::column) == 0;
}

std::int64_t WordPattern::occurrences(ObjectView word, std::int64_t most,
                                      std::size_t first_end) const {
  Matcher matcher(*this, word, most);
  matcher.place(entries.size() - 1, first_end, word.size());
  return matcher.found();
}

}  // namespace rankwise::detail::patterns
