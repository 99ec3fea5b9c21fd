#include "engine/prune/lane_plan.hpp"

#include <algorithm>
#include <bit>

#include "engine/prune/exclusions.hpp"
#include "engine/prune/linear_set.hpp"
#include "engine/prune/small_terms.hpp"

namespace rankwise::detail {
namespace {

class LanePlanner {
  using Mask = LanePlan::Mask;
  using ColumnId = LanePlan::ColumnId;
  using Word = LanePlan::Word;

 public:
  LanePlanner(const Program& program, Prefixes::Trend trend, const Pruning& pruning,
              const Exclusions& exclusions)
      : graph_(program.graph()),
        pruning_(pruning),
        exclusions_(exclusions),
        numbers_(program.family().numbers),
        length_(program.family().length.most),
        values_(static_cast<int>(numbers_.spread()) + 1),
        plan_{.values = numbers_.spread() + 1,
              .number_bits = std::max<int>(1, std::bit_width(numbers_.spread())),
              .increases = trend == Prefixes::Trend::increasing,
              .steps = std::vector<LanePlan::Step>(length_ + 1)} {
    for (std::size_t set = 0; set < pruning.linear_sets; ++set)
      sets_.emplace_back(pruning, set, numbers_, length_);
  }

  std::optional<LanePlan> plan() {
    // Each takes about 3 KB of every thread's memory.
    constexpr std::size_t kMostKept = 768;
    // In one step, which nothing can interrupt.
    constexpr std::size_t kMostExclusions = 256;
    plan_.words = (bits_needed() - 1) / LanePlan::kWordBits + 1;
    if (plan_.words > LanePlan::kMostWords || !tables_are_quick()) return std::nullopt;
    all_ = masks::up_to<Mask>(values_ - 1);
    add_path();
    hold(LanePlan::kFree, all_, 0, length_ - 1);
    add_domains();
    for (const LinearSet& set : sets_) is_cumulative(set) ? add_cumulative(set) : add_plain(set);
    add_exclusions();
    std::size_t kept = 0;
    for (const LanePlan::Step& step : plan_.steps) {
      kept += step.kept.size();
      if (step.later_exclusions.size() + step.next_exclusions.size() > kMostExclusions)
        return std::nullopt;
    }
    return kept <= kMostKept ? std::optional(std::move(plan_)) : std::nullopt;
  }

 private:
  std::size_t bits_needed() const {
    std::int64_t bits = values_;
    for (const std::vector<Pruning::Linear>& terms : pruning_.linear) {
      for (const Pruning::Linear& term : terms)
        bits = std::max(bits, numbers_.most + LinearSet::rests_of(term, numbers_).most + 1);
    }
    return bits;
  }

  // Nothing can interrupt their making, so it may take only a few milliseconds.
  bool tables_are_quick() const {
    constexpr std::size_t kMostEvaluations = 1 << 17;
    constexpr std::size_t kComparisonsInEvaluation = 32;
    std::size_t comparisons = 0;
    for (const auto& singles : pruning_.different_singles)
      comparisons += singles.size() * singles.size() / 2;
    const auto pairs = static_cast<std::size_t>(std::ranges::count_if(
        exclusions_.other_pairs, [](const Pruning::Pair& pair) { return pair.earlier > 0; }));
    return (pairs + comparisons / kComparisonsInEvaluation) * values_ * values_ <= kMostEvaluations;
  }

  static Word word_of(Mask mask, std::size_t word) {
    return static_cast<Word>(mask >> LanePlan::kWordBits * word);
  }

  // The mask starts at one depth, and is last read at another.
  ColumnId hold(ColumnId column, Mask initial, std::size_t first, std::size_t last) {
    for (ColumnId word = 0; word < plan_.words; ++word) {
      plan_.steps[first].new_columns.push_back(
          {.column = column + word, .value = word_of(initial, word)});
      for (std::size_t depth = first; depth < last; ++depth)
        plan_.steps[depth].kept.push_back(column + word);
    }
    return column;
  }
  ColumnId add_mask(Mask initial, std::size_t first, std::size_t last) {
    plan_.columns += plan_.words;
    return hold(static_cast<ColumnId>(plan_.columns - plan_.words), initial, first, last);
  }

  void add_path() {
    std::vector<ColumnId> path;
    for (std::size_t depth = 0; depth <= length_; ++depth) {
      LanePlan::Step& step = plan_.steps[depth];
      if (depth > 0) {
        const int place = static_cast<int>(depth - 1) % plan_.numbers_in_word();
        if (place == 0) {
          path.push_back(static_cast<ColumnId>(plan_.columns++));
          step.new_columns.push_back({.column = path.back(), .value = 0});
        }
        step.field = {.column = path.back(), .shift = place * plan_.number_bits};
      }
      step.kept = path;
      step.path_words = path.size();
      if (depth == length_) break;
      for (ColumnId word = 0; word < plan_.words; ++word)
        step.kept.push_back(LanePlan::kOpen + word);
      if (plan_.increases) step.kept.push_back(LanePlan::kSpare);
    }
  }

