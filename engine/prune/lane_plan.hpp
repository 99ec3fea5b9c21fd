#pragma once

// What the search in lanes computes at each depth. A node is a few 32-bit words: its packed path,
// the values that are still free, the domains of later indices, and the sets of each all_different
// of sums (linear_set.hpp). Each word is a column, with a lane for each node, and a depth keeps
// only the columns that a later one reads. Values are counted from the family's least number.

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/prune/masks.hpp"
#include "engine/prune/pruning.hpp"

namespace rankwise::detail {

struct LanePlan {
  using Word = std::uint32_t;
  using Mask = masks::Double;
  // A mask has `words` adjacent columns, from its lowest bits up, and is named by the first.
  using ColumnId = std::uint32_t;

  static constexpr int kWordBits = 32;
  static constexpr std::size_t kMostWords = 4;
  // A table has a whole number of these entries for each word, so that it can be read in vectors.
  static constexpr std::size_t kTableBlock = 64;

  static constexpr ColumnId kValue = 0;  // that was placed last
  static constexpr ColumnId kDead = 1;   // not 0 if a term has failed
  static constexpr ColumnId kSpare = 2;  // no more of the open values leave room for the rest
  static constexpr ColumnId kOpen = 3;   // the values that may come next
  static constexpr ColumnId kFree = kOpen + kMostWords;  // those that may come at all
  static constexpr ColumnId kFixedColumns = kFree + kMostWords;

  // Part of a column.
  struct Field {
    ColumnId column = kValue;
    int shift = 0;
  };
  // offset + sign * earlier
  struct Rest {
    Field earlier;
    int sign;
    int offset;
    Bounds range;
  };
  struct Term {
    ColumnId taken;
    Rest rest;
  };
  // Rules out one value: a constant plus multiples of earlier numbers.
  struct Exclusion {
    std::vector<std::pair<Field, int>> multiples;
    int constant;
  };
  struct Cumulative {
    ColumnId taken;
    ColumnId rests;
    int least_rest;
    std::vector<Rest> new_rests;  // of the next index
  };
  // Of one index. If domains are packed it is of two, with the later one in the high half.
  struct Domain {
    ColumnId column;
    std::vector<Word> table;  // by word and placed value: what that leaves. Empty for everything
    Word spent;               // all ones if the low half has no index left, and else 0
  };
  struct Constant {
    ColumnId column;
    Word value;
  };

  // Places the number of one depth, and finds the open values of the next.
  struct Step {
    std::vector<Constant> new_columns = {};
    Field field = {};
    std::vector<Term> placed_terms = {};
    std::vector<Term> next_terms = {};
    std::vector<Cumulative> cumulative = {};
    std::vector<Exclusion> later_exclusions = {};  // from every later index
    std::vector<Exclusion> next_exclusions = {};
    std::vector<Domain> domains = {};
    Field next_domain = {.column = kFree};
    Mask next_values = 0;   // whatever the path
    Mask later_values = 0;  // likewise, of the later indices that have no domain
    // The columns that its nodes store: the path's, then the open values, the spare ones if the
    // numbers increase, and the others.
    std::vector<ColumnId> kept = {};
    std::size_t path_words = 0;
  };

  // For a family that has every word of its length with this trend. It takes the Sifter's terms but
  // for sieves, and bounded terms that exclude one value, such as x[1] + x[2] != x[3]. Nothing if
  // there are others, or they need masks of over 128 bits, or tables or nodes that are too large.
  static std::optional<LanePlan> of(const Program& program, Prefixes::Trend trend,
                                    const Pruning& pruning);

  std::size_t length() const { return steps.size() - 1; }
  std::size_t table_stride() const {
    return (values - 1) / kTableBlock * kTableBlock + kTableBlock;
  }
  bool packs_domains() const { return words == 1 && values <= kWordBits / 2; }
  int numbers_in_word() const { return kWordBits / number_bits; }

  std::size_t values = 0;
  int number_bits = 0;
  bool increases = false;
  std::size_t words = 0;
  std::size_t columns = kFixedColumns;
  std::vector<Step> steps = {};  // by depth; the first makes the root, and places nothing
};

}  // namespace rankwise::detail
