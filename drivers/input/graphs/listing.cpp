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

// `Ulm` and `ULM.` are two vertices, but seldom meant to be.
void remark_on_likely_slip(Listing& listing) {
  std::unordered_map<std::string, std::string_view> spelling_of;
  for (const std::string& name : listing.names) {
    std::string key = lower_case(name);
    std::erase_if(key, [](char c) { return c == '.' || c == ' '; });
    if (key.size() < 3 || is_integer(key)) continue;
    if (const auto [other, is_new] = spelling_of.try_emplace(key, name); !is_new) {
      listing.remarks.push_back(
          fmt::format("{} and {} are different vertices", quote(other->second), quote(name)));
      return;
    }
  }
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

void Listing::remark_on_title(std::size_t line) {
  remarks.push_back(fmt::format("skipped line {} as a title or header", line));
}

Listing listing_of(graphs::Graph graph) {
  Listing listing{.directed = graph.directed,
                  .vertices = graph.vertices,
                  .names = std::move(graph.names),
                  .weights = std::move(graph.weights)};
  for (const auto [from, to] : graph.edges) listing.add({from, to, 0, graph.directed});
  return listing;
}

Symbol Labels::vertex(std::string_view label) {
  const auto [place, is_new] = vertex_of_.try_emplace(std::string(label), labels_.size());
  if (is_new) {
    if (std::ssize(labels_) == graphs::kMostVertices) {
      refuse("a graph is limited to {} vertices, and this has more", graphs::kMostVertices);
    }
    std::ranges::replace(labels_.emplace_back(label), '\n', ' ');
  }
  return place->second;
}

void Labels::apply(Listing& listing) && {
  respell_whole_numbers(labels_);
  std::vector<Symbol> order(labels_.size());
  std::iota(order.begin(), order.end(), 0);
  if (std::ranges::all_of(labels_, is_integer)) {
    std::vector<mpz_class> values;
    for (const std::string& label : labels_) values.emplace_back(label, 10);
    std::ranges::sort(order, [&](Symbol a, Symbol b) {
      return values[a] != values[b] ? values[a] < values[b] : labels_[a] < labels_[b];
    });
  }
  std::vector<Symbol> number(order.size());
  bool counts_from_one = true;
  for (const Symbol old : order) {
    if (listing.names.empty() || listing.names.back() != labels_[old]) {
      listing.names.push_back(std::move(labels_[old]));
    }
    number[old] = static_cast<Symbol>(listing.names.size() - 1);
    counts_from_one = counts_from_one && listing.names.back() == std::to_string(number[old] + 1);
  }
  listing.vertices = static_cast<Symbol>(listing.names.size());
  if (counts_from_one) listing.names.clear();
  remark_on_likely_slip(listing);
  for (Listing::Entry& entry : listing.entries) {
    entry.from = number[entry.from];
    entry.to = number[entry.to];
  }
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
  for (const std::string& name : names) {
    const auto is_number = [&](const Attributes& some) {
      return some.contains(name) && is_numeral(some.at(name));
    };
    if (chosen.empty() && !names_a_key(name) && std::ranges::any_of(attributes, is_number)) {
      listing.remarks.push_back(
          fmt::format("ignored {}, so if it is the weights, name it 'weight'", quote(name)));
      break;
    }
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
