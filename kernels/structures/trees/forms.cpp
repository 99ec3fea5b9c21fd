// Text forms of a forest. In text, nodes count from 1, and 0 means none.

#include <algorithm>
#include <utility>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/trees/degrees.hpp"
#include "kernels/structures/trees/newick.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::trees {
namespace {

Object shifted(ObjectView numbers, Symbol by) {
  Object moved(numbers.begin(), numbers.end());
  for (Symbol& number : moved) number += by;
  return moved;
}

Object read_parents(std::string_view text) {
  Object parents = shifted(Spelling{}.read(text), -1);
  for (const Symbol parent : parents) {
    if (parent >= std::ssize(parents)) refuse("there is no node {}", parent + 1);
  }
  if (preorder(parents).size() != parents.size()) refuse("the parents form a cycle");
  return parents;
}

Object read_numbers_around(char separator, std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, separator, ' ');
  return Spelling{}.read(spaced);
}

void write_edges(ObjectView parents, std::string& text) {
  const std::size_t start = text.size();
  for (std::size_t node = 0; node < parents.size(); ++node) {
    if (parents[node] == kNoParent) continue;
    if (text.size() > start) text += ' ';
    text += std::to_string(parents[node] + 1);
    text += '-';
    text += std::to_string(node + 1);
  }
}

Object read_edges(std::string_view text) {
  const Object ends = read_numbers_around('-', text);
  if (ends.size() % 2 != 0) refuse("the last edge has only one end");
  std::vector<Edge> edges;
  for (std::size_t i = 0; i < ends.size(); i += 2) edges.emplace_back(ends[i] - 1, ends[i + 1] - 1);
  return parents_of_edges(static_cast<Symbol>(edges.size() + 1), edges);
}

void write_links(ObjectView parents, std::string& text) {
  if (parents.empty()) return;
  Object first_child(parents.size() + 1);  // the roots are the children of 0
  Object next_sibling(parents.size());
  for (auto node = static_cast<Symbol>(parents.size()); node > 0; --node) {
    next_sibling[node - 1] = std::exchange(first_child[parents[node - 1] + 1], node);
  }
  Spelling{}.write(ObjectView(first_child).subspan(1), text);
  text += " / ";
  Spelling{}.write(next_sibling, text);
}

// The nodes may have any numbers; the result has them in preorder.
Object read_links(std::string_view text) {
  const Object links = read_numbers_around('/', text);
  if (links.size() % 2 != 0) refuse("it needs as many sibling links as child links");
  const auto nodes = static_cast<Symbol>(links.size() / 2);
  if (nodes == 0) return {};
  std::vector<bool> linked(nodes + 1);
  for (const Symbol node : links) {
    if (node > nodes) refuse("there is no node {}", node);
    if (node > 0 && linked[node]) refuse("two links lead to node {}", node);
    linked[node] = true;
  }
  const auto first = std::find(linked.begin() + 1, linked.end(), false) - linked.begin();
  Object levels;
  std::vector<std::pair<Symbol, Symbol>> waiting;
  if (first <= nodes) waiting.emplace_back(static_cast<Symbol>(first), 0);
  while (!waiting.empty()) {
    const auto [node, level] = waiting.back();
    waiting.pop_back();
    if (node == 0) continue;
    levels.push_back(level);
    waiting.emplace_back(links[nodes + node - 1], level);
    waiting.emplace_back(links[node - 1], level + 1);
  }
  if (std::ssize(levels) != nodes) refuse("the links do not join all the nodes");
  return parents_of_levels(levels);
}

void write_newick(ObjectView parents, std::string& text) {
  const Object order = preorder(parents);
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Symbol next_parent = i + 1 < order.size() ? parents[order[i + 1]] : kNoParent;
    Symbol node = order[i];
    if (next_parent == node) {
      text += '(';
      continue;
    }
    for (; parents[node] != next_parent; node = parents[node]) {
      text += std::to_string(node + 1);
      text += ')';
    }
    text += std::to_string(node + 1);
    text += next_parent == kNoParent ? ';' : ',';
  }
}

