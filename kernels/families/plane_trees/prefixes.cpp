#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/families/permutations/arrangements.hpp"
#include "kernels/families/plane_trees/level_folds.hpp"
#include "kernels/families/plane_trees/plane_trees.hpp"

namespace rankwise::detail::plane_trees {
namespace {

// The places that wait for nodes, as preorder degrees are read. They are a stack of groups of
// siblings, and each depth keeps its own top, so that a step back costs nothing.
class WaitingPlaces {
 public:
  explicit WaitingPlaces(Symbol roots) : entries_{{.top = {.places = roots}}} {}

  // The level of the next node. No place that waits is deeper.
  std::int64_t follow(ObjectView degrees) {
    const std::size_t at = degrees.size();
    Entry& entry = grown_to(entries_, at);
    const Group taken = entries_[at - 1].top;
    entry.under = taken;
    if (--entry.under.places == 0) entry.under = entries_[taken.parent].under;
    entry.top = degrees.back() == 0 ? entry.under : Group{taken.level + 1, degrees.back(), at};
    return entry.top.level;
  }

 private:
  struct Group {
    std::int64_t level = 0;
    Symbol places = 0;
    std::size_t parent = 0;
  };
  struct Entry {
    Group top = {};
    Group under = {};  // the top, but for this node's children
  };

  std::vector<Entry> entries_;  // by depth
};

struct DegreesSoFar {
  std::int64_t inner;  // at most so many are still to come
  std::int64_t edges;  // still to come
  std::int64_t level = 0;
  std::int64_t height = 0;
  std::int64_t path_length = 0;
};

// A node of some degree uses up cost(degree) of `inner`.
template <class Cost, class Bound>
BoundsMaker bounds_by_levels(Symbol roots, DegreesSoFar start, Cost cost, Bound bound) {
  return along_path(
      start,
      [cost, waiting = WaitingPlaces(roots)](DegreesSoFar& so_far, ObjectView degrees) mutable {
        const Symbol degree = degrees.back();
        so_far.inner -= cost(degree);
        so_far.edges -= degree;
        so_far.path_length += degree * (so_far.level + 1);
        so_far.level = waiting.follow(degrees);
        so_far.height = std::max(so_far.height, so_far.level);
      },
      bound);
}

Bounds height_to_come(const DegreesSoFar& so_far, ObjectView) {
  return {so_far.height, std::max(so_far.height, so_far.level + so_far.inner)};
}

// The degrees of a Schröder tree. A node with d children adds d - 1 leaves.
class BranchingDegrees {
 public:
  struct State {
    Symbol leaves;  // still to be added
    Symbol places;
  };

  explicit BranchingDegrees(Symbol n) : n_(n) {}

  State start() const { return {n_, 1}; }
  static void append(State& state, Symbol degree) {
    state = {state.leaves - std::max(degree - 1, 0), state.places + degree - 1};
  }
  Children children(const State& state) {
    if (state.places == 0) return {};
    if (state.leaves == 0) return children_between(0, 0);
    if (only_one_.empty()) {
      only_one_.resize((n_ + 1) / 64 + 4);
      only_one_[0] = 1 << 1;
    }
    Children degrees = children_between(state.places > 1 ? 0 : 2, state.leaves + 1);
    degrees.gaps = only_one_.data();
    return degrees;
  }

 private:
  Symbol n_;
  std::vector<std::uint64_t> only_one_;
};

BoundsMaker max_children_bounds(Symbol nodes) {
  struct ChildrenSoFar {
    std::int64_t later_nodes;
    std::int64_t most = 0;  // among the children that are closed
  };
  return along_path(
      ChildrenSoFar{nodes},
      [children = dyck::NestedCount(), length = 2L * nodes](ChildrenSoFar& so_far,
                                                            ObjectView word) mutable {
        so_far.later_nodes -= word.back();
        // The last 0 closes the root, which is no child.
        if (std::ssize(word) == length) return;
        so_far.most = std::max(so_far.most, children.follow(word, [](std::int64_t) { return 0; }));
      },
      [](const ChildrenSoFar& so_far, ObjectView) {
        return Bounds{so_far.most, so_far.most + 1 + so_far.later_nodes};
      });
}

// Merging keeps how many more children would equal the most so far: for a new node, and then for
// each open one. All that the nodes to come cannot reach are alike.
RuleFold max_children_fold(const dyck::LeadingOnes& rule) {
  using Bits = dyck::LeadingOnes::State;
  RuleFold fold = merging_fold(
      rule, Object{0},
      [](Object& rooms, Bits before, Symbol bit) -> std::int64_t {
        if (bit == 0) {
          rooms.pop_back();
          return 0;
        }
        const bool has_parent = rooms.size() > 1;
        const bool is_record = has_parent && rooms.back() == 0;
        for (Symbol& room : rooms) room += is_record ? 1 : 0;
        if (has_parent) --rooms.back();
        rooms.push_back(rooms.front());
        for (Symbol& room : rooms) room = std::min(room, before.ones - 1);
        return one_if(is_record);
      },
      [](const Object& rooms, Bits so_far) {
        return Bounds{0, so_far.ones - std::ranges::min(rooms)};
      });
  fold.for_pruning = max_children_bounds(rule.ones);
  return fold;
}

// The degrees of any ordered tree.
struct AnyDegrees {
  struct State {
    Symbol edges;  // still to come
    Symbol places;
  };

