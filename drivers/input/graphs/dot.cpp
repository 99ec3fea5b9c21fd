// DOT, through Boost.Graph. Its parser sorts the vertices by name, takes only ASCII names, misses
// some members of a subgraph, lets a strict graph have both a--b and b--a, and gives no line
// numbers. So it gets a respelled text, with serial numbers for names.

#include <algorithm>
#include <ranges>

#include "drivers/input/graphs/boost_parsers.hpp"
#include "drivers/input/graphs/dot_tokens.hpp"
#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Tokens = std::span<const DotToken>;

constexpr std::size_t kDeepestSubgraph = 100;

// `a -- b, c` means `a -- {b c}`, and elsewhere a comma between vertices means nothing.
std::vector<DotToken> without_vertex_lists(const std::vector<DotToken>& tokens) {
  std::vector<DotToken> plain;
  bool in_attributes = false;
  for (std::size_t i = 0, last = 0; i < tokens.size(); i = ++last) {
    in_attributes = tokens[i].is("[") || (in_attributes && !tokens[i].is("]"));
    while (!in_attributes && tokens[i].is_name && last + 2 < tokens.size() &&
           tokens[last + 1].is(",") && tokens[last + 2].is_name) {
      last += 2;
    }
    const bool joined = last > i && ((i > 0 && tokens[i - 1].joins()) ||
                                     (last + 1 < tokens.size() && tokens[last + 1].joins()));
    if (joined) plain.push_back({"{", tokens[i].line});
    for (std::size_t j = i; j <= last; j += 2) plain.push_back(tokens[j]);
    if (joined) plain.push_back({"}", tokens[last].line});
  }
  return plain;
}

class DotReader {
 public:
  explicit DotReader(const Text& text) : text_(text) {}

  // Takes one graph off the front.
  Listing read(Tokens& tokens) && {
    const bool strict = tokens.front().is("strict") && tokens.size() > 1;
    if (strict) tokens = tokens.subspan(1);
    Listing listing{.directed = tokens.front().is("digraph")};
    tokens = tokens.subspan(respell(tokens));
    while (!tokens.empty() && tokens.front().is(";")) tokens = tokens.subspan(1);

    const ParsedDot parsed = parse_dot(spelled_, listing.directed);
    if (!parsed.error.empty()) refuse_syntax(parsed.error, listing.directed);
    std::vector<Attributes> attributes;
    std::map<std::pair<Symbol, Symbol>, std::size_t> entry_between;
    for (const ParsedDot::Edge& edge : parsed.edges) {
      const auto from = static_cast<Symbol>(std::stol(edge.from.substr(1)));
      const auto to = static_cast<Symbol>(std::stol(edge.to.substr(1)));
      const auto ends = listing.directed || from < to ? std::pair(from, to) : std::pair(to, from);
      const std::size_t entry =
          strict ? entry_between.try_emplace(ends, attributes.size()).first->second
                 : attributes.size();
      if (entry == attributes.size()) {
        listing.add({from, to, 0, listing.directed});
        attributes.emplace_back();
      }
      for (const auto& [key, value] : edge.attributes) attributes[entry][word(key)] = word(value);
    }
    if (const std::size_t repeats = parsed.edges.size() - attributes.size(); repeats > 0) {
      listing.remarks.push_back(fmt::format("merged {} repeated in a strict graph", repeats));
    }
    read_weight_attributes(listing, attributes, text_, "1");
    std::move(labels_).apply(listing);
    return listing;
  }

 private:
  struct Subgraph {
    std::vector<Symbol> members = {};
    std::size_t joined_to = 0;  // so many vertices, by the edge before it
  };

  void put(std::string_view piece, std::size_t line) {
    spelled_.append(piece) += ' ';
    pieces_.emplace_back(spelled_.size(), line);
  }
  void put_vertex(Symbol vertex, std::size_t line) { put(fmt::format("v{:07}", vertex), line); }
  void put_word(const DotToken& token) {
    const auto [place, is_new] = number_of_.try_emplace(token.text, words_.size());
    if (is_new) words_.push_back(token.text);
    put(fmt::format("w{}", place->second), token.line);
  }
  std::string word(const std::string& spelled) const {
    return spelled.starts_with('w') ? words_[std::stoul(spelled.substr(1))] : spelled;
  }

  // Two subgraphs are joined by all edges between them, so count before the parser makes them.
  void count_end(std::size_t vertices, std::size_t joined_to, std::size_t line) {
    last_end_ = vertices;
    edges_ += vertices * joined_to;
    at_line(text_, line, [&] { graphs::require_within_limits(0, edges_); });
  }

