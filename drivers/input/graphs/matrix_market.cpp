// A graph from the entries of a Matrix Market file.

#include "drivers/input/matrix_market.hpp"

#include <algorithm>

#include "drivers/input/graphs/formats.hpp"

namespace rankwise::detail::graph_files {

Listings read_matrix_market(const Source& source) {
  const Text& text = source.text;
  if (MatrixMarket::find_banner(text) == 0) {
    text.refuse_at(1,
                   "the line '%%MatrixMarket matrix ...' is missing; add it, or --graph-format "
                   "counted-edge-list");
  }
  const MatrixMarket matrix(text);
  at_line(text, matrix.sizes_line, [&] { graphs::require_within_limits(matrix.order, 0); });

  Listing listing{.opposites = matrix.has_one_triangle() ? Listing::Opposites::one_edge
                                                         : Listing::Opposites::one_if_mirrored,
                  .may_be_arcs = !matrix.has_one_triangle(),
                  .sorted = true,
                  .vertices = static_cast<Symbol>(matrix.order)};
  std::vector<Numeral> numerals;
  for (const auto& [row, column, line, values] : matrix.entries) {
    listing.add({static_cast<Symbol>(row), static_cast<Symbol>(column), line});
    numerals.push_back({line, values.empty() ? std::string_view() : values.front()});
  }
  if (matrix.says("array")) {
    keep_nonzero_entries(listing, numerals, ',', text);
  } else if (!matrix.says("pattern")) {
    listing.read_weights(numerals, ',', text);
  }
  if (const auto zeros = std::ranges::count(listing.weights, 0); zeros > 0) {
    listing.remarks.push_back(fmt::format("kept {} stored with the value 0", zeros));
  }
  if (matrix.says("complex") || matrix.says("skew")) {
    listing.weights.clear();
    listing.weights_fault =
        text.place(matrix.banner_line) + ": complex or skew entries are no weights";
  }
  return listings_of(std::move(listing));
}

}  // namespace rankwise::detail::graph_files
