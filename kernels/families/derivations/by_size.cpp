// By the root's rule, then the first child's size, then its rank, and so on for each child. That is
// the lexicographic order of the options that the parts take, in preorder.

#include "kernels/families/derivations/derivations.hpp"
#include "kernels/families/derivations/ranks.hpp"
#include "kernels/families/derivations/tiles.hpp"

namespace rankwise::detail::derivations {
namespace {

// A backtrack search with no dead ends. A step returns to the last part that has a later option,
// and grows the rest of the tree from first options.
template <class Storage>
class BySize {
 public:
  BySize(std::shared_ptr<const Shapes> shapes, const Object& options)
      : shapes_(std::move(shapes)),
        rules_(shapes_->whole().most_rules),
        waiting_(rules_.size() + 1),
        forks_(2 * rules_.size()) {
    grow({shapes_->parts().start, shapes_->n(), 0}, options[0],
         [option = options.begin()](const Shape&) mutable { return *++option; });
  }

  bool next() {
    if (fork_count_ == 0) return false;
    const Fork fork = forks_[--fork_count_];
    length_ = fork.length;
    last_waiting_ = fork.last_waiting;
    grow(fork.goal, shapes_->next_option(fork.goal.part, fork.goal.size, fork.option),
         [](const Shape& shape) { return shape.first_option; });
    return true;
  }

  ObjectView object() const { return {rules_.data(), static_cast<std::size_t>(length_)}; }

 private:
  // Goals are linked and never popped, so a fork finds those after its own as it left them.
  struct Goal {
    Symbol part;
    Symbol size;
    Symbol then;  // in waiting_; 0 if the tree ends here
  };
  struct Fork {
    Goal goal;
    Symbol option;
    Symbol length;
    Symbol last_waiting;
  };

  template <class Choose>
  void grow(Goal goal, Symbol option, Choose choose) {
    const Shapes& shapes = *shapes_;
    Symbol length = length_;
    Symbol last_waiting = last_waiting_;
    for (const Shape* shape = &shapes.at(goal.part, goal.size);;) {
      if (option != shape->last_option) {
        forks_[fork_count_++] = Fork{goal, option, length, last_waiting};
      }
      if (const Parts::Part& cut = shapes.parts().all[goal.part]; cut.is_pair()) {
        waiting_[++last_waiting] = Goal{cut.rest, goal.size - option, goal.then};
        goal = {cut.first, option, last_waiting};
      } else {
        rules_[length++] = option;
        const Parts::Alternative& rule = shapes.parts().rules[option];
        goal = {rule.body, goal.size - rule.terminals, goal.then};
        if (goal.part == Parts::kEmpty) {
          if (goal.then == 0) break;
          goal = waiting_[goal.then];
        }
      }
      shape = &shapes.at(goal.part, goal.size);
      option = choose(*shape);
    }
    length_ = length;
    last_waiting_ = last_waiting;
  }

  std::shared_ptr<const Shapes> shapes_;
  ArrayIn<Storage, Symbol> rules_;
  ArrayIn<Storage, Goal> waiting_;  // the rest of each pair; a tree has fewer pairs than rules
  ArrayIn<Storage, Fork> forks_;
  Symbol length_ = 0;
  Symbol last_waiting_ = 0;
  std::size_t fork_count_ = 0;
};

}  // namespace

Order by_size_order(const std::shared_ptr<const Shapes>& shapes, const Lazy<Counts>& counts) {
  const auto start = [=]<class Storage>(Storage, const BigInt& rank) {
    return BySize<Storage>(shapes, Ranks(*shapes, *counts).options(rank));
  };
  Order order{
      .name = "by-size",
      .definition =
          "By the root's rule, then by the first child's number of terminals, then "
          "by that child in this order, and so on for each later child.",
      .rank = [=](ObjectView tree) { return Ranks(*shapes, *counts).rank(tree); },
      .unrank =
          [start](const BigInt& rank) {
            const auto at = start(PlainStorage{}, rank);
            return Object(at.object().begin(), at.object().end());
          },
      .steps = stepping(start),
      .tiles = [=, id = CacheId()] { return std::make_unique<SkeletonTiles>(shapes, counts, id); }};
  order.prefixes = option_prefixes(shapes, counts, order);
  return order;
}

}  // namespace rankwise::detail::derivations