Object renumbered(ObjectView parents, const std::vector<std::string_view>& names) {
  Object number(parents.size());
  Object renamed(parents.size(), kNoParent);
  std::vector<bool> used(parents.size());
  for (std::size_t node = 0; node < parents.size(); ++node) {
    number[node] = static_cast<Symbol>(
        parse_integer(names[node], "each node's name", 1, std::ssize(parents)) - 1);
    if (used[number[node]]) refuse("two nodes are named {}", number[node] + 1);
    used[number[node]] = true;
    if (parents[node] != kNoParent) renamed[number[node]] = number[parents[node]];
  }
  return renamed;
}

Object read_newick(std::string_view text, bool labeled) {
  auto [parents, names] = parse_newick(text);
  if (!labeled) return parents;
  for (std::string_view& name : names) name = name.substr(0, name.find_first_of(":[ "));
  return renumbered(parents, names);
}

Form sequence_form(std::string name, std::string definition, Object (*to)(ObjectView),
                   Object (*from)(ObjectView)) {
  return {
      .name = std::move(name),
      .definition = std::move(definition),
      .write = [to](ObjectView parents, std::string& text) { Spelling{}.write(to(parents), text); },
      .read = [from](std::string_view text) { return from(Spelling{}.read(text)); },
      .numbers =
          [to](ObjectView parents, Integers& numbers) {
            const Object sequence = to(parents);
            numbers.assign(sequence.begin(), sequence.end());
          }};
}

std::vector<Form> forms_of_parents(bool labeled) {
  return {
      sequence_form("degrees", kDegreesDefinition, degrees_of, parents_of_degrees),
      sequence_form("descendants", "For each node in preorder, the number of nodes below it.",
                    descendants_of, parents_of_descendants),
      {.name = "parents",
       .definition = "For each node, its parent, or 0 for a root.",
       .write = [](ObjectView parents,
                   std::string& text) { Spelling{}.write(shifted(parents, 1), text); },
       .read = read_parents,
       .numbers =
           [](ObjectView parents, Integers& numbers) {
             numbers.resize(parents.size());
             std::ranges::transform(parents, numbers.begin(),
                                    [](Symbol parent) { return parent + 1; });
           }},
      {.name = "links",
       .definition = "Each node's first child, a slash, and each node's next sibling; 0 for none.",
       .write = write_links,
       .read = read_links},
      {.name = "newick",
       .definition = "Newick notation, each node named by its number.",
       .write = write_newick,
       .read = [labeled](std::string_view text) { return read_newick(text, labeled); }},
      {.name = "edges",
       .definition = "Each edge as parent-child, in the order of the children.",
       .write = write_edges,
       .read = read_edges},
      {.name = "graph6",
       .definition = "nauty's graph6, for up to 20,000 vertices.",
       .write = write_graph6,
       .read = read_graph6},
      {.name = "sparse6",
       .definition = "nauty's sparse6.",
       .write = write_sparse6,
       .read = read_sparse6},
  };
}

}  // namespace

std::vector<Form> forms(const Shape& shape, std::initializer_list<std::string_view> names) {
  const std::vector<Form> all = forms_of_parents(shape.labeled);
  std::vector<Form> chosen;
  for (const std::string_view name : names) {
    const Form& form = find_named(all, name, "form");
    chosen.push_back(
        {.name = form.name,
         .definition = form.definition,
         .write = [write = form.write, to = shape.to_parents](
                      ObjectView object, std::string& text) { write(to(object), text); },
         .read = [read = form.read,
                  from = shape.from_parents](std::string_view text) { return from(read(text)); }});
    if (!form.numbers) continue;
    chosen.back().numbers = [of_parents = form.numbers, to = shape.to_parents](ObjectView object,
                                                                               Integers& numbers) {
      of_parents(to(object), numbers);
    };
  }
  return chosen;
}

}  // namespace rankwise::detail::trees
