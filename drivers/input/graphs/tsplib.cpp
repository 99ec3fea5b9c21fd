// TSPLIB, after G. Reinelt, "TSPLIB 95": lines `KEY: VALUE`, then sections of numbers that may be
// folded anywhere. Unless it lists its edges, the graph is complete, and a distance of 0 is an
// edge.

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Place = std::array<double, 3>;

std::string tsplib_key(std::string_view line) {
  return lower_case(line.substr(0, line.find_first_of(": \t")));
}

// Degrees and minutes, as DDD.MM. The constants are the library's own.
double geographic_distance(const Place& a, const Place& b) {
  const auto radians = [](double x) {
    return 3.141592 * (std::trunc(x) + 5.0 * (x - std::trunc(x)) / 3.0) / 180.0;
  };
  const double across = std::cos(radians(a[1]) - radians(b[1]));
  const double apart = std::cos(radians(a[0]) - radians(b[0]));
  const double together = std::cos(radians(a[0]) + radians(b[0]));
  const double cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
  return std::floor(6378.388 * std::acos(std::clamp(cosine, -1.0, 1.0)) + 1.0);
}

// The type's first three letters tell it.
double tsplib_distance(std::string_view type, const Place& a, const Place& b) {
  const double x = std::abs(a[0] - b[0]);
  const double y = std::abs(a[1] - b[1]);
  const double z = std::abs(a[2] - b[2]);
  if (type == "geo") return geographic_distance(a, b);
  if (type == "att") return std::ceil(std::sqrt((x * x + y * y) / 10.0));
  if (type == "cei") return std::ceil(std::sqrt(x * x + y * y));
  if (type == "man") return std::floor(x + y + z + 0.5);
  if (type == "max") return std::floor(std::max({x, y, z}) + 0.5);
  return std::floor(std::sqrt(x * x + y * y + z * z) + 0.5);
}

class TsplibReader {
 public:
  explicit TsplibReader(const Text& text) : text_(text) {
    std::vector<Numeral>* section = nullptr;
    for (std::size_t line = 1; line <= text.lines.size(); ++line) {
      std::string_view rest = trim_cell(text.lines[line - 1]);
      if (!has_content(rest)) continue;
      const std::string key = tsplib_key(rest);
      if (key == "eof") break;
      if (!is_numeral(key)) {
        rest.remove_prefix(std::min(rest.find_first_not_of(": \t", key.size()), rest.size()));
        section = key.ends_with("_section") || key == "fixed_edges" ? &sections_[key] : nullptr;
        if (section == nullptr) values_[key] = tsplib_key(rest);
      } else if (section == nullptr) {
        text.refuse_at(line,
                       "in TSPLIB, numbers need a line such as EDGE_WEIGHT_SECTION above them");
      }
      if (section == nullptr) continue;
      for (const std::string_view word : words_in(rest)) section->push_back({line, word});
    }
  }

  Listing read() && {
    const std::string& type = values_["type"];
    if (!type.empty() && !is_among(type, "tsp atsp hcp cvrp")) {
      text_.refuse_at(0, "TSPLIB's type {} is no graph; give a TSP, ATSP, HCP or CVRP",
                      quote(type));
    }
    if (values_["dimension"].empty()) text_.refuse_at(0, "TSPLIB needs a line 'DIMENSION: N'");
    n_ = declared_sizes(values_["dimension"], "0", text_, 0).vertices;
    listing_.vertices = n_;
    listing_.directed = type == "atsp";
    const bool lists_edges = sections_.contains("edge_data_section");
    if (!lists_edges) {
      const std::int64_t arcs = std::int64_t{n_} * (n_ - 1);
      at_line(text_, 0,
              [&] { graphs::require_within_limits(n_, listing_.directed ? arcs : arcs / 2); });
    }
    const std::string& kind = values_["edge_weight_type"];
    if (kind == "explicit" || (kind.empty() && sections_.contains("edge_weight_section"))) {
      read_weights();
    } else if (!lists_edges || (type != "hcp" && !kind.empty())) {
      read_places(kind);
    }
    lists_edges ? add_listed_edges() : add_all_edges();
    for (const auto& [name, numbers] : sections_) {
      if (name.starts_with("fixed_edges")) listing_.remarks.emplace_back("ignored the fixed edges");
    }
    return std::move(listing_);
  }

 private:
  const std::vector<Numeral>& section(const std::string& name, std::int64_t size) {
    const std::vector<Numeral>& numbers = sections_[lower_case(name)];
    if (std::ssize(numbers) != size) {
      text_.refuse_at(numbers.empty() ? 0 : numbers.back().line,
                      "TSPLIB's {} must have {} numbers for {} vertices, but has {}", name, size,
                      n_, numbers.size());
    }
    return numbers;
  }

  Symbol vertex(const Numeral& cell) const {
    return numbered_vertex(cell.text, n_, text_, cell.line);
  }

