#pragma once

// Ranks in the order by size. A node's rank is the number of trees with earlier options, plus its
// children's ranks in mixed radix.

#include <utility>
#include <vector>

#include "kernels/families/derivations/counts.hpp"

namespace rankwise::detail::derivations {

class Ranks {
 public:
  Ranks(const Shapes& shapes, const Counts& counts)
      : shapes_(shapes), parts_(shapes.parts()), counts_(counts) {}

  // From the end, so that a node finds its children on the stack, the first on top.
  BigInt rank(ObjectView tree) const {
    std::vector<Subtree> done;
    Object pairs;
    for (std::size_t i = tree.size(); i-- > 0;) {
      const Parts::Alternative& rule = parts_.rules[tree[i]];
      if (rule.body == Parts::kEmpty) done.push_back({Parts::kEmpty, 0, 0});
      pairs.clear();
      for (Symbol part = rule.body; parts_.all[part].is_pair(); part = parts_.all[part].rest) {
        pairs.push_back(part);
      }
      Subtree& node = done[done.size() - 1 - pairs.size()];
      for (std::size_t child = pairs.size(); child-- > 0;) {
        const Subtree& first = done[done.size() - 1 - child];
        add_product(node.rank, first.rank, counts_[node.part][node.size]);
        node.part = pairs[child];
        node.size += first.size;
        node.rank += before_split(node, first.size);
      }
      node.part = rule.head;
      node.size += rule.terminals;
      for (Symbol earlier = shapes_.at(node.part, node.size).first_option; earlier != tree[i];
           earlier = shapes_.next_option(node.part, node.size, earlier)) {
        node.rank += with_rule(earlier, node.size);
      }
      done.resize(done.size() - pairs.size());
    }
    return done.back().rank;
  }

  // The options that make the tree of this rank.
  Object options(const BigInt& rank) const {
    Object taken;
    std::vector<Subtree> wanted = {{parts_.start, shapes_.n(), rank}};
    while (!wanted.empty()) {
      Subtree& node = wanted.back();
      const Parts::Part& cut = parts_.all[node.part];
      if (node.part == Parts::kEmpty) {
        wanted.pop_back();
      } else if (cut.is_pair()) {
        Subtree first{cut.first, taken.emplace_back(take_split(node)), 0};
        node.part = cut.rest;
        node.size -= first.size;
        mpz_tdiv_qr(first.rank.get_mpz_t(), node.rank.get_mpz_t(), node.rank.get_mpz_t(),
                    counts_[node.part][node.size].get_mpz_t());
        wanted.push_back(std::move(first));
      } else {
        const Parts::Alternative& rule = parts_.rules[taken.emplace_back(take_rule(node))];
        node.part = rule.body;
        node.size -= rule.terminals;
      }
    }
    return taken;
  }

 private:
  struct Subtree {
    Symbol part;
    Symbol size;
    BigInt rank;
  };

  const BigInt& with_rule(Symbol number, Symbol size) const {
    return counts_[parts_.rules[number].body][size - parts_.rules[number].terminals];
  }

  void add_split(BigInt& sum, const Subtree& pair, Symbol left) const {
    const Parts::Part& cut = parts_.all[pair.part];
    add_product(sum, counts_[cut.first][left], counts_[cut.rest][pair.size - left]);
  }

  // Counting from the nearer end keeps a whole rank to n log n products.
  BigInt before_split(const Subtree& pair, Symbol left) const {
    const Shape& shape = shapes_.at(pair.part, pair.size);
    BigInt sum = 0;
    if (left - shape.first_option <= shape.last_option - left) {
      for (Symbol other = shape.first_option; other < left; ++other) add_split(sum, pair, other);
      return sum;
    }
    for (Symbol other = left; other <= shape.last_option; ++other) add_split(sum, pair, other);
    return counts_[pair.part][pair.size] - sum;
  }

  // These two give the option at a node's rank, which becomes the rank within that option.
  Symbol take_rule(Subtree& choice) const {
    Symbol number = shapes_.at(choice.part, choice.size).first_option;
    while (choice.rank >= with_rule(number, choice.size)) {
      choice.rank -= with_rule(number, choice.size);
      number = shapes_.next_option(choice.part, choice.size, number);
    }
    return number;
  }

  Symbol take_split(Subtree& pair) const {
    const Shape& shape = shapes_.at(pair.part, pair.size);
    BigInt from_end = counts_[pair.part][pair.size] - pair.rank;
    BigInt group;
    for (Symbol low = shape.first_option, high = shape.last_option;; ++low, --high) {
      add_split(group = 0, pair, low);
      if (pair.rank < group) return low;
      pair.rank -= group;
      add_split(group = 0, pair, high);
      if (from_end <= group) {
        pair.rank = group - from_end;
        return high;
      }
      from_end -= group;
    }
  }

  const Shapes& shapes_;
  const Parts& parts_;
  const Counts& counts_;
};

}  // namespace rankwise::detail::derivations
