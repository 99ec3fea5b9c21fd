#include "kernels/structures/patterns/statistics.hpp"

#include <algorithm>
#include <deque>
#include <memory>

#include "kernels/base/big.hpp"
#include "kernels/structures/patterns/pattern_fold.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::patterns {
namespace {

struct PatternQuestion {
  std::vector<WordPattern> set;
  Question question;
  Bounds length;
  Bounds numbers;

  std::int64_t enough() const { return question == Question::occurrences ? INT64_MAX : 1; }
  std::int64_t answer(std::int64_t found) const {
    if (question == Question::occurrences) return found;
    return (found > 0) == (question == Question::contains) ? 1 : 0;
  }
  std::int64_t of_object(ObjectView word) const {
    std::int64_t found = 0;
    for (const WordPattern& pattern : set) found += pattern.occurrences(word, enough() - found);
    return answer(found);
  }
  BigInt placements() const {
    BigInt all = 0;
    for (const WordPattern& pattern : set) all += binomial(length.most, pattern.entries.size());
    return all;
  }
};

// What a prefix holds, its completions hold too. Each node looks only for what ends in its new
// numbers.
class FoundSoFar {
 public:
  explicit FoundSoFar(std::shared_ptr<const PatternQuestion> asked) : asked_(std::move(asked)) {}

  Bounds operator()(const Prefix& prefix) {
    const std::size_t depth = prefix.path.size();
    if (levels_.size() <= depth) levels_.resize(depth + 1);
    Level level = depth == 0 ? Level{} : levels_[depth - 1];
    for (const WordPattern& pattern : asked_->set) {
      if (pattern.survives_appending())
        level.found +=
            pattern.occurrences(prefix.front, asked_->enough() - level.found, level.read);
    }
    level.read = std::max(level.read, prefix.front.size());
    levels_[depth] = level;
    if (asked_->question == Question::occurrences) return {level.found, INT64_MAX};
    return level.found > 0 ? Bounds{asked_->answer(1), asked_->answer(1)} : Bounds{0, 1};
  }

 private:
  struct Level {
    std::size_t read = 0;
    std::int64_t found = 0;
  };

  std::shared_ptr<const PatternQuestion> asked_;
  std::vector<Level> levels_;
};

// Tries each choice of places in all lanes at once, and abandons one as soon as no lane fits it.
class PatternLanes {
 public:
  static constexpr std::int64_t kLongestWord = 64;
  static constexpr std::int64_t kMostPlacements = 60'000;  // which also keeps the counts in 16 bits

  explicit PatternLanes(std::shared_ptr<const PatternQuestion> asked)
      : asked_(std::move(asked)),
        in_lanes_(asked_->length.most <= kLongestWord && asked_->numbers.least >= 0 &&
                  asked_->numbers.most <= UINT8_MAX && asked_->placements() <= kMostPlacements) {}

  void fill(TileReader& reader, const Selection& wanted, Column& column) {
    constexpr std::size_t kSparse = 8;
    size_ = wanted.size;
    const bool in_lanes = in_lanes_ && wanted.count * kSparse > size_;
    if (in_lanes) count_in_lanes(reader);
    for (std::size_t lane = 0; lane < size_; ++lane) {
      if (wanted.has(lane))
        column.set(
            lane, in_lanes ? asked_->answer(found_[lane]) : asked_->of_object(reader.object(lane)));
    }
  }

 private:
  using Flags = std::vector<std::uint8_t>;

  void count_in_lanes(TileReader& reader) {
    const auto longest = static_cast<std::size_t>(asked_->length.most);
    while (columns_.size() <= longest) columns_.emplace_back(Bounds{0, UINT8_MAX});
    reader.lengths(columns_.back());
    for (std::size_t index = 0; index < longest; ++index) reader.numbers_at(index, columns_[index]);
    found_.assign(size_, 0);
    for (const WordPattern& pattern : asked_->set) {
      fits_.resize(std::max(fits_.size(), pattern.entries.size() + 1), Flags(kTileLanes, 1));
      at_.resize(pattern.entries.size());
      place(pattern, 0);
    }
  }

  const std::uint8_t* numbers(std::size_t index) const {
    return columns_[index].lanes<std::uint8_t>();
  }

  template <class Test>
  void keep(std::uint8_t* __restrict fits, const Test& test) const {
    for (std::size_t lane = 0, size = size_; lane < size; ++lane) fits[lane] &= test(lane) ? 1 : 0;
  }