  Symbol edges;

  State start() const { return {edges, 1}; }
  static void append(State& state, Symbol degree) {
    state = {state.edges - degree, state.places + degree - 1};
  }
  static Children children(State state) {
    if (state.places == 0) return {};
    return children_between(one_if(state.places == 1 && state.edges > 0), state.edges);
  }
};

// Level by level, where the largest degree needs no stack.
void add_degree_machine(Family& family, Symbol edges) {
  using State = AnyDegrees::State;
  const AnyDegrees rule{edges};
  family.machines.push_back(counting_machine(rule));
  const LevelFolds levels = breadth_first_folds(
      {.inner = edges, .cost = [](Symbol degree) { return degree; }, .edges = edges});
  give_fold(family, "height", levels.height);
  give_fold(family, "path_length", levels.path_length);
  const auto is_leaf = [](State, Symbol degree) { return one_if(degree == 0); };
  const auto later_leaves = [](State state) {
    return Bounds{state.places, state.places + std::max(state.edges - 1, 0)};
  };
  give_fold(family, "leaves", sum_over(rule, is_leaf, later_leaves));
  const auto of_root = [edges](State before, Symbol degree) {
    return before.edges == edges ? degree : 0;
  };
  const auto later_of_root = [edges](State state) {
    return Bounds{0, state.edges == edges ? edges : 0};
  };
  give_fold(family, "root_degree", sum_over(rule, of_root, later_of_root));
  const auto later_degree = [](State state) { return Bounds{0, state.edges}; };
  give_fold(family, "max_children",
            maximum_over(rule, [](State, Symbol degree) { return degree; }, later_degree));
}

void add_forest_machines(Family& family, const lattice_paths::ContentWords& words) {
  const lattice_paths::Multiset& content = words.content();
  const permutations::Arrangements rule{.content = content, .trees = words.roots()};
  const DegreeWords degrees{.roots = words.roots(),
                            .inner = static_cast<Symbol>(content.size() - content.count_of(0)),
                            .edges = static_cast<Symbol>(content.sum())};
  const auto add = [&](const MachineType& machine, const LevelFolds& folds) {
    family.machines.push_back(machine);
    give_fold(family, "height", folds.height);
    give_fold(family, "path_length", folds.path_length);
  };
  add(counting_machine(rule), breadth_first_folds(degrees));
  add(appending_machine(rule), preorder_folds(degrees));
}

}  // namespace

void add_forest_folds(Family& family, const lattice_paths::ContentWords& words) {
  add_forest_machines(family, words);
  std::vector<Statistic>& all = family.statistics;
  const lattice_paths::Multiset& content = words.content();
  const DegreesSoFar start{.inner = content.size() - content.count_of(0), .edges = content.sum()};
  const std::int64_t narrowest = start.inner == 0 ? 0 : content.symbols[content.kind_of(1)];
  const auto is_inner = [](Symbol degree) { return one_if(degree > 0); };
  bound_on_prefixes(all, "height",
                    bounds_by_levels(words.roots(), start, is_inner, height_to_come));
  // Paths are longest when the inner nodes to come form a chain.
  const auto path_length = [narrowest](const DegreesSoFar& so_far, ObjectView) {
    return Bounds{so_far.path_length + so_far.edges,
                  so_far.path_length + so_far.edges * (so_far.level + so_far.inner) -
                      narrowest * pairs_among(so_far.inner)};
  };
  bound_on_prefixes(all, "path_length",
                    bounds_by_levels(words.roots(), start, is_inner, path_length));
}

Family with_schroder_prefixes(Symbol n, Family family) {
  const BranchingDegrees rule(n);
  const auto is_inner = [](const BranchingDegrees::State&, Symbol degree) {
    return one_if(degree > 0);
  };
  const auto later_inner = [](const BranchingDegrees::State& state) {
    return Bounds{one_if(state.leaves > 0), state.leaves};
  };
  const RuleFold inner_nodes = sum_over(rule, is_inner, later_inner);
  const auto added_leaves = [](Symbol degree) { return std::max(degree - 1, 0); };
  const DegreeWords degrees{.inner = n, .cost = added_leaves};
  family.machines.push_back(counting_machine(rule));
  give_fold(family, "inner_nodes", inner_nodes);
  give_fold(family, "height", breadth_first_folds(degrees).height);

  append_by(family, rule);
  give_fold(family, "inner_nodes", inner_nodes);
  give_fold(family, "height", preorder_folds(degrees).height);
  drop_machines_if_wide(family, n);
  bound_on_prefixes(
      family.statistics, "height",
      bounds_by_levels(1, {.inner = n, .edges = 2L * n}, added_leaves, height_to_come));
  return family;
}

void add_ordered_tree_prefixes(Family& family, Symbol nodes) {
  const dyck::LeadingOnes rule{.ones = nodes, .zeros = nodes, .floor = 1};
  append_by(family, rule);
  give_fold(family, "height", rule.height());
  give_fold(family, "leaves", rule.peaks());
  give_fold(family, "root_degree", rule.returns());
  give_fold(family, "path_length", rule.area());
  add_degree_machine(family, std::max(nodes - 1, 0));
  repeat_first_machine(family);
  give_fold(family, "max_children", max_children_fold(rule));
  if (nodes == 0) remove_all_paths(family);
  drop_machines_if_wide(family, nodes);
}

}  // namespace rankwise::detail::plane_trees
