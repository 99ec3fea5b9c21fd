// Parse trees as the paths through stacks of parts that are still to be derived.

#include "kernels/families/derivations/derivations.hpp"
#include "kernels/families/derivations/ranks.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::derivations {
namespace {

struct PendingParts {
  Symbol terminals = 0;  // still to come
  Object stack = {};     // the next is last
  Object next = {};      // the children

  Children children() const { return {.kind = Children::Kind::list, .list = next}; }
  void write_key(KeyBuffer& key) const {
    key.put(terminals);
    write_list_key(stack, key);
  }
  void read_key(KeyView key) {
    read_state(key, terminals);
    read_list_key(key.substr(sizeof terminals), stack);
  }
};

// What the machines need of a grammar, beyond its shapes.
struct PartLimits {
  Object fewest_terminals;  // for each part; more than n if it has no tree
  Object choices;           // in each part
  Object tallest;           // of any part with at most so many terminals

  explicit PartLimits(const Shapes& shapes) : tallest(shapes.n() + 1) {
    const std::vector<Parts::Part>& all = shapes.parts().all;
    fewest_terminals.resize(all.size(), shapes.n() + 1);
    choices.resize(all.size());
    for (Symbol part = 0; part < std::ssize(all); ++part) {
      for (Symbol rest = part; rest != Parts::kEmpty; rest = all[rest].rest) ++choices[part];
      for (Symbol size = shapes.n(); size >= 0; --size) {
        if (!shapes.at(part, size).exists()) continue;
        fewest_terminals[part] = size;
        tallest[size] = std::max(tallest[size], shapes.at(part, size).most_height);
      }
    }
    for (Symbol size = 1; size <= shapes.n(); ++size) {
      tallest[size] = std::max(tallest[size], tallest[size - 1]);
    }
  }
};

// Leftmost derivations, which are the objects. The stack holds choices without sizes, so that of
// s -> ( s ) s | is only a depth. It may lead to dead ends.
struct LeftmostRules {
  using State = PendingParts;

  std::shared_ptr<const Shapes> shapes;
  Lazy<PartLimits> limits;

  State start() const { return {shapes->n(), {shapes->parts().start}}; }
  void append(State& state, Symbol number) const {
    const Parts& parts = shapes->parts();
    state.terminals -= parts.rules[number].terminals;
    state.stack.pop_back();
    const auto below = std::ssize(state.stack);
    for (Symbol part = parts.rules[number].body; part != Parts::kEmpty;
         part = parts.all[part].rest) {
      state.stack.push_back(parts.all[part].is_pair() ? parts.all[part].first : part);
    }
    std::reverse(state.stack.begin() + below, state.stack.end());
  }
  Children children(State& state) const {
    state.next.clear();
    if (state.stack.empty()) return state.terminals == 0 ? Children{} : state.children();
    const Parts& parts = shapes->parts();
    const Object& fewest = limits->fewest_terminals;
    std::int64_t room = state.terminals + fewest[state.stack.back()];
    for (const Symbol part : state.stack) room -= fewest[part];
    for (Symbol number = parts.all[state.stack.back()].first_rule; number != 0;) {
      const Parts::Alternative& rule = parts.rules[number];
      if (rule.terminals + fewest[rule.body] <= room) state.next.push_back(number);
      number = rule.next_rule;
    }
    return state.children();
  }

  static bool takes_a_rule(const State& /*state*/) { return true; }
};

// The options of the order by size, in preorder. The stack holds each part and then its size.
struct SizedOptions {
  using State = PendingParts;

  std::shared_ptr<const Shapes> shapes;
  Lazy<PartLimits> limits;