  // A triangle by columns is the other triangle by rows.
  void read_weights() {
    const std::string& format = values_["edge_weight_format"];
    if (!is_among(format,
                  "full_matrix upper_row lower_row upper_diag_row lower_diag_row upper_col "
                  "lower_col upper_diag_col lower_diag_col")) {
      text_.refuse_at(
          0, "TSPLIB's EDGE_WEIGHT_FORMAT must be such as FULL_MATRIX or UPPER_ROW, not {}",
          quote(format));
    }
    const bool is_full = format == "full_matrix";
    const bool is_lower = format.starts_with("lower") == format.ends_with("row");
    const std::int64_t side = std::int64_t{n_} + (format.find("diag") == format.npos ? -1 : 1);
    const std::int64_t size = is_full ? std::int64_t{n_} * n_ : n_ * side / 2;
    weight_ = [values = values_of(section("EDGE_WEIGHT_SECTION", size), ',', text_), is_full,
               is_lower, n = std::int64_t{n_},
               diagonal = side > n_ ? 1 : 0](std::int64_t from, std::int64_t to) {
      if (is_full) return values[from * n + to];
      const auto [low, high] = std::minmax(from, to);
      if (is_lower) return values[high * (high - 1) / 2 + diagonal * high + low];
      return values[low * n - low * (low + 1) / 2 + diagonal * (low + 1) + high - low - 1];
    };
    for (Symbol from = 0; is_full && !listing_.directed && from < n_; ++from) {
      for (Symbol to = 0; to < from; ++to) {
        if (weight_(from, to) == weight_(to, from)) continue;
        text_.refuse_at(
            0, "the distances between {} and {} differ; correct one, or write 'TYPE: ATSP'", to + 1,
            from + 1);
      }
    }
  }

  void read_places(const std::string& kind) {
    constexpr double kFarthest = 1e15;
    if (!is_among(kind, "euc_2d euc_3d max_2d max_3d man_2d man_3d ceil_2d geo att")) {
      text_.refuse_at(0,
                      "TSPLIB's EDGE_WEIGHT_TYPE must be EXPLICIT, GEO, ATT, CEIL_2D, or EUC, MAN "
                      "or MAX with _2D or _3D, not {}",
                      quote(kind));
    }
    const std::size_t width = kind.ends_with("3d") ? 4 : 3;
    const std::vector<Numeral>& numbers = section("NODE_COORD_SECTION", n_ * std::int64_t(width));
    std::vector<Place> places(n_);
    std::vector<bool> is_placed(n_);
    for (std::size_t i = 0; i < numbers.size(); i += width) {
      const Symbol city = vertex(numbers[i]);
      if (is_placed[city]) text_.refuse_at(numbers[i].line, "this vertex has a place already");
      is_placed[city] = true;
      for (std::size_t axis = 1; axis < width; ++axis) {
        const std::optional<double> value = real_in(numbers[i + axis].text);
        if (!value || !(std::abs(*value) <= kFarthest)) {
          text_.refuse_at(numbers[i + axis].line, "{} is no coordinate of at most 10^15",
                          quote(numbers[i + axis].text));
        }
        places[city][axis - 1] = *value;
      }
    }
    weight_ = [places = std::move(places), type = kind.substr(0, 3)](std::int64_t from,
                                                                     std::int64_t to) {
      return mpq_class(tsplib_distance(type, places[from], places[to]));
    };
  }

  void add(Symbol from, Symbol to, std::size_t line) {
    listing_.add({from, to, line, listing_.directed});
    if (weight_) listing_.weights.push_back(from == to ? 0 : weight_(from, to));
  }

  void add_all_edges() {
    for (Symbol from = 0; from < n_; ++from) {
      for (Symbol to = listing_.directed ? 0 : from; to < n_; ++to) {
        if (from != to) add(from, to, 0);
      }
    }
  }

  // -1 ends a vertex's neighbours, and the section.
  void add_listed_edges() {
    const bool are_pairs = values_["edge_data_format"] != "adj_list";
    const std::vector<Numeral>& numbers = sections_["edge_data_section"];
    const Numeral* from = nullptr;
    for (const Numeral& number : numbers) {
      if (number.text == "-1") {
        if (are_pairs && from != nullptr) text_.refuse_at(number.line, "an edge needs two ends");
        from = nullptr;
      } else if (from == nullptr) {
        from = &number;
      } else {
        add(vertex(*from), vertex(number), number.line);
        if (are_pairs) from = nullptr;
      }
    }
    if (numbers.empty() || numbers.back().text != "-1")
      text_.refuse_at(0, "TSPLIB's EDGE_DATA_SECTION must end with -1; is the file cut short?");
    listing_.opposites = Listing::Opposites::one_edge;
  }

  const Text& text_;
  std::map<std::string, std::string> values_;  // both in lower case
  std::map<std::string, std::vector<Numeral>> sections_;
  Symbol n_ = 0;
  std::function<mpq_class(std::int64_t, std::int64_t)> weight_;
  Listing listing_;
};

}  // namespace

bool looks_like_tsplib(const Source& source) {
  return std::ranges::any_of(source.first_lines(), [](std::string_view line) {
    if (is_among(simplified(line), "typetsp typeatsp typehcp") && line.find(':') != line.npos)
      return true;
    return is_among(tsplib_key(line),
                    "edge_weight_type edge_weight_section node_coord_section edge_data_section "
                    "tour_section");
  });
}

Listings read_tsplib(const Source& source) { return listings_of(TsplibReader(source.text).read()); }

}  // namespace rankwise::detail::graph_files
