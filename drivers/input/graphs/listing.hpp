#pragma once

// A graph as its file lists it, before opposite entries are merged and directions settled.

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"

namespace rankwise::detail::graph_files {

struct Listing {
  struct Entry {
    Symbol from;
    Symbol to;
    std::size_t line = 0;
    bool arc = false;  // the file says that it is directed
  };
  // What `u v` and `v u` are, where they are not arcs.
  enum class Opposites : std::uint8_t {
    parallel,
    one_edge,
    one_if_all,      // else parallel
    one_if_any,      // and then an entry without its opposite is in doubt
    one_if_mirrored  // weights too; else all are arcs
  };

  Opposites opposites = Opposites::parallel;
  bool may_be_arcs = false;  // under --directed; otherwise each edge gives two
  bool directed = false;     // decides where there are no entries
  bool sorted = false;       // edges are numbered by their ends, and not as they come
  Symbol vertices = 0;
  std::vector<std::string> names = {};
  std::vector<Entry> entries = {};
  std::vector<mpq_class> weights = {};
  std::string weights_fault = {};
  std::vector<std::string> remarks = {};

  void add(const Entry& entry);
  // One for each entry; all are empty if the file has none. What is unreadable becomes the fault.
  void read_weights(const std::vector<Numeral>& numerals, char separator, const Text& text);
  void remark_on_title(std::size_t line);
};

Listing listing_of(graphs::Graph graph);

// Uses up the listing's edges and names, and adds to its remarks.
graphs::Graph settle(Listing& listing, GraphOptions::Direction direction, const Text& text);

// Vertices by their labels, numbered as they first appear.
class Labels {
 public:
  Symbol vertex(std::string_view label);
  Symbol size() const { return static_cast<Symbol>(spellings_.names.size()); }
  // Gives the listing its vertices and names. If all labels are integers, it renumbers by them,
  // unless they must stay `as_written`.
  void apply(Listing& listing, bool as_written = false) &&;

 private:
  Spellings spellings_;
};

// The places of the names that may mean weights; only one, if it is `weight` itself.
std::vector<std::size_t> weight_places(const std::vector<std::string>& names);
std::string several_weights_fault(const std::vector<std::string>& names, const std::string& place);

using Attributes = std::map<std::string, std::string>;
// From each entry's attributes. `unstated` is the weight of an entry that has none.
void read_weight_attributes(Listing& listing, const std::vector<Attributes>& attributes,
                            const Text& text, std::string_view unstated = {});

// Makes a listing of edges whose ends have names.
class NamedEdges {
 public:
  explicit NamedEdges(const Text& text) : text_(text) {}

  Symbol vertices() const { return labels_.size(); }
  void add_vertex(std::string_view name) { labels_.vertex(name); }
  void add_edge(std::string_view from, std::string_view to, std::size_t line, Attributes own = {},
                bool is_arc = false);
  Listing finish() &&;

  Listing listing{.opposites = Listing::Opposites::one_if_all, .may_be_arcs = true};
  std::vector<Attributes> attributes;  // of each edge

 private:
  const Text& text_;
  Labels labels_;
};

// Adds the place to a refusal.
template <class Action>
auto at_line(const Text& text, std::size_t line, Action action) {
  try {
    return action();
  } catch (const Error& error) {
    text.refuse_at(line, "{}", error.what());
  }
}

}  // namespace rankwise::detail::graph_files
