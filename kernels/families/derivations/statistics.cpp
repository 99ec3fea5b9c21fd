#include <algorithm>

#include "kernels/families/derivations/derivations.hpp"

namespace rankwise::detail::derivations {
namespace {

class Height {
 public:
  explicit Height(const Grammar& grammar) {
    for (const Rule& rule : grammar.rules) {
      const auto branches = std::ranges::count_if(
          rule.body, [&](Symbol symbol) { return !grammar.is_terminal(symbol); });
      nodes_.push_back({static_cast<Symbol>(branches), rule.body.empty() ? 0 : 1});
    }
  }

  std::int64_t operator()(ObjectView tree) const {
    thread_local Object scratch;
    if (scratch.size() < tree.size()) scratch.resize(tree.size());
    Symbol* depths = scratch.data();  // of the nonterminals to come; the next is last
    *depths++ = 0;
    Symbol height = 0;
    for (const Symbol number : tree) {
      const Node node = nodes_[number - 1];
      const Symbol below = *--depths + node.levels;
      height = std::max(height, below);
      depths = std::fill_n(depths, node.branches, below);
    }
    return height;
  }

 private:
  struct Node {
    Symbol branches;  // children that are nonterminals
    Symbol levels;    // 1 if it has any children
  };
  std::vector<Node> nodes_;
};

}  // namespace

std::vector<Statistic> statistics(const Grammar& grammar,
                                  const std::shared_ptr<const Shapes>& shapes) {
  const Symbol n = shapes->n();
  const Bounds rules = shapes->whole().rules();
  const Kernels kernel = kernels();
  return {
      {.name = "height",
       .definition = "The edges on the longest path from the root to a leaf, which is a terminal "
                     "or a nonterminal with an empty rule.",
       .bounds = {0, shapes->whole().most_height},
       .of_object = Height(grammar),
       .of_tile = kernel.height,
       .on_prefixes = std::bind_front(height_on_options, shapes)},
      {.name = "nodes",
       .definition = "The nodes of the parse tree: one for each rule used, and the N terminals.",
       .bounds = {rules.least + n, rules.most + n},
       .of_object = [n](ObjectView tree) { return std::ssize(tree) + n; },
       .of_tile = [=](const Tile& tile, Column& column) { kernel.nodes(tile, column, n); },
       .on_prefixes = each_thread([=](const Prefix& prefix) {
         const Bounds length = prefix.length.value_or(rules);
         return Bounds{length.least + n, length.most + n};
       })}};
}

}  // namespace rankwise::detail::derivations
