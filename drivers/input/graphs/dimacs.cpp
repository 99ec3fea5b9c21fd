// DIMACS: `p KIND N M`, then edges `e U V [WEIGHT]` or arcs `a U V WEIGHT`.

#include <algorithm>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Line = std::vector<std::string_view>;

constexpr int kMostTitleLines = 3;

bool has_tag(const Line& words, char tag) {
  return words[0].size() == 1 && lower_case(words[0])[0] == tag;
}

bool is_remark(const Line& words) {
  return words.empty() || has_tag(words, 'c') || is_comment(words[0]);
}

bool is_problem_line(const Line& words) {
  return words.size() >= 4 && has_tag(words, 'p') && !is_numeral(words[1]) && is_integer(words[2]);
}

void check_count(Listing& listing, std::int64_t declared, const Text& text, std::size_t line) {
  const std::int64_t found = std::ssize(listing.entries);
  if (found == declared) return;
  // Some files count each edge from both ends, though they list it once.
  if (found < declared && (listing.directed || 2 * found != declared)) {
    text.refuse_at(line, "it promises {} edges, but {} follow; if none is lost, correct the number",
                   declared, found);
  }
  listing.remarks.push_back(fmt::format("line {} says {} edges", line, declared));
}

}  // namespace

bool looks_like_dimacs(const Source& source) {
  int others = 0;
  int edges = 0;
  for (const std::string& line : source.text.lines) {
    const Line words = words_in(line);
    if (is_remark(words)) continue;
    if (is_problem_line(words)) return true;
    if (words.size() == 3 && has_tag(words, 'e') && is_integer(words[1]) && is_integer(words[2])) {
      ++edges;
    } else if (++others > kMostTitleLines) {
      return false;
    }
  }
  return others == 0 && edges > 1;
}

Listings read_dimacs(const Source& source) {
  const Text& text = source.text;
  Listing listing{.opposites = Listing::Opposites::one_edge};
  std::vector<Numeral> weights;
  std::size_t problem_line = 0;
  std::int64_t declared = 0;
  bool has_costs = false;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    Line words = words_in(text.lines[line - 1]);
    if (is_remark(words)) continue;
    const bool arc = has_tag(words, 'a');
    const bool tagged = arc || has_tag(words, 'e');
    if (is_problem_line(words)) {
      const std::string kind = lower_case(words[1]);
      if (problem_line != 0) text.refuse_at(line, "a second 'p' line; keep one graph in a file");
      if (kind == "cnf" || kind == "wcnf") text.refuse_at(line, "it is a formula, and no graph");
      const Sizes sizes = declared_sizes(words[2], words[3], text, problem_line = line);
      listing.vertices = sizes.vertices;
      declared = sizes.entries;
      has_costs = kind == "min";
      listing.directed = has_costs || kind == "max" || kind == "sp";
    } else if (problem_line == 0) {
      if (tagged && words.size() > 1 && is_integer(words[1])) {
        text.refuse_at(line,
                       "an edge comes before the line 'p edge VERTICES EDGES'; add that, or "
                       "--graph-format edge-list if this is not DIMACS");
      }
      listing.remark_on_title(line);
    } else if (tagged || is_integer(words[0])) {  // PACE's files have no tags
      if (tagged) words.erase(words.begin());
      if (words.size() < 2) text.refuse_at(line, "an edge needs two ends; is the file cut short?");
      listing.add({numbered_vertex(words[0], listing.vertices, text, line),
                   numbered_vertex(words[1], listing.vertices, text, line), line, arc});
      // A minimum-cost problem has a lower bound, a capacity and a cost.
      const std::size_t place = has_costs ? 3 : 2;
      weights.push_back({line, place < words.size() ? words[place] : ""});
    } else if (std::ranges::none_of("ndvx", [&](char tag) { return has_tag(words, tag); })) {
      text.refuse_at(line, "{} starts no line of DIMACS; an edge is 'e U V', and a comment 'c ...'",
                     quote(words[0]));
    }
  }
  if (problem_line == 0) text.refuse_at(0, "DIMACS needs a line 'p edge VERTICES EDGES'");
  check_count(listing, declared, text, problem_line);
  if (has_costs) listing.remarks.emplace_back("the weights are the capacities");
  listing.read_weights(weights, Table::kBlanks, text);
  return listings_of(std::move(listing));
}

}  // namespace rankwise::detail::graph_files