  void close_subgraph(std::size_t line) {
    Subgraph closed = std::move(open_.back());
    open_.pop_back();
    if (open_.empty()) return;
    std::ranges::sort(closed.members);
    closed.members.erase(std::ranges::unique(closed.members).begin(), closed.members.end());
    for (const Symbol member : closed.members) put_vertex(member, line);
    std::ranges::copy(closed.members, std::back_inserter(open_.back().members));
    count_end(closed.members.size(), closed.joined_to, line);
  }

  // How many tokens the graph has.
  std::size_t respell(Tokens tokens) {
    bool in_attributes = false;
    std::size_t joined_to = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      const DotToken& token = tokens[i];
      const auto before = [&](std::size_t back, std::string_view mark) {
        return i >= back && tokens[i - back].is(mark);
      };
      in_attributes = token.is("[") || (in_attributes && !token.is("]"));
      if (in_attributes && (token.is(",") || token.is(";"))) continue;
      if (token.joins()) joined_to = last_end_;
      if (token.is_name) {
        if (in_attributes && !before(1, "[") && !before(1, "=")) put(",", token.line);
        if (in_attributes || open_.empty() || before(1, "=") || before(1, ":") ||
            before(1, "subgraph") || (i + 1 < tokens.size() && tokens[i + 1].is("="))) {
          put_word(token);
          continue;
        }
        put_vertex(open_.back().members.emplace_back(labels_.vertex(token.text)), token.line);
        count_end(1, std::exchange(joined_to, 0), token.line);
        continue;
      }
      if (token.is("{")) {
        if (open_.size() == kDeepestSubgraph) {
          text_.refuse_at(token.line, "subgraphs are limited to a depth of {}", kDeepestSubgraph);
        }
        const bool announced =
            before(1, "subgraph") || (before(2, "subgraph") && tokens[i - 1].is_name);
        if (!open_.empty() && !announced) put("subgraph", token.line);
        open_.push_back({.joined_to = std::exchange(joined_to, 0)});
      }
      const bool closes = token.is("}") && !open_.empty();
      if (closes && open_.size() > 1 &&
          (before(1, "--") || before(1, "->") || before(1, "=") || before(1, ":") ||
           before(1, "subgraph") || in_attributes)) {
        text_.refuse_at(token.line, "broken DOT: a statement is unfinished before '}}'");
      }
      if (closes) close_subgraph(token.line);
      if (token.text.size() == 1 &&
          std::string_view("{}[];=:").find(token.text) == token.text.npos) {
        text_.refuse_at(token.line, "broken DOT: {} must be inside double quotes",
                        quote(token.text));
      }
      put(token.text, token.line);
      if (closes && open_.empty()) return i + 1;
    }
    return tokens.size();
  }

  // The fault is in the first piece after which the parser complains of more than an early end.
  [[noreturn]] void refuse_syntax(const std::string& error, bool directed) const {
    const auto found = std::ranges::partition_point(pieces_, [&](auto piece) {
      const std::string early = parse_dot(spelled_.substr(0, piece.first), directed).error;
      return early.empty() || early.find("<eof>") != early.npos;
    });
    if (found == pieces_.end()) {
      text_.refuse_at(pieces_.back().second, "broken DOT: it ends too soon; is it cut short?");
    }
    text_.refuse_at(found->second, "broken DOT: {}", error.substr(0, error.find(" (token is")));
  }

  const Text& text_;
  std::string spelled_;
  std::vector<std::pair<std::size_t, std::size_t>> pieces_;  // where each ends, and its line
  Labels labels_;
  std::vector<std::string> words_;  // the names that are not vertices
  std::map<std::string, std::size_t> number_of_;
  std::vector<Subgraph> open_;
  std::size_t last_end_ = 0;
  std::size_t edges_ = 0;
};

}  // namespace

bool looks_like_dot(const Source& source) {
  const std::vector<std::string_view> lines = source.first_lines();
  const std::string start = lower_case(lines.front().substr(0, 2));
  if (start != "/*" && start != "st" && start != "gr" && start != "di") return false;
  if (start == "/*") return true;
  std::vector<DotToken> tokens;
  try {
    tokens = dot_tokens(source.text, 4);
  } catch (const Error&) {
    return false;
  }
  if (!tokens.empty() && tokens.front().is("strict")) tokens.erase(tokens.begin());
  if (tokens.size() > 1 && tokens[1].is_name) tokens.erase(tokens.begin() + 1);
  return tokens.size() > 1 && (tokens[0].is("graph") || tokens[0].is("digraph")) &&
         tokens[1].is("{");
}

Listings read_dot(const Source& source) {
  const std::vector<DotToken> all = without_vertex_lists(dot_tokens(source.text));
  std::vector<Listing> graphs;
  for (Tokens tokens = all; !tokens.empty();) graphs.push_back(DotReader(source.text).read(tokens));
  return listings_of(std::move(graphs));
}

}  // namespace rankwise::detail::graph_files