  Mask passing(const Pruning::Pair& pair, int earlier) const {
    TwoNumbers given{.later = pair.later,
                     .later_value = {},
                     .earlier_value = {numbers_.least + earlier, numbers_.least + earlier},
                     .length = graph_.family().length};
    Mask passed = 0;
    for (int value = 0; value < values_; ++value) {
      given.later_value = {numbers_.least + value, numbers_.least + value};
      if (reckon_small(graph_, pair.id, given) != Bounds{0, 0}) passed |= masks::only<Mask>(value);
    }
    return passed;
  }

  // In increasing numbers, each must be below the highest that the next can be.
  void leave_room(std::vector<Mask>& by_index, std::size_t after) const {
    for (std::size_t index = length_; plan_.increases && index > after + 1; --index) {
      const Mask next = by_index[index];
      by_index[index - 1] &= next == 0 ? 0 : masks::below<Mask>(masks::highest(next));
    }
  }

  // For each value of x[index], what it leaves of each later index's values.
  std::vector<std::vector<Mask>> rows_of(std::size_t index,
                                         const std::vector<Mask>& possible) const {
    std::vector<std::vector<Mask>> rows(values_, possible);
    for (const Pruning::Pair& pair : exclusions_.other_pairs) {
      for (int value = 0; pair.earlier == index && value < values_; ++value)
        rows[value][pair.later] &= passing(pair, value);
    }
    for (std::size_t set = 0; set < single_values_.size(); ++set) {
      const std::vector<std::int64_t>& own = single_values_[set][index];
      for (std::size_t later = index + 1; !own.empty() && later <= length_; ++later) {
        const std::vector<std::int64_t>& other = single_values_[set][later];
        for (int value = 0; value < values_; ++value) {
          for (int clash = 0; clash < std::ssize(other); ++clash) {
            if (own[value] == other[clash]) rows[value][later] &= ~masks::only<Mask>(clash);
          }
        }
      }
    }
    for (std::vector<Mask>& row : rows) leave_room(row, index);
    return rows;
  }

  // The masks of the indices from `first` to `last`, as one domain.
  Mask packed(const std::vector<Mask>& by_index, std::size_t first, std::size_t last) const {
    if (!plan_.packs_domains()) return by_index[last];
    return by_index[last] << LanePlan::kWordBits / 2 | (first < last ? by_index[first] : 0);
  }

  std::vector<Word> table_of(const std::vector<std::vector<Mask>>& rows, std::size_t first,
                             std::size_t last) const {
    std::vector<Word> table(plan_.words * plan_.table_stride());
    for (std::size_t word = 0; word < plan_.words; ++word) {
      for (int value = 0; value < values_; ++value)
        table[word * plan_.table_stride() + value] =
            word_of(packed(rows[value], first, last), word);
    }
    return table;
  }

  void evaluate_singles() {
    for (const auto& singles : pruning_.different_singles) {
      auto& by_index = single_values_.emplace_back(length_ + 1);
      for (const Pruning::Single& single : singles) {
        for (std::int64_t number = numbers_.least; number <= numbers_.most; ++number)
          by_index[single.index].push_back(value_of(graph_, single, number));
      }
    }
  }

  // An index has a domain from the first depth that can narrow it.
  void add_domains() {
    evaluate_singles();
    std::vector<Mask> possible(length_ + 1, all_);
    for (const Pruning::Pair& pair : exclusions_.other_pairs) {
      if (pair.earlier == 0) possible[pair.later] &= passing(pair, 0);
    }
    const std::vector<Mask> stated = possible;
    leave_room(possible, 0);
    const std::size_t together = plan_.packs_domains() ? 2 : 1;
    std::vector<std::optional<ColumnId>> columns(length_ + 1);
    for (std::size_t depth = 0; depth < length_; ++depth) {
      LanePlan::Step& step = plan_.steps[depth];
      const auto rows = depth == 0 ? std::vector<std::vector<Mask>>{} : rows_of(depth, possible);
      step.next_values = possible[depth + 1];
      for (std::size_t last = length_; last > depth; last -= std::min(last, together)) {
        const std::size_t first = std::max(depth + together, last) - together + 1;
        const auto differs = [&](const std::vector<Mask>& row) {
          return packed(row, first, last) != packed(possible, first, last);
        };
        const bool narrows = std::ranges::any_of(rows, differs);
        std::optional<ColumnId>& column = columns[last];
        if (!column && (narrows || (stated[first] & stated[last]) != all_))
          column = add_mask(packed(possible, first, last), depth, last - 1);
        if (!column) {
          step.later_values |= possible[first] | possible[last];
          continue;
        }
        const bool is_half = last - first + 1 < together;
        // Only a table clears the half of a placed index.
        const bool has_table = narrows || (is_half && depth > 0);
        step.domains.push_back(
            {.column = *column,
             .table = has_table ? table_of(rows, first, last) : std::vector<Word>{},
             .spent = is_half ? ~Word{0} : 0});
        if (first == depth + 1)
          step.next_domain = {.column = *column, .shift = is_half ? LanePlan::kWordBits / 2 : 0};
      }
    }
  }

