#pragma once

// What a permutation's prefix means for some patterns, as a state that many prefixes share.
//
// A threat is the rest of a pattern whose first entries have been matched, with an interval for
// each entry. Values are named by their place among the unused ones. With the pattern 132 and the
// values 1 to 5, the prefix 2 leaves the threat "21, both among the unused 3, 4 and 5". Placing 4
// next would leave "1, and it may be 3". Every value must still be placed, so that is as good as an
// occurrence. A threat whose first entry must touch the one before it lasts for one step only.

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "kernels/base/keys.hpp"
#include "kernels/structures/patterns/word_pattern.hpp"

namespace rankwise::detail::permutations {

// A state is a sorted list of threats, and is empty at first. Each thread needs its own copy.
class Threats {
 public:
  // To find the first occurrence, a threat that implies another is not needed.
  enum class Goal : std::uint8_t { first_occurrence, every_occurrence };

  static constexpr std::size_t kLongestPattern = 7;
  static constexpr std::size_t kMostPatterns = 4096;
  static constexpr Symbol kMostValues = 127;

  // Classical, vincular and consecutive patterns without ties, within those limits.
  static bool can_follow(const std::vector<patterns::WordPattern>& set, Symbol n);

  Threats(const std::vector<patterns::WordPattern>& set, Goal goal);

  // Places one of the unused values, appends the next state, and returns how many occurrences have
  // become certain. If that reaches the goal, it appends nothing. It is quickest when asked about
  // one state several times running.
  std::int64_t place(KeyView state, std::size_t unused, std::size_t place, KeyBuffer& next);

 private:
  // A byte for each entry, the last in the lowest, so that a suffix of a pattern is a mask away.
  using Bytes = std::uint64_t;

  // A suffix of a pattern, with its entries renumbered from 1. Number 0 is the empty one.
  struct Suffix {
    std::size_t size = 0;
    bool is_due = false;     // its first entry must come next
    std::uint16_t rest = 0;  // without that entry
    Bytes ones = 0;          // 1 at each entry
    Bytes above_first = 0;   // 255 at each later entry that is larger than the first
    std::array<std::uint8_t, kLongestPattern> by_value = {};  // the entries' bit offsets
    // Its own suffix of each size, free to start anywhere.
    std::array<std::uint16_t, kLongestPattern + 1> ending = {};
  };

  struct Threat {
    std::uint16_t suffix;
    Bytes low;
    Bytes high;  // past the interval's end
    auto operator<=>(const Threat&) const = default;
  };

  enum class Effect : std::uint8_t { none, widened, covered };

  std::uint16_t suffix_of(const Object& entries, unsigned touching);
  void read(KeyView state);
  void write(KeyBuffer& state) const;
  std::int64_t advance(const Threat& threat, Bytes place);
  bool tighten(Threat& threat) const;
  Effect widen_by(const Threat& one, Threat& other) const;
  void insert(Threat threat);

  Goal goal_;
  std::vector<Suffix> suffixes_{1};
  // By the entries, and a bit for each that must touch the one before it.
  std::map<std::pair<Object, unsigned>, std::uint16_t> suffix_numbers_;
  std::vector<std::uint16_t> patterns_;
  bool has_short_numbers_ = false;  // of suffixes, which then take one byte

  std::string state_;
  std::vector<Threat> threats_;  // of that state
  std::vector<Threat> changed_;
  std::vector<Threat> next_;
};

}  // namespace rankwise::detail::permutations
