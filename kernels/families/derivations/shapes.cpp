#include "kernels/families/derivations/shapes.hpp"

#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail::derivations {
namespace {

constexpr std::int64_t kMostShapes = 20'000'000;
// Each level of `a -> b b` above an empty rule doubles a tree, at any size.
constexpr Symbol kMostRules = 10'000'000;

// Its trees are those of `a` and `b` side by side.
void add_option(Shape& shape, Symbol option, const Shape& a, const Shape& b) {
  shape.has_one_tree = !shape.exists() && a.has_one_tree && b.has_one_tree;
  if (!shape.exists()) shape.first_option = option;
  shape.last_option = option;
  shape.fewest_rules = std::min(shape.fewest_rules, a.fewest_rules + b.fewest_rules);
  shape.most_rules = std::max(shape.most_rules, a.most_rules + b.most_rules);
  shape.most_height = std::max({shape.most_height, a.most_height, b.most_height});
}

Shape one_tree(Symbol rules, Symbol height) {
  return {.first_option = 0,
          .last_option = 0,
          .fewest_rules = rules,
          .most_rules = rules,
          .most_height = height,
          .has_one_tree = true};
}

}  // namespace

Shapes::Shapes(Parts parts, Symbol n) : parts_(std::move(parts)), n_(n) {
  const std::int64_t count = std::ssize(parts_.all);
  if (count * (n + 1) > kMostShapes) {
    refuse("a grammar this large is limited to N = {}, and {} is above that",
           kMostShapes / count - 1, n);
  }
  shapes_.resize(count * (n + 1));
  shapes_[Parts::kEmpty] = one_tree(0, 0);
  Object largest(count);  // size so far at which each part has a tree
  for (Symbol size = 0; size <= n; ++size) {
    for (Symbol part = Parts::kEmpty + 1; part < count; ++part) {
      const Parts::Part& cut = parts_.all[part];
      const Shape shape = cut.is_pair() ? of_pair(cut, size, largest) : of_choice(cut, size);
      if (shape.most_rules > kMostRules) {
        refuse(
            "a derivation is limited to {} rules, and one of {} terminals can have more; "
            "flatten the grammar's nested empty or unit rules",
            kMostRules, size);
      }
      shapes_[part * (n + 1) + size] = shape;
      if (shape.exists()) largest[part] = size;
    }
  }
}

Shape Shapes::of_choice(const Parts::Part& choice, Symbol size) const {
  Shape shape;
  for (Symbol number = choice.first_rule; number != 0; number = parts_.rules[number].next_rule) {
    const Parts::Alternative& rule = parts_.rules[number];
    if (!fits(rule, size)) continue;
    const Shape& body = at(rule.body, size - rule.terminals);
    add_option(shape, number, one_tree(1, rule.is_empty() ? 0 : body.most_height + 1), body);
  }
  return shape;
}

Shape Shapes::of_pair(const Parts::Part& pair, Symbol size, const Object& largest) const {
  Shape shape;
  for (Symbol left = size - largest[pair.rest]; left <= largest[pair.first]; ++left) {
    const Shape& first = at(pair.first, left);
    const Shape& rest = at(pair.rest, size - left);
    if (first.exists() && rest.exists()) add_option(shape, left, first, rest);
  }
  return shape;
}

}  // namespace rankwise::detail::derivations
