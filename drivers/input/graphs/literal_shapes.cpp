#include "drivers/input/graphs/literal_shapes.hpp"

#include <algorithm>
#include <set>

#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {

std::string vertex_name(Literal literal) {
  if (!literal.is_list() || literal.text().find_first_of("'\"") != std::string_view::npos)
    return literal.value();
  std::string name;
  for (const char letter : literal.text()) {
    if (!trim({&letter, 1}).empty() || (!name.ends_with(' ') && !name.ends_with(',')))
      name += letter;
    if (letter == ',') name += ' ';
  }
  return name;
}

std::optional<Link> link_in(Literal item) {
  if (const auto ends = item.split_at({"<->", "\\[UndirectedEdge]", "\uF3D4", "--"}))
    return Link{*ends, false};
  if (const auto ends = item.split_at({"->", "\\[DirectedEdge]", "\uF3D5"}))
    return Link{*ends, true};
  if (!is_among(item.callee(), "directededge undirectededge")) return std::nullopt;
  const Literals ends = item.items();
  if (ends.size() != 2) return std::nullopt;
  return Link{{ends[0], ends[1]}, item.callee() == "directededge"};
}

std::map<std::string, Literal> fields_of(Literal dictionary) {
  std::map<std::string, Literal> fields;
  for (int depth = 0; depth < 2 && dictionary.is_dictionary(); ++depth) {
    fields.clear();
    for (const Literal item : dictionary.items()) {
      if (const auto pair = item.key_and_value()) fields.emplace(pair->first.value(), pair->second);
    }
    if (!fields.contains("data")) break;
    dictionary = fields.at("data");
  }
  return fields;
}

std::optional<Literal> field_named(const std::map<std::string, Literal>& fields,
                                   std::string_view names) {
  for (const std::string_view name : words_in(names)) {
    if (const auto found = fields.find(std::string(name)); found != fields.end())
      return found->second;
  }
  return std::nullopt;
}

Literals cells_in(Literal column) {
  Literals cells = column.items();
  for (Literal& cell : cells) {
    if (const auto pair = cell.key_and_value()) cell = pair->second;
  }
  return cells;
}

bool are_lists(const Literals& items) { return std::ranges::all_of(items, &Literal::is_list); }

bool are_edges(const Literals& items) {
  return std::ranges::all_of(
      items, [](Literal item) { return item.is_list() || item.is_dictionary() || link_in(item); });
}

bool are_vertices_and_edges(const Literals& items) {
  if (items.size() != 2 || !are_lists(items)) return false;
  const Literals vertices = items[0].items();
  return are_edges(items[1].items()) && !vertices.empty() &&
         (!are_lists(vertices) || vertices.size() > 2) &&
         (!items[1].items().empty() || vertices.size() > 1);
}

NeighbourLists::NeighbourLists(const Literals& lists) {
  std::set<std::size_t> lengths;
  for (const Literal& list : lists) {
    if (!list.is_list() || list.bracket() == '(') return;
    const Literals numbers = list.items();
    lengths.insert(numbers.size());
    for (const Literal number : numbers)
      arcs.emplace_back(&list - lists.data(), natural_in(number.text()).value_or(-1));
  }
  const std::set all(arcs.begin(), arcs.end());
  int fits = 0;
  bool is_mirrored = false;
  for (const std::int64_t base : {0, 1}) {
    const auto is_vertex = [&](auto arc) {
      return arc.second >= base && arc.second - base < std::ssize(lists) &&
             arc.second - base != arc.first;
    };
    if (all.size() < arcs.size() || !std::ranges::all_of(arcs, is_vertex)) continue;
    first = ++fits == 1 ? std::optional(base) : std::nullopt;
    is_mirrored = is_mirrored || std::ranges::all_of(arcs, [&](auto arc) {
                    return all.contains({arc.second - base, arc.first + base});
                  });
  }
  if (fits > 0 && lengths.size() > 1) likeness = Likeness::yes;
  if (lengths.size() == 1 && is_mirrored && lists.size() > 3 && !arcs.empty())
    likeness = *lengths.begin() > 3 ? Likeness::yes : Likeness::doubtful;
}

Attributes attributes_of(Literal value) {
  if (value.bracket() != '{') {
    if (is_among(value.text(), "None null")) return {};
    return {{is_number(value.value()) ? "weight" : "label", value.value()}};
  }
  Attributes attributes;
  for (const auto& [key, field] : fields_of(value)) attributes[key] = field.value();
  return attributes;
}

}  // namespace rankwise::detail::graph_files
