// The definition, forms, figure and statistics that subsets and combinations have in common.

#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/subsets/subsets.hpp"

namespace rankwise::detail::subsets {
namespace {

constexpr std::int64_t kLargestDrawn = 10'000;

Objection objection(ObjectView set) {
  const auto pair = std::ranges::adjacent_find(set, std::greater_equal());
  if (pair == set.end()) return std::nullopt;
  if (pair[0] == pair[1]) return fmt::format("it has the element {} twice", *pair);
  return fmt::format("{} comes before {}, but its elements must ascend", pair[0], pair[1]);
}

Form elements_form() {
  Form form = spelled_form("elements", "The elements, ascending. They are read in any order.");
  form.read = [](std::string_view text) {
    Object set = Spelling{}.read(text);
    std::ranges::sort(set);
    return set;
  };
  return form;
}

Form bits_form(Symbol n, std::int64_t longest_set) {
  // Listings size their buffers by an object's length, so its text may not be far longer.
  const std::int64_t most_bits =
      std::clamp<std::int64_t>(1000 * longest_set, 10'000, kLongestObject);
  return {.name = "bits",
          .definition = "N bits, of which bit i from the left is 1 if i is an element.",
          .write =
              [n, most_bits](ObjectView set, std::string& text) {
                require_size(n, most_bits, "for sets this small, the form 'bits'");
                const std::size_t start = text.size();
                text.append(n, '0');
                for (const Symbol element : set) text[start + element - 1] = '1';
              },
          .read =
              [n](std::string_view text) {
                const Object bits = Spelling{"01"}.read(text);
                if (std::ssize(bits) != n) {
                  refuse("it has {} bits, but must have {}", bits.size(), n);
                }
                Object set;
                for (Symbol element = 1; element <= n; ++element) {
                  if (bits[element - 1] != 0) set.push_back(element);
                }
                return set;
              },
          .numbers =
              [n, most_bits](ObjectView set, Integers& bits) {
                require_size(n, most_bits, "for sets this small, the form 'bits'");
                bits.assign(n, 0);
                for (const Symbol element : set) bits[element - 1] = 1;
              }};
}

Figure row_of_cells(Symbol n, ObjectView set) {
  require_size(n, kLargestDrawn, "drawing a set");
  std::vector<CellsFigure::Cell> row;
  for (Symbol element = 1; element <= n; ++element) {
    row.push_back({std::ranges::binary_search(set, element), std::to_string(element)});
  }
  return CellsFigure{{std::move(row)}};
}

// The total of the first `size` weights, or else of all that are on that side of 0.
template <class Before>
std::int64_t extreme_weight(Weights weights, std::optional<Symbol> size, Before before) {
  std::ranges::sort(weights, before);
  BigInt total = 0;
  for (std::int64_t i = 0; i < std::ssize(weights); ++i) {
    if (size ? i < *size : before(weights[i], 0)) total += weights[i];
  }
  if (!total.fits_slong_p()) {
    refuse("a set could weigh {}, which does not fit 64 bits; scale the weights down",
           total.get_str());
  }
  return total.get_si();
}

}  // namespace

Family family_of_sets(Symbol n, Bounds sizes) {
  Family family;
  family.objection = objection;
  family.length = sizes;
  family.numbers = {1, std::max(n, 1)};
  family.forms = {elements_form(), bits_form(n, sizes.most)};
  family.figure = std::bind_front(row_of_cells, n);
  return family;
}

Statistic sum_statistic(Bounds bounds, TileKernel kernel) {
  return {
      .name = "sum",
      .definition = "The sum of the elements.",
      .bounds = bounds,
      .of_object =
          [](ObjectView set) { return std::accumulate(set.begin(), set.end(), std::int64_t{0}); },
      .of_tile = kernel,
      .takes_any_depth = true};
}

Parameter weights_parameter() {
  return {.name = "weights",
          .definition = "an integer for each element, in a row or a column; gives `weight`",
          .bounds = Bounds::any(),
          .flag = "weights",
          .kind = Parameter::Kind::input};
}

std::optional<Weights> weights_in(const Arguments& arguments) {
  const Input* const input = arguments.input("weights");
  if (input == nullptr) return std::nullopt;
  Weights weights;
  if (!trim(input->content).empty()) {
    for (const std::string_view item : split(input->content, ',')) {
      weights.push_back(
          parse_integer(trim(item), "each weight", Bounds::any().least, Bounds::any().most));
    }
  }
  if (const std::int64_t n = arguments.integer("n"); std::ssize(weights) != n) {
    refuse("--weights gives {} weights, but N is {}; give one for each element", weights.size(), n);
  }
  return weights;
}

Statistic weight_statistic(const Weights& weights, std::optional<Symbol> size) {
  return {.name = "weight",
          .definition = "The sum of the elements' weights; needs --weights.",
          .bounds = {extreme_weight(weights, size, std::less()),
                     extreme_weight(weights, size, std::greater())},
          .of_object = [weights](ObjectView set) {
            std::uint64_t total = 0;  // a partial sum may wrap, though the whole fits
            for (const Symbol element : set)
              total += static_cast<std::uint64_t>(weights[element - 1]);
            return static_cast<std::int64_t>(total);
          }};
}

}  // namespace rankwise::detail::subsets