  // A rest also takes up the least number, which the values leave out.
  LanePlan::Rest rest_of(const Pruning::Linear& term) const {
    const Bounds range = LinearSet::rests_of(term, numbers_);
    return {.earlier = plan_.steps[term.earlier].field,
            .sign = static_cast<int>(term.sign),
            .offset = static_cast<int>(term.offset + (1 + term.sign) * numbers_.least),
            .range = {range.least + numbers_.least, range.most + numbers_.least}};
  }

  bool is_cumulative(const LinearSet& set) const {
    return set.is_cumulative && set.rests.spread() < plan_.words * LanePlan::kWordBits;
  }

  void add_cumulative(const LinearSet& set) {
    const ColumnId taken = add_mask(0, 0, length_);
    const ColumnId rests = add_mask(0, 0, length_);
    for (std::size_t depth = 0; depth <= length_; ++depth) {
      LanePlan::Cumulative step{.taken = taken,
                                .rests = rests,
                                .least_rest = static_cast<int>(set.rests.least + numbers_.least),
                                .new_rests = {}};
      for (const Pruning::Linear& term : set.new_terms[depth + 1])
        step.new_rests.push_back(rest_of(term));
      plan_.steps[depth].cumulative.push_back(std::move(step));
    }
    add_doubled(set, taken);
  }

  void add_plain(const LinearSet& set) {
    std::size_t first = 1;
    std::size_t last = length_;
    const auto is_idle = [&](std::size_t index) {
      return set.terms[index].empty() && set.doubled[index].empty();
    };
    while (first < last && is_idle(first)) ++first;
    while (first < last && is_idle(last)) --last;
    const ColumnId taken = add_mask(0, first, last);
    add_doubled(set, taken);
    for (std::size_t index = first; index <= last; ++index) {
      for (const Pruning::Linear& linear : set.terms[index]) {
        const LanePlan::Term term{.taken = taken, .rest = rest_of(linear)};
        plan_.steps[index].placed_terms.push_back(term);
        if (index > first) plan_.steps[index - 1].next_terms.push_back(term);
      }
    }
  }

  void add_doubled(const LinearSet& set, ColumnId taken) {
    for (std::size_t index = 1; index <= length_; ++index) {
      for (const Pruning::Linear& term : set.doubled[index])
        plan_.steps[index].placed_terms.push_back({.taken = taken, .rest = rest_of(term)});
    }
  }

  void add_exclusions() {
    for (const auto& [form, indices] : exclusions_.indices) {
      LanePlan::Exclusion exclusion{.multiples = {},
                                    .constant = static_cast<int>(form.constant - numbers_.least)};
      for (const auto& [index, factor] : form.factors) {
        exclusion.multiples.emplace_back(plan_.steps[index].field, factor);
        exclusion.constant += static_cast<int>(factor * numbers_.least);
      }
      if (const std::size_t known = Exclusions::known_at(form); known + indices.size() == length_) {
        plan_.steps[known].later_exclusions.push_back(std::move(exclusion));
        continue;
      }
      for (const std::size_t index : indices)
        plan_.steps[index - 1].next_exclusions.push_back(exclusion);
    }
  }

  const Program::Graph& graph_;
  const Pruning& pruning_;
  const Exclusions& exclusions_;
  Bounds numbers_;
  std::size_t length_;
  int values_;
  LanePlan plan_;
  Mask all_ = 0;
  std::vector<LinearSet> sets_;
  // By all_different, index and value; none for an index without a term.
  std::vector<std::vector<std::vector<std::int64_t>>> single_values_;
};

}  // namespace

std::optional<LanePlan> LanePlan::of(const Program& program, Prefixes::Trend trend,
                                     const Pruning& pruning) {
  const Family& family = program.family();
  if (!pruning.sieves.empty() || pruning.objective || family.length.most < 1 ||
      family.numbers.least < 0 || family.numbers.most > Pruning::kLargestSifted ||
      family.count() == 0)
    return std::nullopt;
  const std::optional<Exclusions> exclusions = Exclusions::of(program.graph(), pruning);
  return exclusions ? LanePlanner(program, trend, pruning, *exclusions).plan() : std::nullopt;
}

}  // namespace rankwise::detail
