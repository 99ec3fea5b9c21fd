// Trees in Newick notation, and for a command that wants a tree, in bare parentheses.

#include <algorithm>
#include <cctype>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/tree_text.hpp"
#include "kernels/structures/trees/newick.hpp"

namespace rankwise::detail::graph_files {
namespace {

bool has_open_bracket(std::string_view text) {
  const auto count = [&](std::string_view marks) {
    return std::ranges::count_if(text, [&](char c) { return marks.find(c) != marks.npos; });
  };
  return count("([{") > count(")]}");
}

// As in `((a,b)90,c)`, which no tuple can be.
bool labels_inner_node(std::string_view tree) {
  return std::ranges::adjacent_find(tree, [](char before, unsigned char after) {
           return before == ')' && (std::isalnum(after) != 0 || after == '#');
         }) != tree.end();
}

// Puts each label that has quotes of either kind in Newick's single ones, or else empties it.
std::string requoted(std::string_view code, bool keeps_labels) {
  std::string plain;
  bool may_open = false;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char mark = code[at];
    if (!may_open || (mark != '"' && mark != '\'')) {
      plain += mark;
      if (mark != ' ') may_open = mark == '(' || mark == ',' || mark == ')';
      continue;
    }
    plain += '\'';
    // Two quotes stand for one.
    while (++at < code.size() && (code[at] != mark || code.substr(at + 1).starts_with(mark))) {
      if (code[at] == mark) ++at;
      if (keeps_labels) plain.append(code[at] == '\'' ? 2 : 1, code[at]);
    }
    if (at < code.size()) plain += '\'';
    may_open = false;
  }
  return plain;
}

struct Leaves {
  bool are_distinct = true;
  bool are_values = true;  // numbers, or strings in quotes

  explicit Leaves(std::string_view tree) {
    std::set<std::string_view> seen;
    while (!tree.empty()) {
      const std::size_t end = std::min(tree.find_first_of("(),"), tree.size() - 1);
      const std::string_view leaf = trim(tree.substr(0, end));
      tree.remove_prefix(end + 1);
      if (leaf.empty()) continue;
      are_distinct = are_distinct && seen.insert(leaf).second && !leaf.starts_with('[');
      are_values = are_values && (is_numeral(leaf) || leaf.starts_with('\''));
    }
    are_values = are_values && !seen.empty();
  }
};

// The trees' text, and the lines above it: titles, or PHYLIP's numbers of taxa and trees.
struct TreeLines {
  static constexpr std::size_t kMostTitles = 3;

  std::vector<std::size_t> titles;
  std::size_t first = 0;
  std::string code;

  explicit TreeLines(const Text& text) {
    for (std::size_t line = 1; line <= text.lines.size() && titles.size() <= kMostTitles; ++line) {
      const std::string_view content = trim_cell(text.lines[line - 1]);
      // PAML marks a branch with `#1`.
      if (content.empty() || (is_comment(content) && (first == 0 || code.ends_with("; "))))
        continue;
      if (first == 0 && !content.starts_with('(') && !content.starts_with('[')) {
        // A literal may start here, and go on below.
        if (content.find('=') != content.npos || has_open_bracket(content)) return;
        titles.push_back(line);
        continue;
      }
      if (first == 0) first = line;
      code.append(content) += ' ';
    }
    code = requoted(trim(code), true);
  }

  bool starts_with_tree() const {
    std::string_view rest = code;
    while (rest.starts_with('['))
      rest = trim(rest.substr(std::min(rest.find(']'), rest.size() - 1) + 1));
    return rest.starts_with('(');
  }
};

// A branch's length follows the colon in its lower end's label, outside comments and quotes.
void read_lengths(Listing& listing, const std::string& code, const Text& text) {
  const trees::Newick tree = trees::parse_newick(code);
  std::vector<Numeral> lengths;
  for (const Listing::Entry& branch : listing.entries) {
    std::string_view label = tree.labels.at(branch.to);
    label.remove_prefix(std::min(find_outside(label, ":"), label.size()));
    label.remove_prefix(std::min(label.find_first_not_of(": "), label.size()));
    if (label.starts_with('[')) label.remove_prefix(label.find(']') + 1);
    lengths.push_back({0, trim(label.substr(0, label.find('[')))});
  }
  listing.read_weights(lengths, ',', text);
}

}  // namespace