  State start() const { return {shapes->n(), {shapes->parts().start, shapes->n()}}; }
  void append(State& state, Symbol option) const {
    const Parts::Part& cut = shapes->parts().all[next_part(state)];
    const Symbol size = state.stack.back();
    state.stack.resize(state.stack.size() - 2);
    if (cut.is_pair()) {
      state.stack.insert(state.stack.end(), {cut.rest, size - option, cut.first, option});
      return;
    }
    const Parts::Alternative& rule = shapes->parts().rules[option];
    state.terminals -= rule.terminals;
    if (rule.body == Parts::kEmpty) return;
    state.stack.insert(state.stack.end(), {rule.body, size - rule.terminals});
  }
  Children children(State& state) const {
    if (state.stack.empty()) return {};
    shapes->list_options(next_part(state), state.stack.back(), state.next);
    return state.children();
  }

  static Symbol next_part(const State& state) { return state.stack[state.stack.size() - 2]; }
  bool takes_a_rule(const State& state) const {
    return !shapes->parts().all[next_part(state)].is_pair();
  }
};

// It keeps how far each waiting nonterminal is above the deepest level so far. All that no tree of
// the remaining terminals can bridge are alike.
template <class Rule>
RuleFold parse_height_fold(const Rule& rule) {
  const auto step = [rule](Object& rooms, const PendingParts& before,
                           Symbol number) -> std::int64_t {
    if (!rule.takes_a_rule(before)) return 0;
    const Parts::Alternative& taken = rule.shapes->parts().rules[number];
    const bool deepens = !taken.is_empty() && rooms.back() == 0;
    for (Symbol& room : rooms) room += deepens ? 1 : 0;
    const Symbol below = rooms.back() - 1;
    rooms.pop_back();
    rooms.insert(rooms.end(), rule.limits->choices[taken.body], below);
    const Symbol cap = rule.limits->tallest[before.terminals - taken.terminals];
    for (Symbol& room : rooms) room = std::min(room, cap);
    return one_if(deepens);
  };
  const auto rest = [rule](const Object& rooms, const PendingParts& state) {
    return Bounds{0, rooms.empty() ? 0 : rule.limits->tallest[state.terminals] - rooms.back()};
  };
  return merging_fold(rule, Object{0}, step, rest);
}

template <class Rule>
void give_parse_folds(Family& family, const Rule& rule) {
  give_fold(family, "height", parse_height_fold(rule));
  const auto is_rule = [rule](NoState, const PendingParts& before, Symbol) {
    return one_if(rule.takes_a_rule(before));
  };
  const auto with_terminals = [n = rule.shapes->n(), most = rule.shapes->whole().most_rules](
                                  NoState, const PendingParts& state) {
    return state.stack.empty() ? Bounds{n, n} : Bounds{n + 1, n + std::max(most, 1)};
  };
  give_fold(family, "nodes", merging_fold(rule, NoState{}, is_rule, with_terminals));
}

}  // namespace

void add_machines(Family& family, const std::shared_ptr<const Shapes>& shapes,
                  const Lazy<Counts>& counts) {
  const Lazy<PartLimits> limits([shapes] { return PartLimits(*shapes); });
  const LeftmostRules leftmost{shapes, limits};
  family.machines.push_back(appending_machine(leftmost, MachineType::Sequence::none));
  give_parse_folds(family, leftmost);

  const SizedOptions options{shapes, limits};
  MachineType in_order = counting_machine(options);
  in_order.sequence = MachineType::Sequence::ascending;
  in_order.object_of = [options](ObjectView path, Object& tree) {
    tree.clear();
    PendingParts state = options.start();
    for (const Symbol option : path) {
      if (options.takes_a_rule(state)) tree.push_back(option);
      options.append(state, option);
    }
  };
  in_order.path_of = [shapes, counts, rank = family.order().rank](ObjectView tree) {
    return Ranks(*shapes, *counts).options(rank(tree));
  };
  family.machines.push_back(std::move(in_order));
  give_parse_folds(family, options);
  if (!shapes->whole().exists()) remove_all_paths(family);
}

}  // namespace rankwise::detail::derivations
