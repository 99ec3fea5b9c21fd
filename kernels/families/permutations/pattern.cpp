#include "kernels/families/permutations/pattern.hpp"

#include <limits>

#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/permutations/prefix.hpp"

namespace rankwise::detail::permutations {
namespace {

using Slots = std::array<Symbol, Pattern::kSlots>;

// Extends a match with entries of `rest`, and shows `stop` each match that results, of however few
// entries. With `whole`, skips those too near the end to be finished. Returns whether it stopped.
template <class Stop>
bool extend(const Pattern& pattern, Slots& slots, std::size_t matched, ObjectView rest, bool whole,
            const Stop& stop) {
  if (stop(matched, slots)) return true;
  if (matched == pattern.size()) return false;
  const Pattern::Entry& entry = pattern[matched];
  const std::size_t reserved = whole ? pattern.size() - matched - 1 : 0;
  Symbol lower = slots[entry.lower];
  Symbol upper = slots[entry.upper];
  for (std::size_t i = 0; i + reserved < rest.size() && lower < upper; ++i) {
    const Symbol value = rest[i];
    if (value <= lower || value >= upper) continue;
    slots[matched] = value;
    if (extend(pattern, slots, matched + 1, rest.subspan(i + 1), whole, stop)) return true;
    // A candidate further right is worth trying only if it loosens some later entry's bound.
    if (!entry.bounds_from_above) upper = value;
    if (!entry.bounds_from_below) lower = value;
  }
  return false;
}

template <class Stop>
bool search(const Pattern& pattern, ObjectView values, bool whole, const Stop& stop) {
  Slots slots;
  slots[Pattern::kFloor] = 0;
  slots[Pattern::kCeiling] = std::numeric_limits<Symbol>::max();
  return extend(pattern, slots, 0, values, whole, stop);
}

}  // namespace

Pattern::Pattern(ObjectView values) {
  entries_.resize(values.size());
  by_value_.resize(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    by_value_[values[i] - 1] = i;
    Entry& entry = entries_[i];
    for (std::size_t earlier = 0; earlier < i; ++earlier) {
      if (values[earlier] < values[i]) {
        if (entry.lower == kFloor || values[earlier] > values[entry.lower]) entry.lower = earlier;
      } else if (entry.upper == kCeiling || values[earlier] < values[entry.upper]) {
        entry.upper = earlier;
      }
    }
    if (entry.lower != kFloor) entries_[entry.lower].bounds_from_below = true;
    if (entry.upper != kCeiling) entries_[entry.upper].bounds_from_above = true;
  }
}

bool Pattern::occurs_in(ObjectView values) const {
  constexpr std::size_t kFirstPrefix = 32;
  const auto finished = [this](std::size_t matched, const Slots&) { return matched == size(); };
  // Prefixes double, so that a hopeless first choice is not pursued through a long permutation.
  for (std::size_t length = kFirstPrefix; length < values.size(); length *= 2) {
    if (search(*this, values.first(length), true, finished)) return true;
  }
  return search(*this, values, true, finished);
}

Pattern::Openings Pattern::openings(const Tile& tile) const {
  Openings all{.every_tail_finishes = occurs_in(tile.head), .undecided = {}};
  if (all.every_tail_finishes) return all;

  const TailValues tail(tile);
  Opening opening{};
  all.every_tail_finishes =
      search(*this, tile.head, false, [&](std::size_t matched, const Slots& slots) {
        opening.matched = matched;
        if (matched > 0) {
          opening.gaps[matched - 1] = static_cast<std::uint8_t>(tail.below(slots[matched - 1]));
        }
        if (!leaves_room(opening, tail.count())) return false;
        // Every tail holds every value, so it has the one that is missing.
        if (matched + 1 >= size()) return true;
        const auto easier = [&](const Opening& known) { return no_harder(known, opening); };
        if (std::ranges::none_of(all.undecided, easier)) {
          std::erase_if(all.undecided,
                        [&](const Opening& known) { return no_harder(opening, known); });
          all.undecided.push_back(opening);
        }
        return false;
      });
  if (!all.every_tail_finishes) {
    std::ranges::sort(all.undecided, std::greater(), &Opening::matched);
  }
  return all;
}

// Whether the tails have enough values between those of the matched entries.
bool Pattern::leaves_room(const Opening& opening, Symbol tail_values) const {
  Symbol needed = 0;
  for (const std::size_t index : by_value_) {
    if (index >= opening.matched) {
      ++needed;
    } else if (needed > opening.gaps[index]) {
      return false;
    } else {
      needed = opening.gaps[index];
    }
  }
  return needed <= tail_values;
}

// Whether each tail that finishes the other opening finishes this one.
bool Pattern::no_harder(const Opening& one, const Opening& other) const {
  return one.matched == other.matched &&
         std::ranges::all_of(std::span(entries_).subspan(one.matched), [&](const Entry& entry) {
           return (entry.lower >= one.matched ||
                   one.gaps[entry.lower] <= other.gaps[entry.lower]) &&
                  (entry.upper >= one.matched || one.gaps[entry.upper] >= other.gaps[entry.upper]);
         });
}

}  // namespace rankwise::detail::permutations
