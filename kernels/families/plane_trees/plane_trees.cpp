#include "kernels/families/plane_trees/plane_trees.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/model/tree_folding.hpp"
#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::plane_trees {
namespace {

void write_nested_lists(ObjectView parents, std::string& text) {
  Symbol open = 0;
  for (const Symbol level : trees::levels_of(parents)) {
    if (level < open) text.append(open - level, ']') += ',';
    text += '[';
    open = level + 1;
  }
  text.append(open, ']');
}

Object read_nested_lists(std::string_view text) {
  Object levels;
  Symbol open = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '[') {
      levels.push_back(open++);
    } else if (text[at] == ']' ? --open < 0 : text[at] != ',' && text[at] != ' ') {
      refuse("character {} is out of place", at + 1);
    }
  }
  if (open > 0) refuse("{} of its brackets are never closed", open);
  return trees::parents_of_levels(levels);
}

TileFunction with_reading(void (&kernel)(const Tile&, Column&, Reading), Reading reading) {
  return [kernel = &kernel, reading](const Tile& tile, Column& column) {
    kernel(tile, column, reading);
  };
}

}  // namespace

trees::Shape degree_shape() {
  return {.to_parents = trees::parents_of_degrees, .from_parents = trees::degrees_of};
}

std::shared_ptr<const TreeFolding> degree_folding() {
  const auto outline = [](ObjectView degrees, TreeOutline& tree) {
    // The end of the levels is a stack of those of the nodes that have been promised.
    tree.levels.resize(degrees.size());
    auto promised = tree.levels.end();
    *--promised = 0;
    for (std::size_t node = 0; node < degrees.size(); ++node) {
      const Symbol level = tree.levels[node] = *promised++;
      promised -= degrees[node];
      std::fill_n(promised, degrees[node], level + 1);
    }
  };
  return std::make_shared<TreeFolding>(TreeFolding{.outline = outline});
}

std::vector<Form> other_forms(const trees::Shape& shape, bool one_tree) {
  std::vector<Form> forms = trees::forms(shape, {"descendants", "parents", "links", "newick"});
  if (!one_tree) return forms;
  std::ranges::move(trees::forms(shape, {"edges", "graph6", "sparse6"}), std::back_inserter(forms));
  forms.push_back(
      {.name = "findstat",
       .definition = "FindStat's notation for an ordered tree: a node is the list of its children.",
       .write = [shape](ObjectView tree,
                        std::string& text) { write_nested_lists(shape.to_parents(tree), text); },
       .read =
           [shape](std::string_view text) { return shape.from_parents(read_nested_lists(text)); }});
  return forms;
}

std::vector<Form> degree_forms(bool one_tree) {
  std::vector<Form> forms = other_forms(degree_shape(), one_tree);
  forms.insert(forms.begin(), spelled_form("degrees", trees::kDegreesDefinition));
  return forms;
}

Statistic height_of_degrees(Bounds bounds, Reading reading, std::int64_t largest) {
  return {.name = "height",
          .definition = "The most edges from a root down to a leaf.",
          .bounds = bounds,
          .of_object = trees::on_objects(trees::height, trees::parents_of_degrees),
          .of_tile = with_reading(kernels().height, reading),
          .largest_working_value = largest,
          .cost = 4};
}

Statistic path_length_of_degrees(Bounds bounds, Reading reading, std::int64_t largest) {
  return {.name = "path_length",
          .definition = "The sum over all nodes, leaves included, of the edges up to the root.",
          .bounds = bounds,
          .of_object = trees::on_objects(trees::path_length, trees::parents_of_degrees),
          .of_tile = with_reading(kernels().path_length, reading),
          .largest_working_value = largest,
          .cost = 4};
}

void BacklogGraph::encode(ObjectView degrees, Object& code) const {
  code.clear();
  Symbol backlog = 0;
  for (const Symbol degree : degrees) {
    if (degree > 0) {
      code.push_back(backlog + 1);
      code.resize(code.size() + degree - arity);
    }
    backlog += degree - 1;
  }
}

void BacklogGraph::decode(ObjectView code, Object& degrees) const {
  degrees.assign(code.size() * arity + 1, 0);
  Symbol children = 0;  // of all the nodes so far
  Symbol node = 0;
  for (const Symbol symbol : code) {
    if (symbol > 0) node = children + 1 - symbol;
    const Symbol more = symbol > 0 ? arity : 1;
    degrees[node] += more;
    children += more;
  }
  degrees.resize(children + 1);
}

Margins BacklogGraph::margins(ObjectView head) const {
  Margins margins;
  Symbol children = 0;
  for (const Symbol symbol : head) {
    if (symbol > 0) margins.front = children + 2 - symbol;
    children += symbol > 0 ? arity : 1;
  }
  return margins;
}

Coding BacklogGraph::coding() const {
  Coding coding{.length = static_cast<std::size_t>(length),
                .largest = std::max(length - 1, 0) * (arity - 1) + 1,
                .encode = std::bind_front(&BacklogGraph::encode, *this),
                .decode = std::bind_front(&BacklogGraph::decode, *this)};
  if (!widens) coding.margins = std::bind_front(&BacklogGraph::margins, *this);
  return coding;
}

}  // namespace rankwise::detail::plane_trees
