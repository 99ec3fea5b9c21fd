#pragma once

// Sorts a filter's terms by how a search can use them.
//
// The filter is a conjunction. Terms that read one or two numbers of the object, and the usual
// forms of all_different, go to the Sifter, which rules out next numbers as bit masks. The others
// are evaluated on the bounds of each prefix. From the first term whose arithmetic can fail, all
// are of the second kind, since a subtree in which an error could occur must not be skipped.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/expression/graph.hpp"

namespace rankwise::detail {

struct Pruning {
  using Id = Program::Id;
  static constexpr std::int64_t kLongestSifted = 256;
  static constexpr std::int64_t kLargestSifted = 255;

  struct Objective {
    Id id;
    bool is_least;
  };
  // A term that reads x[later] and x[earlier], or else has an `earlier` of 0.
  struct Pair {
    Id id;
    std::size_t earlier;
    std::size_t later;
  };
  // One of an all_different's terms, where each reads a number of its own.
  struct Single {
    Id id;
    std::size_t index;
  };
  // One of the terms x[later] + sign * x[earlier] + offset of an all_different. Its values start at
  // 0. In a doubled number, as in Sidon sets, `earlier` is `later`.
  struct Linear {
    std::size_t set;
    std::size_t earlier;
    std::int64_t sign;
    std::int64_t offset;
    auto operator<=>(const Linear&) const = default;
  };

  // Nothing if no term can rule anything out.
  static std::optional<Pruning> of(const Program& program, const Order& order,
                                   std::optional<Id> where, std::optional<Objective> objective);
  // Why a search would evaluate most objects, naming the term.
  static std::string obstacle(const Program& program, const Order& order, Id expression);

  std::vector<Pair> pairs = {};
  std::vector<std::vector<Single>> different_singles = {};
  std::vector<std::vector<Linear>> linear = {};  // by `later`
  std::size_t linear_sets = 0;
  std::int64_t bias = 0;  // lifts every shift of a set to 0 or more
  std::vector<const Statistic*> sieves = {};
  std::size_t mask_bits = 0;  // that the Sifter needs; 0 without one

  std::vector<Id> bounded = {};  // in the order of evaluation
  std::optional<Objective> objective = {};
  bool sifts_all = true;  // the Sifter has every term
  bool uses_all = true;   // every term is sifted or bounded
};

}  // namespace rankwise::detail
