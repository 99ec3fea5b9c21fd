#pragma once

// Classical patterns: a permutation contains one if some subsequence is in the same relative order.

#include <array>
#include <cstddef>
#include <vector>

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::permutations {

class Pattern {
 public:
  static constexpr std::size_t kLongest = 100;
  // A search matches entries from left to right, and keeps the value of entry i in slot i. Two
  // more slots hold values below and above all others.
  static constexpr std::size_t kFloor = kLongest;
  static constexpr std::size_t kCeiling = kLongest + 1;
  static constexpr std::size_t kSlots = kLongest + 2;

  struct Entry {
    // The slots of the earlier entries that are nearest in value. They imply all the others.
    std::size_t lower = kFloor;
    std::size_t upper = kCeiling;
    // Whether this is the `lower`, or the `upper`, of a later entry.
    bool bounds_from_below = false;
    bool bounds_from_above = false;
  };

  // A match of the first entries within a tile's head, which each tail may or may not finish.
  //
  // Take the pattern 1324, the head 2 5, and tails of 1, 3, 4 and 6. The opening 2 5 has the gaps 1
  // and 3, and a tail finishes it if 3 or 4 comes before 6.
  struct Opening {
    std::size_t matched;
    // For each matched entry, how many of the tails' values are smaller.
    std::array<std::uint8_t, kLongest> gaps;
  };
  struct Openings {
    bool every_tail_finishes = false;
    std::vector<Opening> undecided;  // the longest first; none is easier than another
  };

  explicit Pattern(ObjectView values);

  std::size_t size() const { return entries_.size(); }
  const Entry& operator[](std::size_t index) const { return entries_[index]; }

  // Quick when an occurrence ends early. Avoidance can take up to n^size() steps to prove.
  bool occurs_in(ObjectView values) const;
  Openings openings(const Tile& tile) const;

 private:
  bool leaves_room(const Opening& opening, Symbol tail_values) const;
  bool no_harder(const Opening& one, const Opening& other) const;

  std::vector<Entry> entries_;
  std::vector<std::size_t> by_value_;
};

// Writes 1 in the lanes whose containing the pattern equals `wanted`, and 0 in the others.
using PatternKernel = void (*)(const Pattern&, bool wanted, const Tile&, Column&);
extern Dispatched<PatternKernel()> pattern_kernel;

}  // namespace rankwise::detail::permutations
