#include "drivers/input/graphs/listing.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "drivers/input/graphs/edge_columns.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

// NumPy and pandas write the vertex 3 as 3.0 or 3.000e+00.
void respell_whole_numbers(std::vector<std::string>& labels) {
  if (std::ranges::all_of(labels, is_integer) || !std::ranges::all_of(labels, is_numeral)) return;
  std::vector<Numeral> numerals;
  for (const std::string& label : labels) numerals.push_back({0, label});
  std::vector<mpz_class> values;
  try {
    values = integers_of(numerals, Table::kBlanks, {});
  } catch (const Error&) {
    return;  // Labels such as 1.1 and 1.10 are names.
  }
  for (std::size_t i = 0; i < labels.size(); ++i) labels[i] = values[i].get_str();
}

}  // namespace

void Listing::add(const Entry& entry) {
  // An edge may be listed from both ends.
  if (std::ssize(entries) == 2 * graphs::kMostEdges) {
    refuse("a graph is limited to {} edges, and this has more", graphs::kMostEdges);
  }
  entries.push_back(entry);
}

void Listing::read_weights(const std::vector<Numeral>& numerals, char separator, const Text& text) {
  if (std::ranges::all_of(numerals, &std::string_view::empty, &Numeral::text)) return;
  try {
    const auto missing = std::ranges::find(numerals, "", &Numeral::text);
    if (missing != numerals.end()) {
      text.refuse_at(missing->line, "an edge has no weight, though others have; give it one");
    }
    weights = values_of(numerals, separator, text);
  } catch (const Error& error) {
    weights_fault = error.what();
  }
}

void Listing::remark_on_title(std::size_t line) { remarks.push_back(title_remark(line)); }

Listing listing_of(graphs::Graph graph) {
  Listing listing{.directed = graph.directed,
                  .vertices = graph.vertices,
                  .names = std::move(graph.names),
                  .weights = std::move(graph.weights)};
  for (const auto [from, to] : graph.edges) listing.add({from, to, 0, graph.directed});
  return listing;
}

Symbol Labels::vertex(std::string_view label) {
  std::string one_line(label);
  std::ranges::replace_if(one_line, [](char c) { return c == '\n' || c == '\r'; }, ' ');
  const std::size_t number = spellings_.number(one_line);
  if (number == graphs::kMostVertices) {
    refuse("a graph is limited to {} vertices, and this has more", graphs::kMostVertices);
  }
  return static_cast<Symbol>(number);
}

void Labels::apply(Listing& listing, bool as_written) && {
  std::ranges::move(spellings_.remarks(), std::back_inserter(listing.remarks));
  std::vector<std::string>& labels = spellings_.names;
  if (!as_written) respell_whole_numbers(labels);
  std::vector<Symbol> order(labels.size());
  std::iota(order.begin(), order.end(), 0);
  if (!as_written && std::ranges::all_of(labels, is_integer)) {
    std::vector<mpz_class> values;
    for (const std::string& label : labels) values.emplace_back(label, 10);
    std::ranges::sort(order, [&](Symbol a, Symbol b) {
      return values[a] != values[b] ? values[a] < values[b] : labels[a] < labels[b];
    });
  }
  std::vector<Symbol> number(order.size());
  bool counts_from_one = true;
  for (const Symbol old : order) {
    if (listing.names.empty() || listing.names.back() != labels[old]) {
      listing.names.push_back(std::move(labels[old]));
    }
    number[old] = static_cast<Symbol>(listing.names.size() - 1);
    counts_from_one = counts_from_one && listing.names.back() == std::to_string(number[old] + 1);
  }
  listing.vertices = static_cast<Symbol>(listing.names.size());
  if (counts_from_one) listing.names.clear();
  for (Listing::Entry& entry : listing.entries) {
    entry.from = number[entry.from];
    entry.to = number[entry.to];
  }
}

void NamedEdges::add_edge(std::string_view from, std::string_view to, std::size_t line,
                          Attributes own, bool is_arc) {
  const Symbol tail = labels_.vertex(from);
  listing.add({tail, labels_.vertex(to), line, is_arc});
  attributes.push_back(std::move(own));
}

Listing NamedEdges::finish() && {
  read_weight_attributes(listing, attributes, text_);
  std::move(labels_).apply(listing);
  return std::move(listing);
}

std::vector<std::size_t> weight_places(const std::vector<std::string>& names) {
  constexpr std::array kWords = {"weight", "cost", "length", "capacit", "distance"};
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string name = simplified(names[i]);
    if (name == "weight") return {i};
    if (name == "w" || name == "wt" || name == "value" || name == "cap" || name == "dist" ||
        std::ranges::any_of(kWords, [&](auto word) { return name.find(word) != name.npos; })) {
      places.push_back(i);
    }
  }
  return places;
}

std::string several_weights_fault(const std::vector<std::string>& names, const std::string& place) {
  std::vector<std::string> quoted;
  for (const std::string& name : names) quoted.push_back(quote(name));
  return fmt::format("{}: each of {} may be the weights; name one of them 'weight'", place,
                     join(quoted, ", "));
}

void read_weight_attributes(Listing& listing, const std::vector<Attributes>& attributes,
                            const Text& text, std::string_view unstated) {
  std::set<std::string> keys;
  for (const Attributes& some : attributes) {
    for (const auto& attribute : some) keys.insert(attribute.first);
  }
  const std::vector<std::string> names(keys.begin(), keys.end());
  std::vector<std::string> chosen;
  for (const std::size_t place : weight_places(names)) chosen.push_back(names[place]);
  const auto has_numeric_label = [](const Attributes& some) {
    return some.contains("label") && is_numeral(some.at("label"));
  };
  if (chosen.empty() && !keys.empty() && std::ranges::all_of(attributes, has_numeric_label)) {
    chosen = {"label"};
  }
  if (chosen.size() > 1) listing.weights_fault = several_weights_fault(chosen, text.name);
  std::string ignored;
  for (const Attributes& some : attributes) {
    for (const auto& [name, value] : some) {
      if (chosen.empty() && ignored.empty() && is_numeral(value) && !names_a_key(name))
        ignored = name;
    }
  }
  if (!ignored.empty()) {
    listing.remarks.push_back(
        fmt::format("ignored {}, so if it is the weights, name it 'weight'", quote(ignored)));
  }
  if (chosen.size() != 1) return;

  const std::string& key = chosen.front();
  if (key != "weight") {
    unstated = {};
    listing.remarks.push_back(fmt::format("the weights are {}", quote(key)));
  }
  std::vector<Numeral> numerals;
  std::size_t missing = 0;
  for (const Attributes& some : attributes) {
    missing += some.contains(key) ? 0 : 1;
    numerals.push_back({listing.entries[numerals.size()].line,
                        some.contains(key) ? trim(some.at(key)) : unstated});
  }
  if (missing > 0 && !unstated.empty()) {
    listing.remarks.push_back(fmt::format("{} without a weight got {}", missing, unstated));
  }
  listing.read_weights(numerals, ',', text);
}

}  // namespace rankwise::detail::graph_files
