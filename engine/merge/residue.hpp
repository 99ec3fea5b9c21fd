#pragma once

// Makes any expression a fold. After a prefix, some of its parts are settled: interval arithmetic
// gives them one value over all completions. The state, or residue, is the values of those settled
// parts that an unsettled one reads. For
//
//     all(x[i] - x[i+2] >= 3 for i in 1..k) and sum(x[i] * i for i in 1..k) % 2 == 0
//
// that is the last two numbers and the sum so far; and where the numbers fall, only the last once
// the one before it is 3 larger. A step evaluates only the parts that the prefix has touched and
// not yet finished, which are the same for all the states of a level.

#include <cstdint>
#include <vector>

#include "engine/merge/product.hpp"
#include "engine/prune/prefix_evaluator.hpp"

namespace rankwise::detail {

class Residue {
 public:
  using Index = Product::Index;

  // One that `ends` is for whole objects; the other takes a step.
  Residue(const Product& product, bool ends);

  // For prefixes, or objects, of this length.
  void prepare(std::int64_t length);
  // Removes one from the front of a key.
  static KeyView take(KeyView& key);
  // The residue before the step.
  void load(KeyView key);

  // A statistic or a number from the end, for the next evaluation.
  void set(Index cell, Bounds values) { values_[cell] = {.values = values}; }
  // With the number that the step adds.
  void evaluate(std::int64_t number);
  const Reckoning& operator[](Index cell) const { return values_[cell]; }

  // Writes the residue after the step, which then tells what it still needs.
  void store(KeyBuffer& key);
  bool needs(Index cell) const { return needed_[cell] == stamp_ && !is_settled(values_[cell]); }
  bool needs_numbers() const { return needs_numbers_; }

  static bool is_settled(const Reckoning& value) {
    return value.values.least == value.values.most && !value.may_fail;
  }

 private:
  struct Instruction {
    enum class Kind : std::uint8_t {
      given,     // by set(), or finished earlier and so loaded if it matters
      number,    // that the step adds
      foreseen,  // a later number, which the trend bounds by that one
      computed
    };
    Kind kind;
    bool is_finished = false;  // after the step
    bool reads_later = false;  // numbers
    Index cell;
    Index left = 0;
    Index right = 0;
  };

  void reckon_untouched(std::int64_t length, std::vector<bool>& finished);
  bool is_touched(Index cell) const { return product_.cells[cell].first_index <= length_; }
  void reckon_end();
  Instruction computation(Index cell, const std::vector<bool>& finished);
  void mark_roots();
  Reckoning foresee(Index cell, std::int64_t number) const;

  const Product& product_;
  const bool ends_;
  std::vector<Index> roots_;
  std::int64_t length_ = -1;
  std::vector<Instruction> program_;  // users before their operands
  std::vector<Instruction> active_;   // those that the loaded residue leaves open
  bool awaits_numbers_ = false;       // for a root that is still untouched

  std::vector<Reckoning> values_;  // by cell, and then for runs of untouched terms
  std::vector<std::uint64_t> loaded_;
  std::vector<std::uint64_t> needed_;
  std::uint64_t stamp_ = 0;
  bool needs_numbers_ = false;
};

}  // namespace rankwise::detail