  void place(const WordPattern& pattern, std::size_t entry) {
    const Object& entries = pattern.entries;
    const std::size_t longest = columns_.size() - 1;
    const std::size_t first = entry == 0 ? 0 : at_[entry - 1] + 1;
    std::uint8_t* const fits = fits_[entry + 1].data();
    for (std::size_t index = first; index + entries.size() <= longest + entry; ++index) {
      if (index > first && entry > 0 && pattern.touches_next[entry - 1]) break;
      at_[entry] = index;
      std::copy_n(fits_[entry].data(), size_, fits);
      keep(fits, [lengths = numbers(longest), at = static_cast<std::uint8_t>(index)](
                     std::size_t lane) { return at < lengths[lane]; });
      for (std::size_t earlier = 0; earlier < entry; ++earlier) {
        const bool rises = entries[earlier] < entries[entry];
        const std::uint8_t* const low = numbers(rises ? at_[earlier] : index);
        const std::uint8_t* const high = numbers(rises ? index : at_[earlier]);
        if (entries[earlier] == entries[entry]) {
          keep(fits, [=](std::size_t lane) { return low[lane] == high[lane]; });
        } else {
          keep(fits, [=](std::size_t lane) { return low[lane] < high[lane]; });
        }
      }
      if (std::memchr(fits, 1, size_) == nullptr) continue;
      if (entry + 1 < entries.size()) {
        place(pattern, entry + 1);
        continue;
      }
      for (const WordPattern::Cell cell : pattern.shaded) keep_empty(pattern, cell, fits);
      std::transform(fits, fits + size_, found_.begin(), found_.begin(),
                     std::plus<std::uint16_t>());
    }
  }

  void keep_empty(const WordPattern& pattern, WordPattern::Cell cell, std::uint8_t* fits) const {
    const Object& entries = pattern.entries;
    const auto with_value = [&](std::size_t value) {
      return numbers(at_[std::ranges::find(entries, value) - entries.begin()]);
    };
    const bool has_floor = cell.row > 0;
    const bool has_ceiling = cell.row < entries.size();
    const std::uint8_t* const floor = with_value(has_floor ? cell.row : 1);
    const std::uint8_t* const ceiling = with_value(has_ceiling ? cell.row + 1 : 1);
    const std::uint8_t* const lengths = numbers(columns_.size() - 1);
    const std::size_t end = cell.column == entries.size() ? columns_.size() - 1 : at_[cell.column];
    for (std::size_t index = cell.column == 0 ? 0 : at_[cell.column - 1] + 1; index < end;
         ++index) {
      keep(fits, [=, here = numbers(index)](std::size_t lane) {
        return index >= lengths[lane] || (has_floor && here[lane] <= floor[lane]) ||
               (has_ceiling && here[lane] >= ceiling[lane]);
      });
    }
  }

  std::shared_ptr<const PatternQuestion> asked_;
  bool in_lanes_;
  std::size_t size_ = 0;
  std::deque<Column> columns_;  // the numbers, and then the lengths
  std::vector<Flags> fits_;     // after so many entries
  std::vector<std::size_t> at_;
  std::vector<std::uint16_t> found_;
};

}  // namespace

Statistic word_statistic(std::vector<WordPattern> set, Question question, Bounds length,
                         Bounds numbers) {
  const auto asked = std::make_shared<const PatternQuestion>(PatternQuestion{
      .set = std::move(set), .question = question, .length = length, .numbers = numbers});
  return {.name = "",
          .definition = "",
          .bounds = {0, static_cast<std::int64_t>(question == Question::occurrences
                                                      ? at_most(asked->placements(), INT64_MAX)
                                                      : 1)},
          .of_object = [asked](ObjectView word) { return asked->of_object(word); },
          .on_prefixes = each_thread(FoundSoFar(asked)),
          .make_batch_function =
              [asked] {
                return std::bind_front(&PatternLanes::fill, std::make_shared<PatternLanes>(asked));
              }};
}

std::vector<StatisticFunction> word_functions(const Family& family) {
  std::vector<bool> appends;
  appends.reserve(family.machines.size());
  for (const MachineType& machine : family.machines) appends.push_back(machine.appends);
  const auto make = [appends, length = family.length, numbers = family.numbers](
                        Question question, std::string_view text) {
    const std::vector<WordPattern> set = read_patterns(text);
    Statistic statistic = word_statistic(set, question, length, numbers);
    const FoldMaker fold = word_pattern_fold(set, question, numbers, statistic.bounds.most);
    for (const bool follows : appends) statistic.folds.push_back(follows ? fold : nullptr);
    return statistic;
  };
  const auto function = [&](const char* name, Question question) {
    return StatisticFunction{.name = name,
                             .definition = "",
                             .example_argument = "12",
                             .make = std::bind_front(make, question)};
  };
  return {function("contains", Question::contains), function("avoids", Question::avoids),
          function("occurrences", Question::occurrences)};
}

}  // namespace rankwise::detail::patterns
