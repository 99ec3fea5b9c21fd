#pragma once

// The tree of an order that lists objects by their first number, then their second, and so on.

#include <concepts>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/model/path_bounds.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail {

// A state sums up a prefix. The children are the next numbers that leave a way to finish; if they
// are a list, it is a vector inside the state.
template <class Rule>
concept AppendingRule = requires(Rule rule, typename Rule::State state, Symbol number) {
  { rule.start() } -> std::same_as<typename Rule::State>;
  rule.append(state, number);
  { rule.children(state) } -> std::same_as<Children>;
};

inline Children children_between(std::int64_t least, std::int64_t most) {
  return {.kind = Children::Kind::range,
          .least = static_cast<Symbol>(least),
          .most = static_cast<Symbol>(most)};
}

// Whether a list of children may be kept for each depth.
inline bool lists_fit(std::int64_t longest_list, std::int64_t depth) {
  constexpr std::int64_t kMostListed = 1 << 20;
  return longest_list <= 4 || longest_list * depth <= kMostListed;
}

template <AppendingRule Rule>
class AppendingTree final : public RankedTree {
 public:
  AppendingTree(Ranks ranks, Rule rule)
      : RankedTree(std::move(ranks)), rule_(std::move(rule)), states_{rule_.start()} {}

  void open(ObjectView path, Children& children) override {
    const std::size_t depth = path.size();
    if (depth > 0) {
      if (depth >= states_.size()) states_.resize(2 * depth);
      states_[depth] = states_[depth - 1];
      rule_.append(states_[depth], path.back());
    }
    children = rule_.children(states_[depth]);
  }

 private:
  Rule rule_;
  std::vector<typename Rule::State> states_;  // by depth
};

// For an order that has its rank and unrank.
template <AppendingRule Rule>
void append_by(Order& order, Rule rule, Prefixes::Trend trend = Prefixes::Trend::none) {
  order.prefixes = {.make_tree =
                        [ranks = RankedTree::Ranks(order), rule = std::move(rule)](const Limits&) {
                          return std::make_unique<AppendingTree<Rule>>(ranks, rule);
                        },
                    .appends = true,
                    .trend = trend};
}

constexpr std::int64_t one_if(bool condition) { return condition ? 1 : 0; }
constexpr std::int64_t pairs_among(std::int64_t items) { return items * (items - 1) / 2; }
// 0 if the divisor is.
constexpr std::int64_t ceiling_of(std::int64_t dividend, std::int64_t divisor) {
  return divisor == 0 ? 0 : (dividend + divisor - 1) / divisor;
}

// How often each key occurs on a path. There is one table, and a trail by which to take keys back.
class PathTally {
 public:
  // Makes this the path's key number `place`, from 0, and forgets later ones. Returns its count.
  std::int64_t put(std::size_t place, std::size_t key) {
    keep(place);
    trail_.push_back(key);
    if (key >= counts_.size()) counts_.resize(key + 1);
    return ++counts_[key];
  }
  void keep(std::size_t keys) {
    for (; trail_.size() > keys; trail_.pop_back()) --counts_[trail_.back()];
  }
  std::int64_t count(std::size_t key) const { return key < counts_.size() ? counts_[key] : 0; }

 private:
  std::vector<std::size_t> trail_;
  Object counts_;
};

// The entry of a table that grows with the depth reached.
template <class T>
T& grown_to(std::vector<T>& table, std::size_t index) {
  if (index >= table.size()) table.resize(2 * index + 1);
  return table[index];
}

}  // namespace rankwise::detail
