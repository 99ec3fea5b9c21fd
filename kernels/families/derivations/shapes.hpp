#pragma once

// What is known of each part's trees at each size, short of their number. A size counts terminals.

#include <limits>
#include <vector>

#include "kernels/families/derivations/parts.hpp"
#include "kernels/tiles/column.hpp"

namespace rankwise::detail::derivations {

struct Shape {
  // The options that lead to a tree: rule numbers for a choice, and for a pair its first's sizes.
  Symbol first_option = 0;
  Symbol last_option = -1;
  Symbol fewest_rules = std::numeric_limits<Symbol>::max();
  Symbol most_rules = 0;
  Symbol most_height = 0;
  bool has_one_tree = false;

  bool exists() const { return last_option >= 0; }
  Bounds rules() const { return {exists() ? fewest_rules : 0, most_rules}; }
};

class Shapes {
 public:
  // Refuses trees or tables that would be too large.
  Shapes(Parts parts, Symbol n);

  const Parts& parts() const { return parts_; }
  Symbol n() const { return n_; }
  const Shape& at(Symbol part, Symbol size) const { return shapes_[part * (n_ + 1) + size]; }
  const Shape& whole() const { return at(parts_.start, n_); }

  // The option after one that is not the last.
  Symbol next_option(Symbol part, Symbol size, Symbol option) const {
    const Parts::Part& cut = parts_.all[part];
    if (cut.is_pair()) {
      ++option;
      while (!at(cut.first, option).exists() || !at(cut.rest, size - option).exists()) ++option;
      return option;
    }
    option = parts_.rules[option].next_rule;
    while (!fits(parts_.rules[option], size)) option = parts_.rules[option].next_rule;
    return option;
  }
  // Replaces the list with all the options, ascending.
  void list_options(Symbol part, Symbol size, Object& options) const {
    options.clear();
    const Shape& shape = at(part, size);
    if (!shape.exists()) return;
    options.push_back(shape.first_option);
    while (options.back() != shape.last_option) {
      options.push_back(next_option(part, size, options.back()));
    }
  }

 private:
  bool fits(const Parts::Alternative& rule, Symbol size) const {
    return rule.terminals <= size && at(rule.body, size - rule.terminals).exists();
  }
  Shape of_choice(const Parts::Part& choice, Symbol size) const;
  Shape of_pair(const Parts::Part& pair, Symbol size, const Object& largest) const;

  Parts parts_;
  Symbol n_;
  std::vector<Shape> shapes_;
};

}  // namespace rankwise::detail::derivations
