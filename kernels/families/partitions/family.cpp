#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/partitions/diagram.hpp"
#include "kernels/families/partitions/partitions.hpp"
#include "kernels/methods/prefab/multiset_tiles.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::partitions {
namespace {

constexpr std::int64_t kLargestSampled = 300'000;
// Above this, one table's tails could take hundreds of megabytes as parts.
constexpr Symbol kLargestWithMargins = 2000;

Objection objection(Size size, ObjectView parts) {
  if (const auto rise = std::ranges::adjacent_find(parts, std::less()); rise != parts.end()) {
    return fmt::format("{} follows {}, but the parts must descend", rise[1], rise[0]);
  }
  if (const auto sum = std::reduce(parts.begin(), parts.end(), std::int64_t{0}); sum != size.n) {
    return fmt::format("its sum is {}, but must be {}", sum, size.n);
  }
  if (const Symbol first = parts.empty() ? 0 : parts[0]; first != size.largest.value_or(first)) {
    return fmt::format("its largest part is {}, but must be {}", first, *size.largest);
  }
  return std::nullopt;
}

void write_parts(prefab::TermView terms, Object& parts) {
  parts.clear();
  for (const auto& [part, copies] : terms) parts.insert(parts.end(), copies, part.weight);
}

prefab::Terms gather_parts(std::size_t skipped, ObjectView parts) {
  prefab::Terms terms;
  for (const Symbol part : parts.subspan(skipped)) {
    if (terms.empty() || terms.back().prime.weight != part) terms.push_back({{part}, 0});
    ++terms.back().copies;
  }
  return terms;
}

prefab::Multisets multisets(Size size) {
  prefab::Terms stem;
  if (!size.is_empty() && size.largest > 0) stem.push_back({{*size.largest}, 1});
  return {.primes = kParts,
          .stem = stem,
          .total = size.rest(),
          .top = {size.bound()},
          .expand = write_parts,
          .factor = std::bind_front(gather_parts, stem.size())};
}

Margins parts_in_head(ObjectView head) {
  Margins margins;
  for (std::size_t i = 0; i < prefab::listed_terms(head); ++i) {
    margins.front += prefab::listed_term(head, i).copies;
  }
  return margins;
}

// With one prime of each size, the prefab method is RANPAR.
Prefab sampling_tables(Size size) {
  require_size(size.rest(), kLargestSampled, "sampling partitions (of N - K, with --largest K)");
  return {std::vector<BigInt>(size.bound() + 1, 1), bounded_counts(size.rest(), size.bound())};
}

Figure ferrers_diagram(ObjectView parts) {
  CellsFigure figure;
  for (const Symbol part : parts) figure.rows.emplace_back(part, CellsFigure::Cell{.filled = true});
  return figure;
}

Family make(const Arguments& arguments) {
  const Size size{static_cast<Symbol>(arguments.integer("n")), arguments.optional_integer("k")};
  const prefab::Multisets set = multisets(size);
  Coding coding = multiset_coding(set);
  if (size.rest() <= kLargestWithMargins) coding.margins = parts_in_head;
  const Lazy<Prefab> tables(std::bind_front(sampling_tables, size));
  Family family{.count = computed_once<BigInt>(std::bind_front(count, size)),
                .objection = std::bind_front(objection, size),
                .length = {std::min(size.n, 1), size.most_parts()},
                .numbers = {1, coding.largest},
                .coding = coding,
                .orders = {reverse_lex_order(size, set)},
                .forms = {spelled_form("parts", "The parts, descending."),
                          bracketed_form("findstat", "FindStat's notation: the list of parts.")},
                .statistics = statistics(size),
                .sample = size.is_empty() ? Sampler() : multiset_sampler(set, tables),
                .figure = ferrers_diagram,
                .maps = {conjugate(size)}};
  family = with_prefixes(size, std::move(family));
  family.statistics.push_back(dimension(size));
  return family;
}

}  // namespace

FamilyType partitions_family() {
  constexpr Bounds kSizes{0, 1'000'000'000};
  return {.name = "partitions",
          .definition = "Ways to write N as a sum of positive parts, in no order (OEIS A000041).",
          .parameters = {{.name = "n", .definition = "the sum", .bounds = kSizes},
                         {.name = "k",
                          .definition = "the largest part; any, if left out",
                          .bounds = kSizes,
                          .flag = "largest"}},
          .make = make,
          .trials = {.example = "6",
                     .small = {"0", "1", "2", "3", "4", "5", "6", "10", "18", "0 --largest 0",
                               "0 --largest 1", "3 --largest 0", "3 --largest 5", "5 --largest 1",
                               "5 --largest 5", "6 --largest 2", "20 --largest 6",
                               "40 --largest 31", "70 --largest 3"},
                     .large = {"60", "128", "129", "255", "256", "1001", "2001", "255 --largest 4",
                               "256 --largest 9", "600 --largest 40", "70000 --largest 2",
                               "65535 --largest 65500", "65536 --largest 65500"},
                     .benchmark = "100"}};
}

}  // namespace rankwise::detail::partitions
