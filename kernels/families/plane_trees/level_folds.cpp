#include "kernels/families/plane_trees/level_folds.hpp"

namespace rankwise::detail::plane_trees {
namespace {

Symbol places_of(const DegreeWords& words, Symbol symbol) {
  return words.is_binary ? 2 * symbol : symbol;
}

struct LevelQueue {
  Symbol on_this_level;
  Symbol on_next_level;
  Symbol inner;  // still to come
  Symbol edges;

  // Whether this node's children are the first on their level.
  bool read(const DegreeWords& words, Symbol symbol) {
    const bool opens_level = symbol > 0 && on_next_level == 0;
    on_next_level += places_of(words, symbol);
    inner -= words.cost(symbol);
    edges -= symbol;
    if (--on_this_level == 0) on_this_level = std::exchange(on_next_level, 0);
    return opens_level;
  }
};

// The places that wait for nodes, in preorder: a stack of groups, each a label and then a number of
// places. It is empty once no inner node is left.
struct PlaceStack {
  Symbol inner = 0;  // still to come
  Symbol edges = 0;
  Object groups = {};

  Symbol top_label() const { return groups.empty() ? 0 : groups[groups.size() - 2]; }

  void read(const DegreeWords& words, Symbol symbol, Symbol childrens_label) {
    inner -= words.cost(symbol);
    edges -= symbol;
    if (inner == 0) return groups.clear();
    if (--groups.back() == 0) groups.resize(groups.size() - 2);
    if (symbol > 0) groups.insert(groups.end(), {childrens_label, places_of(words, symbol)});
  }

  void cap_labels(Symbol cap) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < groups.size(); i += 2) {
      const Symbol label = std::min(groups[i], cap);
      if (kept > 0 && groups[kept - 2] == label) {
        groups[kept - 1] += groups[i + 1];
      } else {
        groups[kept++] = label;
        groups[kept++] = groups[i + 1];
      }
    }
    groups.resize(kept);
  }

  void write_key(KeyBuffer& key) const {
    key.put(inner);
    key.put(edges);
    write_list_key(groups, key);
  }
  void read_key(KeyView key) {
    read_state(key, inner);
    read_state(key.substr(sizeof inner), edges);
    read_list_key(key.substr(sizeof inner + sizeof edges), groups);
  }
};

// A label is how far its places are above the deepest level so far. All that the inner nodes to
// come cannot bridge are alike.
RuleFold preorder_height(const DegreeWords& words, const PlaceStack& start) {
  return merging_fold(
      AnyRule{}, start,
      [words](PlaceStack& stack, NoState, Symbol symbol) {
        const bool deepens = symbol > 0 && stack.top_label() == 0;
        for (std::size_t i = 0; deepens && i < stack.groups.size(); i += 2) ++stack.groups[i];
        stack.read(words, symbol, stack.top_label() - 1);
        stack.cap_labels(stack.inner);
        return one_if(deepens);
      },
      [](const PlaceStack& stack, NoState) { return Bounds{0, stack.inner - stack.top_label()}; });
}

// A label is a level.
RuleFold preorder_path_length(const DegreeWords& words, const PlaceStack& start) {
  const std::int64_t to_child = one_if(!words.is_binary);
  return merging_fold(
      AnyRule{}, start,
      [=](PlaceStack& stack, NoState, Symbol symbol) {
        const Symbol level = stack.top_label();
        stack.read(words, symbol, level + 1);
        return symbol * (level + to_child);
      },
      [=](const PlaceStack& stack, NoState) {
        const std::int64_t highest = stack.groups.empty() ? 0 : stack.groups.front();
        return Bounds{stack.edges * (highest + to_child),
                      stack.edges * (stack.top_label() + to_child + stack.inner - 1) -
                          pairs_among(stack.inner)};
      });
}

}  // namespace

// Each new level adds 1 to the depth of every node that is on it or below.
LevelFolds breadth_first_folds(const DegreeWords& words) {
  const LevelQueue start{words.roots, 0, words.inner, words.edges};
  const auto opens = [words](LevelQueue& queue, NoState, Symbol symbol) {
    return one_if(queue.read(words, symbol));
  };
  const auto later_levels = [](const LevelQueue& queue, NoState) {
    return Bounds{one_if(queue.on_next_level == 0 && queue.inner > 0), queue.inner};
  };
  const auto deepened = [words](LevelQueue& queue, NoState, Symbol symbol) {
    const Symbol edges = queue.edges;
    return (queue.read(words, symbol) ? edges : 0) - (words.is_binary ? symbol : 0);
  };
  const auto later_depths = [words](const LevelQueue& queue, NoState) {
    const std::int64_t edges = queue.edges;
    const std::int64_t uncounted = words.is_binary ? edges : 0;
    return Bounds{(queue.on_next_level == 0 ? edges : 0) - uncounted,
                  edges * queue.inner - pairs_among(queue.inner) - uncounted};
  };
  return {.height = merging_fold(AnyRule{}, start, opens, later_levels),
          .path_length = merging_fold(AnyRule{}, start, deepened, later_depths)};
}

LevelFolds preorder_folds(const DegreeWords& words) {
  const PlaceStack start{.inner = words.inner, .edges = words.edges, .groups = {0, words.roots}};
  return {.height = preorder_height(words, start),
          .path_length = preorder_path_length(words, start)};
}

}  // namespace rankwise::detail::plane_trees
