#include "kernels/model/family.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/derivations/derivations.hpp"
#include "kernels/families/derivations/tiles.hpp"

namespace rankwise::detail::derivations {
namespace {

Objection objection(const Grammar& grammar, Symbol n, ObjectView tree) {
  Object waiting = {Grammar::kStart};  // the leftmost is last
  std::int64_t terminals = 0;
  for (std::size_t step = 0; step < tree.size(); ++step) {
    if (waiting.empty()) return fmt::format("the sentence is complete after {} rules", step);
    const auto& [head, body] = grammar.rule(tree[step]);
    if (head != waiting.back()) {
      return fmt::format("step {} must rewrite {}, but rule {} rewrites {}", step + 1,
                         quote(grammar.names[waiting.back()]), tree[step],
                         quote(grammar.names[head]));
    }
    waiting.pop_back();
    for (std::size_t i = body.size(); i-- > 0;) {
      if (grammar.is_terminal(body[i])) {
        ++terminals;
      } else {
        waiting.push_back(body[i]);
      }
    }
  }
  if (!waiting.empty()) return quote(grammar.names[waiting.back()]) + " is never rewritten";
  if (terminals != n) return fmt::format("it has {} terminals, but must have {}", terminals, n);
  return std::nullopt;
}

Figure parse_tree_figure(const Grammar& grammar, ObjectView tree) {
  struct Child {
    Symbol symbol;
    Symbol parent;
  };
  TreeFigure figure;
  const Symbol* number = tree.data();
  for (std::vector<Child> waiting = {{Grammar::kStart, -1}}; !waiting.empty();) {
    const auto [symbol, parent] = waiting.back();
    waiting.pop_back();
    const auto node = static_cast<Symbol>(figure.parents.size());
    figure.parents.push_back(parent);
    figure.labels.push_back(grammar.names[symbol]);
    if (grammar.is_terminal(symbol)) continue;
    const Object& body = grammar.rule(*number++).body;
    for (std::size_t i = body.size(); i-- > 0;) waiting.push_back({body[i], node});
  }
  return figure;
}

Family make(const Arguments& arguments) {
  const auto n = static_cast<Symbol>(arguments.integer("n"));
  const auto grammar =
      std::make_shared<const Grammar>(Grammar::from_text(arguments.input("grammar")->content));
  const auto shapes = std::make_shared<const Shapes>(Parts(*grammar, Parts::Terminals::counted), n);
  const Lazy<Counts> counts([shapes] { return count_trees(*shapes); });
  const Shape whole = shapes->whole();
  const auto rules = static_cast<Symbol>(grammar->rules.size());
  Family family{
      .count = [=] { return whole.exists() ? (*counts)[shapes->parts().start][n] : BigInt(0); },
      .objection = [=](ObjectView tree) { return objection(*grammar, n, tree); },
      .length = whole.rules(),
      .numbers = {1, rules},
      .coding = level_coding(*shapes),
      .orders = {by_size_order(shapes, counts)},
      .forms = {sentence_form(*grammar), tree_form(grammar), rules_form(*grammar)},
      .statistics = statistics(*grammar, shapes),
      .figure = [grammar](ObjectView tree) { return parse_tree_figure(*grammar, tree); }};
  add_machines(family, shapes, counts);
  return family;
}

}  // namespace

FamilyType derivations_family() {
  return {
      .name = "derivations",
      .definition = "The parse trees of a context-free grammar that have N terminals.",
      .parameters = {grammar_parameter(),
                     {.name = "n", .definition = "the number of terminals", .bounds = {0, 20'000}}},
      .make = make,
      .trials = {.example = "'s -> ( s ) s |' 6",
                 .small = {"'s -> ( s ) s |' 0", "'s -> ( s ) s |' 3", "'s -> ( s ) s |' 8",
                           "'s -> s' 1", "'s -> a | a | b' 1", "'s -> s s | s s s | a' 6",
                           "'s -> t u t ; t -> u | a t ; u -> | | b ; v -> v' 3",
                           "'e -> e + t | t ; t -> t * f | f ; f -> x | ( e )' 9"},
                 .large = {"'s -> ( s ) s |' 254", "'s -> ( s ) s |' 600",
                           "'s -> a s | s b | c' 257", "'s -> s o s | x ; o -> | + | o o -' 40"},
                 .benchmark = "'s -> ( s ) s |' 34"}};
}

}  // namespace rankwise::detail::derivations