// Without its semicolon, `((a,b),(c,d))` is Python's tuple of two edges as well. But edges meet,
// and Python would put names in quotes, and a blank after each comma.
Likeness likeness_to_newick(const Source& source) {
  const TreeLines trees(source.text);
  const std::string_view code = trees.code;
  if (!trees.starts_with_tree()) return Likeness::no;
  const bool wants_tree = source.use == GraphUse::tree;
  const bool is_ended = code.ends_with(';');
  if (wants_tree && (is_ended || code.find_first_not_of("() \t") == code.npos))
    return Likeness::yes;
  if (code.find('{') != code.npos || code.starts_with("([")) return Likeness::no;
  if (code.starts_with("((") && has_open_bracket(requoted(code, false))) return Likeness::yes;

  // The first tree is a root in parentheses, and that root's label.
  const std::string_view tree = trim(code.substr(0, find_outside(code, ";")));
  const std::size_t end = tree.rfind(')') + 1;
  const std::string_view root = tree.substr(0, end).substr(std::min(tree.find('('), end));
  const std::string_view label = tree.substr(end);
  const std::vector<Literal> children = Literal(root).items();
  if (children.empty() || root.find(',') == root.npos ||
      label.find_first_of(is_ended ? "," : ", \t") != label.npos)
    return Likeness::no;
  const std::string shape = requoted(root, false);
  if (!label.empty() || shape.find(':') != shape.npos || labels_inner_node(shape) ||
      is_among(source.ending, "nwk newick tree tre"))
    return Likeness::yes;

  const Leaves leaves(root);
  if (!leaves.are_distinct) return Likeness::no;
  // `(a, b)` and `(a, b, 5)` are edges.
  if (shape.find('(', 1) == shape.npos) {
    const bool is_edge =
        children.size() == 2 || (children.size() == 3 && is_numeral(children[2].text()));
    return is_edge || (!is_ended && !wants_tree) ? Likeness::no : Likeness::yes;
  }
  if (is_ended || !leaves.are_values || !std::ranges::all_of(children, &Literal::is_list))
    return Likeness::yes;
  return shape.find(", ") == shape.npos ? Likeness::doubtful : Likeness::no;
}

Listings read_newick(const Source& source) {
  const TreeLines trees(source.text);
  if (trees.first == 0)
    source.text.refuse_at(0, "it has no tree in Newick notation, such as ((a,b),c);");
  // A traversal takes all the trees as one forest.
  std::vector<std::string_view> codes = {trees.code};
  if (source.use != GraphUse::tree) codes = pieces_of(trees.code, ";");
  std::vector<Listing> all;
  for (const std::string_view code : codes) {
    calc::Graph tree;
    try {
      tree = parse_tree(source.use == GraphUse::tree ? std::string(code) : std::string(code) + ';');
    } catch (const rankwise::Error& error) {
      source.text.refuse_at(codes.size() == 1 ? trees.first : 0, "as Newick, {}", error.what());
    }
    const bool are_arcs = source.use == GraphUse::tree;
    Listing& listing = all.emplace_back(Listing{.may_be_arcs = true,
                                                .directed = are_arcs,
                                                .vertices = tree.vertices,
                                                .names = std::move(tree.names)});
    for (const auto& [parent, child] : tree.edges) listing.add({parent, child, 0, are_arcs});
    for (const std::size_t line : trees.titles) listing.remark_on_title(line);
    if (source.use == GraphUse::graph) read_lengths(listing, std::string(code) + ';', source.text);
  }
  return listings_of(std::move(all));
}

}  // namespace rankwise::detail::graph_files
