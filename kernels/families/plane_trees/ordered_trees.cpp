// An ordered tree is a Dyck word inside the root's parentheses, and has that word's code and ranks.

#include "kernels/base/error.hpp"
#include "kernels/families/dyck/cool_lex.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/families/plane_trees/plane_trees.hpp"
#include "kernels/families/plane_trees/pop_push_successor.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/mirror.hpp"
#include "kernels/model/tree_folding.hpp"
#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::plane_trees {
namespace ordered {
namespace {

ObjectView inside(ObjectView tree) { return tree.subspan(1, tree.size() - 2); }

void enclose(Object& word) {
  word.insert(word.begin(), 1);
  word.push_back(0);
}

Object parents_of_word(ObjectView word) {
  Object levels;
  dyck::to_levels(word, levels);
  return trees::parents_of_levels(levels);
}

Object word_of_parents(ObjectView parents) {
  Object word;
  dyck::from_levels(trees::levels_of(parents), word);
  return word;
}

Objection objection(ObjectView tree) {
  if (tree.empty()) return "a tree has at least its root";
  if (Objection why = dyck::unbalanced(tree)) return why;
  if (dyck::unbalanced(inside(tree))) return "one pair of parentheses must enclose all the others";
  return std::nullopt;
}

class EnclosingCursor final : public Cursor {
 public:
  explicit EnclosingCursor(std::unique_ptr<Cursor> words) : words_(std::move(words)) {}

  std::optional<ObjectView> next() override {
    const std::optional<ObjectView> word = words_->next();
    if (!word) return std::nullopt;
    tree_.resize(word->size() + 2);
    std::ranges::copy(*word, tree_.begin() + 1);
    return tree_;
  }

 private:
  std::unique_ptr<Cursor> words_;
  Object tree_ = {1};
};

Order with_enclosed_ranks(Order order) {
  order.rank = [rank = order.rank](ObjectView tree) { return rank(inside(tree)); };
  order.unrank = [unrank = order.unrank](const BigInt& rank) {
    Object word = unrank(rank);
    enclose(word);
    return word;
  };
  return order;
}

Order lex_order(Symbol edges) {
  Order order = with_enclosed_ranks(dyck::lex_order(edges));
  order.steps.cursor = [words = order.steps.cursor](const BigInt& start) {
    return std::make_unique<EnclosingCursor>(words(start));
  };
  return order;
}

Order cool_lex_order(Symbol edges) {
  Order order = with_enclosed_ranks(dyck::cool_lex_order(edges));
  order.definition =
      "The cool-lex order of the Dyck words inside the root's parentheses. Each step makes one or "
      "two first children the first children of other nodes (Lapey's pop-push Gray code).";
  order.steps = stepping([unrank = order.unrank]<class Storage>(Storage, const BigInt& start) {
    return PopPushSuccessor<Storage>(parents_of_word(unrank(start)));
  });
  return order;
}

RunRule cool_lex_runs(Symbol edges, double objects) {
  const RunRule of_words = dyck::cool_lex_runs(edges, edges, objects);
  return {
      .split =
          [split = of_words.split](ObjectView tree, RunFrame& frame) {
            split(inside(tree), frame);
            frame.front = {1};
            frame.back.push_back(0);
          },
      .cursor_at =
          [cursor_at = of_words.cursor_at](const Object& tree) {
            return std::make_unique<EnclosingCursor>(cursor_at({tree.begin() + 1, tree.end() - 1}));
          }};
}

Coding coding(Symbol edges) {
  Coding coding = dyck::level_coding(edges);
  coding.encode = [](ObjectView tree, Object& code) { dyck::to_levels(inside(tree), code); };
  coding.decode = [](ObjectView code, Object& tree) {
    tree.assign(2 * code.size() + 2, 0);
    tree[0] = 1;
    for (std::size_t i = 0; i < code.size(); ++i) tree[2 * i + 1 - code[i]] = 1;
  };
  coding.margins = [of_word = coding.margins](ObjectView head) {
    return Margins{.front = of_word(head).front + 1};
  };
  return coding;
}

std::vector<Statistic> statistics(std::int64_t edges) {
  const Bounds up_to_edges{std::min<std::int64_t>(edges, 1), edges};
  std::vector<Statistic> all = {
      {.name = "height",
       .definition = "The most edges from the root down to a leaf.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::height, parents_of_word),
       .of_tile = dyck::kernels().height},
      {.name = "leaves",
       .definition = "The nodes without children.",
       .bounds = {1, std::max<std::int64_t>(edges, 1)},
       .of_object = trees::on_objects(trees::leaves, parents_of_word),
       .of_tile = dyck::kernels().peaks},
      {.name = "root_degree",
       .definition = "The children of the root.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::root_degree, parents_of_word),
       .of_tile = dyck::kernels().returns},
      {.name = "max_children",
       .definition = "The most children of any node.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::max_children, parents_of_word),
       .of_tile = kernels().max_children},
      {.name = "path_length",
       .definition = "The sum over all nodes of the edges up to the root.",
       .bounds = {edges, edges * (edges + 1) / 2},
       .of_object = trees::on_objects(trees::path_length, parents_of_word),
       .of_tile = kernels().level_sum},
  };
  for (Statistic& statistic : all) statistic.largest_working_value = edges;
  // The kernels assume a first edge.
  return edges > 0 ? all : without_kernels(all);
}

Family make(const Arguments& arguments) {
  const auto nodes = static_cast<Symbol>(arguments.integer("n"));
  const Symbol edges = std::max(nodes - 1, 0);
  const trees::Shape shape{.to_parents = parents_of_word, .from_parents = word_of_parents};
  Family family{.count = [=] { return nodes == 0 ? BigInt(0) : dyck::catalan(edges); },
                .objection = objection,
                .length = {2L * nodes, 2L * nodes},
                .numbers = {0, 1},
                .coding = coding(edges),
                .orders = {lex_order(edges), cool_lex_order(edges)},
                .forms = {spelled_form("parentheses", "Each node is a pair around its children.",
                                       dyck::kParentheses),
                          trees::forms(shape, {"degrees"}).front()},
                .statistics = statistics(edges),
                .figure = trees::figure(shape)};
  std::ranges::move(other_forms(shape, true), std::back_inserter(family.forms));
  add_ordered_tree_prefixes(family, nodes);
  replay_runs(family, "cool-lex", std::bind_front(cool_lex_runs, edges));
  family.trees = std::make_shared<TreeFolding>(TreeFolding{
      .outline = [](ObjectView word, TreeOutline& tree) { dyck::to_levels(word, tree.levels); }});
  if (nodes > 0) {
    family.sample = [edges](Random& random, Object& tree) {
      dyck::sample(edges, random, tree);
      enclose(tree);
    };
  }
  family.maps = {mirror_image(1, "The tree's mirror image.")};
  trees::add_degrees(family, {nodes, nodes});
  return family;
}

}  // namespace
}  // namespace ordered

FamilyType ordered_trees_family() {
  return {.name = "ordered-trees",
          .definition =
              "Rooted trees of N nodes whose children are in order (OEIS A000108, at N - 1). Forms "
              "number the nodes from 1, in preorder.",
          .parameters = {{.name = "n",
                          .definition = "the number of nodes",
                          .bounds = {0, 100'000'000}}},
          .make = ordered::make,
          .trials = {.example = "5",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"},
                     .large = {"24", "25", "65", "66", "256", "257", "363", "364"},
                     .benchmark = "19"}};
}

}  // namespace rankwise::detail::plane_trees
