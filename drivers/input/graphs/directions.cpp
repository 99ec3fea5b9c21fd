// Which entries of a listing are one edge, and whether the graph is directed.

#include <algorithm>
#include <numeric>
#include <span>

#include "drivers/input/graphs/listing.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Direction = GraphOptions::Direction;
using Entry = Listing::Entry;
using Indices = std::vector<std::size_t>;

std::pair<Symbol, Symbol> ends_of(const Entry& entry) { return std::minmax(entry.from, entry.to); }

// Entries `u v` matched with entries `v u`, those of equal weight first.
class Matching {
 public:
  Matching(const Listing& listing, bool of_arcs) : listing_(listing) {
    Indices order;
    for (std::size_t i = 0; i < listing.entries.size(); ++i) {
      const Entry& entry = listing.entries[i];
      if (entry.from != entry.to && entry.arc == of_arcs) order.push_back(i);
    }
    const auto ends = [&](std::size_t i) { return ends_of(listing.entries[i]); };
    std::ranges::sort(order, [&](std::size_t a, std::size_t b) {
      if (ends(a) != ends(b)) return ends(a) < ends(b);
      const int heavier = compare_weights(a, b);
      return heavier != 0 ? heavier < 0 : a < b;
    });
    for (auto first = order.begin(), last = first; first != order.end(); first = last) {
      while (last != order.end() && ends(*last) == ends(*first)) ++last;
      match({first, last});
    }
  }

  Indices seconds;                     // the later entry of each pair
  std::optional<std::size_t> one_way;  // the first whose ends never come the other way
  std::optional<std::size_t> unequal;  // the first that weighs otherwise than its partner
  bool all_matched = true;

 private:
  int compare_weights(std::size_t a, std::size_t b) const {
    return listing_.weights.empty() ? 0 : cmp(listing_.weights[a], listing_.weights[b]);
  }

  void match(std::span<const std::size_t> between_two) {
    Indices up;
    Indices down;
    for (const std::size_t i : between_two) {
      (listing_.entries[i].from < listing_.entries[i].to ? up : down).push_back(i);
    }
    all_matched = all_matched && up.size() == down.size();
    if (up.empty() || down.empty()) {
      one_way = std::min(one_way.value_or(SIZE_MAX), between_two.front());
      return;
    }
    Indices spare_up;
    Indices spare_down;
    for (std::size_t i = 0, j = 0; i < up.size() || j < down.size();) {
      const int heavier = i == up.size()     ? 1
                          : j == down.size() ? -1
                                             : compare_weights(up[i], down[j]);
      if (heavier == 0) {
        seconds.push_back(std::max(up[i++], down[j++]));
      } else if (heavier < 0) {
        spare_up.push_back(up[i++]);
      } else {
        spare_down.push_back(down[j++]);
      }
    }
    for (std::size_t i = 0; i < std::min(spare_up.size(), spare_down.size()); ++i) {
      seconds.push_back(std::max(spare_up[i], spare_down[i]));
      unequal = std::min(unequal.value_or(SIZE_MAX), seconds.back());
    }
  }

  const Listing& listing_;
};

std::string edge_text(const Listing& listing, const Entry& entry) {
  const auto name = [&](Symbol vertex) {
    return listing.names.empty() ? std::to_string(vertex + 1) : quote(listing.names[vertex]);
  };
  return fmt::format("the edge from {} to {}", name(entry.from), name(entry.to));
}

void make_arcs(Listing& listing) {
  listing.directed = true;
  for (Entry& entry : listing.entries) entry.arc = true;
}

// The entries to leave out, since each repeats an edge from its other end.
Indices merged_entries(Listing& listing, Direction direction, const Text& text) {
  using Opposites = Listing::Opposites;
  const bool as_given = direction == Direction::as_given;
  if (listing.directed ? direction != Direction::undirected
                       : listing.opposites == Opposites::parallel) {
    return {};
  }
  const Opposites rule = listing.directed ? Opposites::one_edge : listing.opposites;
  Matching matching(listing, listing.directed);
  if (rule == Opposites::one_if_mirrored && as_given &&
      (!matching.all_matched || matching.unequal)) {
    make_arcs(listing);
    listing.remarks.emplace_back("it is not symmetric, and --undirected would drop the directions");
    return {};
  }
  if (rule == Opposites::one_if_any && as_given && matching.seconds.empty() && matching.one_way) {
    listing.remarks.emplace_back(
        "each edge is listed one way, and --directed would keep the directions");
  }
  if (matching.seconds.empty() || (rule == Opposites::one_if_all && matching.one_way)) return {};

  const auto doubt = [&](std::size_t index, std::string_view what) {
    const Entry& entry = listing.entries[index];
    std::string problem =
        fmt::format("{}: {} {}", text.place(entry.line), edge_text(listing, entry), what);
    if (as_given && listing.may_be_arcs && !listing.directed) {
      refuse("{}; add --directed to keep the directions, or --undirected to merge them", problem);
    }
    return problem;
  };
  if (rule == Opposites::one_if_any && matching.one_way) {
    doubt(*matching.one_way, "is listed from one end, and others from both");
  }
  if (matching.unequal) {
    listing.weights_fault = doubt(*matching.unequal, "has another weight in the other direction");
    listing.weights.clear();
  }
  listing.remarks.push_back(fmt::format("merged {} listed both ways", matching.seconds.size()));
  return std::move(matching.seconds);
}

void sort_edges(graphs::Graph& graph) {
  for (auto& [from, to] : graph.edges) {
    if (!graph.directed && from > to) std::swap(from, to);
  }
  if (!graph.weights.empty()) {
    Indices order(graph.edges.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(graph.edges[i], i); });
    std::vector<mpq_class> weights;
    for (const std::size_t i : order) weights.push_back(std::move(graph.weights[i]));
    graph.weights = std::move(weights);
  }
  std::ranges::sort(graph.edges);
}

}  // namespace

graphs::Graph settle(Listing& listing, Direction direction, const Text& text) {
  const std::vector<Entry>& entries = listing.entries;
  if (direction == Direction::directed && listing.may_be_arcs) make_arcs(listing);
  if (!entries.empty()) listing.directed = std::ranges::any_of(entries, &Entry::arc);
  if (direction == Direction::as_given && listing.directed) {
    if (const auto edge = std::ranges::find(entries, false, &Entry::arc); edge != entries.end()) {
      text.refuse_at(edge->line,
                     "{} is undirected, and others are directed; add --directed or --undirected",
                     edge_text(listing, *edge));
    }
  }
  std::vector<bool> merged(entries.size());
  for (const std::size_t i : merged_entries(listing, direction, text)) merged[i] = true;

  graphs::Graph graph{.vertices = listing.vertices,
                      .directed = direction == Direction::as_given
                                      ? listing.directed
                                      : direction == Direction::directed,
                      .names = std::move(listing.names)};
  graph.edges.reserve(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (merged[i]) continue;
    const auto [from, to, line, arc] = entries[i];
    graph.edges.push_back({from, to});
    if (graph.directed && !arc && from != to) graph.edges.push_back({to, from});
    if (!listing.weights.empty()) graph.weights.resize(graph.edges.size(), listing.weights[i]);
  }
  at_line(text, 0, [&] { graphs::require_within_limits(graph.vertices, graph.edges.size()); });
  if (listing.sorted) sort_edges(graph);
  return graph;
}

}  // namespace rankwise::detail::graph_files
