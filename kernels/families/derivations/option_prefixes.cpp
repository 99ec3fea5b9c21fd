// The order by size as a tree of prefixes. A path is the options that the parts take, in preorder;
// those that are rules are the front of the object.

#include <utility>
#include <vector>

#include "kernels/families/derivations/derivations.hpp"
#include "kernels/families/derivations/ranks.hpp"
#include "kernels/model/ranked_tree.hpp"

namespace rankwise::detail::derivations {
namespace {

// What the options along one path have made, and the parts that are still to be derived.
class PartialDerivation {
 public:
  // As in by_size.cpp, goals are linked and never popped. Each sums up itself and those after it.
  struct Goal {
    Symbol part = Parts::kEmpty;
    Symbol size = 0;
    Symbol level = 0;
    std::size_t then = 0;  // the depth at which the next was put off, or 0
    Bounds rules = {};
    Symbol most_height = 0;
  };
  struct Stage {
    Goal goal;  // empty at the end
    Goal put_off = {};
    Symbol rules = 0;
    Symbol height = 0;
  };

  explicit PartialDerivation(std::shared_ptr<const Shapes> shapes)
      : shapes_(std::move(shapes)), by_depth_(1), rules_(shapes_->whole().most_rules) {
    by_depth_[0].goal = goal(shapes_->parts().start, shapes_->n(), 0, 0);
  }

  // The latest call at the depth above was for the parent.
  const Stage& at(ObjectView path) {
    const std::size_t depth = path.size();
    if (depth == 0) return by_depth_[0];
    if (by_depth_.size() == depth) by_depth_.emplace_back();
    Stage& stage = by_depth_[depth] = by_depth_[depth - 1];
    const Goal from = stage.goal;
    const Symbol option = path.back();
    if (const Parts::Part& cut = shapes_->parts().all[from.part]; cut.is_pair()) {
      stage.put_off = goal(cut.rest, from.size - option, from.level, from.then);
      stage.goal = goal(cut.first, option, from.level, depth);
      return stage;
    }
    const Parts::Alternative& rule = shapes_->parts().rules[option];
    rules_[stage.rules++] = option;
    stage.height = std::max(stage.height, from.level + (rule.is_empty() ? 0 : 1));
    stage.goal = rule.body == Parts::kEmpty
                     ? by_depth_[from.then].put_off
                     : goal(rule.body, from.size - rule.terminals, from.level + 1, from.then);
    return stage;
  }

  const Stage& stage(std::size_t depth) const { return by_depth_[depth]; }
  ObjectView rules(std::size_t depth) const {
    return ObjectView(rules_).first(by_depth_[depth].rules);
  }

 private:
  Goal goal(Symbol part, Symbol size, Symbol level, std::size_t then) const {
    const Shape& shape = shapes_->at(part, size);
    const Goal& next = by_depth_[then].put_off;
    return {.part = part,
            .size = size,
            .level = level,
            .then = then,
            .rules = {next.rules.least + shape.rules().least, next.rules.most + shape.most_rules},
            .most_height = std::max(next.most_height, level + shape.most_height)};
  }

  std::shared_ptr<const Shapes> shapes_;
  std::vector<Stage> by_depth_;
  Object rules_;
};

class OptionTree final : public RankedTree {
 public:
  OptionTree(const std::shared_ptr<const Shapes>& shapes, Lazy<Counts> counts,
             RankedTree::Ranks ranks)
      : RankedTree(std::move(ranks)),
        shapes_(shapes),
        counts_(std::move(counts)),
        derivation_(shapes) {}

  void open(ObjectView path, Children& children) override {
    const PartialDerivation::Goal& goal = derivation_.at(path).goal;
    children = {};
    if (goal.part == Parts::kEmpty && !path.empty()) return;
    if (options_.size() == path.size()) options_.emplace_back();
    Object& options = options_[path.size()];
    shapes_->list_options(goal.part, goal.size, options);
    children = {.kind = Children::Kind::list, .list = options};
  }

  void describe(Prefix& prefix) override {
    const PartialDerivation::Stage& stage = derivation_.stage(prefix.path.size());
    prefix.front = derivation_.rules(prefix.path.size());
    prefix.length = {stage.rules + stage.goal.rules.least, stage.rules + stage.goal.rules.most};
  }

  Place place_of(const BigInt& position) override {
    return {.path = derivations::Ranks(*shapes_, *counts_).options(position)};
  }

 private:
  // Only for the leaf that is open.
  Object object_at(Object path) const override {
    const ObjectView rules = derivation_.rules(path.size());
    return {rules.begin(), rules.end()};
  }

  std::shared_ptr<const Shapes> shapes_;
  Lazy<Counts> counts_;
  PartialDerivation derivation_;
  std::vector<Object> options_;  // by depth
};

}  // namespace

Prefixes option_prefixes(const std::shared_ptr<const Shapes>& shapes, const Lazy<Counts>& counts,
                         const Order& order) {
  return {.make_tree = [shapes, counts, ranks = RankedTree::Ranks(order)](const Limits&) {
    return std::make_unique<OptionTree>(shapes, counts, ranks);
  }};
}

BoundsFunction height_on_options(const std::shared_ptr<const Shapes>& shapes) {
  return [derivation = PartialDerivation(shapes)](const Prefix& prefix) mutable {
    const PartialDerivation::Stage& stage = derivation.at(prefix.path);
    return Bounds{stage.height, std::max(stage.height, stage.goal.most_height)};
  };
}

}  // namespace rankwise::detail::derivations
