#include <algorithm>
#include <climits>
#include <filesystem>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/names.hpp"
#include "drivers/input/poset_file.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

struct NamedLattice {
  std::string name;
  calc::Poset (*make)(int);
};

calc::Poset typed_poset(const std::string& typed, const std::string& format) {
  const std::size_t colon = typed.find(':');
  if (std::error_code ignored; colon == std::string::npos || typed.find('/') != std::string::npos ||
                               std::filesystem::exists(typed, ignored)) {
    PosetFile file(Text::read(typed), typed, format);
    note(file.summary);
    return std::move(file.poset);
  }
  if (!format.empty())
    refuse("--graph-format is for a file, and there is none named {}", quote(typed));
  const std::vector<NamedLattice> lattices = {{"kreweras", calc::kreweras_lattice},
                                              {"stanley", calc::stanley_lattice},
                                              {"tamari", calc::tamari_lattice}};
  const auto make = find_named(lattices, typed.substr(0, colon), "lattice").make;
  const BigInt order = parse_natural(typed.substr(colon + 1), "a lattice's order");
  return make(static_cast<int>(at_most(order, INT_MAX)));
}

std::size_t element_named(const calc::Poset& poset, const std::string& name) {
  const auto found = std::ranges::find(poset.names, spelling_among(poset.names, name));
  if (found == poset.names.end()) refuse("{} is not an element of the poset", quote(name));
  return found - poset.names.begin();
}

// The only element with nothing below it, or with nothing above it.
std::size_t end_of_poset(const calc::Poset& poset, bool top) {
  std::vector<bool> is_end(poset.names.size(), true);
  for (const auto& [lower, upper] : poset.relations) {
    if (lower != upper) is_end[top ? lower : upper] = false;
  }
  if (const auto ends = std::count(is_end.begin(), is_end.end(), true); ends != 1) {
    refuse("the poset has {} {} elements, and so no {}; name the two ends of an interval", ends,
           top ? "maximal" : "minimal", top ? "top" : "bottom");
  }
  return std::find(is_end.begin(), is_end.end(), true) - is_end.begin();
}

void print_mobius_table(const calc::Poset& poset) {
  // The header waits, so that a refusal prints nothing.
  std::string_view header = "lower\tupper\tmu\n";
  calc::mobius_values(poset, [&](std::size_t lower, std::size_t upper, const mpz_class& mu) {
    print("{}{}\t{}\t{}\n", header, poset.names[lower], poset.names[upper], mu.get_str());
    header = {};
  });
  if (!header.empty()) write_out(header);
}

ExitStatus do_mobius(const Request& request) {
  const std::vector<std::string>& words = request.words;
  const bool whole = request.has("bottom-to-top");
  if (words.size() != 1 && (words.size() != 3 || whole)) {
    refuse(
        "calc mobius takes a poset (a file, tamari:N, kreweras:N or stanley:N), and then perhaps "
        "two elements or --bottom-to-top");
  }
  const calc::Poset poset = typed_poset(words[0], request.text("graph-format"));
  if (words.size() == 1 && !whole) {
    print_mobius_table(poset);
    return ExitStatus::finished;
  }
  // A cycle is the better explanation of a missing end.
  if (whole) calc::triangular_numbering(poset);
  const std::size_t lower = whole ? end_of_poset(poset, false) : element_named(poset, words[1]);
  const std::size_t upper = whole ? end_of_poset(poset, true) : element_named(poset, words[2]);
  print("{}\n", calc::mobius(poset, lower, upper).get_str());
  return ExitStatus::finished;
}

}  // namespace

Command calc_mobius_command() {
  return {.name = "calc mobius",
          .operands = "POSET [LOWER UPPER]",
          .summary = "Print the Möbius function of a poset, or its value on one interval.",
          .option_names = "graph-format",
          .examples = {"tamari:3", "kreweras:6 --bottom-to-top", "stanley:3 '()()()' '(()())'"},
          .run = do_mobius,
          .own_options = {{"bottom-to-top", "", "only the value from the least to the greatest"}}};
}

}  // namespace rankwise::detail
