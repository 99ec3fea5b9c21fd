#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/families/dyck/cool_lex.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/families/lattice_paths/bit_words.hpp"
#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/methods/state_graph/graph_tiles.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::lattice_paths::ballot {
namespace {

Objection objection(Symbol ones, ObjectView word) {
  std::int64_t lead = 0;
  for (std::size_t at = 0; at < word.size(); ++at) {
    lead += 2 * word[at] - 1;
    if (lead < 0) return fmt::format("its 0s outnumber its 1s at position {}", at + 1);
  }
  const std::int64_t found = std::ranges::count(word, 1);
  if (found != ones) return fmt::format("it has {} 1s, but must have {}", found, ones);
  return std::nullopt;
}

// Read backwards, a word is a forest in which 1 is a leaf and 0 has two children.
void sample(Symbol ones, Symbol zeros, Random& random, Object& word) {
  Multiset degrees;
  degrees.add(0, ones);
  degrees.add(2, zeros);
  ContentWords(degrees, Ending::path).sample(random, word);
  std::ranges::reverse(word);
  for (Symbol& symbol : word) symbol = symbol == 0 ? 1 : 0;
}

Order cool_lex_order(Symbol ones, Symbol zeros) {
  return {
      .name = "cool-lex",
      .definition = "Each step shifts one bit to the left; the list ends with all the 1s first.",
      .rank = dyck::cool_lex_rank,
      .unrank = std::bind_front(dyck::cool_lex_unrank, ones, zeros),
      .steps = stepping([=]<class Storage>(Storage, const BigInt& start) {
        return dyck::CoolLexSuccessor<Storage>(dyck::cool_lex_unrank(ones, zeros, start));
      }),
      .loopless = true};
}

Family make(const Arguments& arguments) {
  const auto ones = static_cast<Symbol>(arguments.integer("ones"));
  const auto zeros = static_cast<Symbol>(arguments.integer("zeros"));
  const BitWords words{
      .length = ones + zeros, .last_level = ones - zeros, .deepest_tail = kDeepestSparseTail};
  const Coding coding{.length = static_cast<std::size_t>(words.length), .largest = 1};
  Family family{.count = std::bind_front(&BitWords::count, words),
                .objection = std::bind_front(objection, ones),
                .length = {words.length, words.length},
                .numbers = {0, 1},
                .coding = coding,
                .orders = {words.lex_order("Lexicographic.", coding), cool_lex_order(ones, zeros)},
                .forms = {spelled_form("bits", "The word itself.", {"01"})},
                .statistics = ballot_statistics(ones, zeros),
                .sample = zeros <= ones ? std::bind_front(sample, ones, zeros) : Sampler(),
                .figure = dyck::mountains};
  replay_runs(family, "cool-lex", std::bind_front(dyck::cool_lex_runs, ones, zeros));
  return with_ballot_prefixes(ones, zeros, std::move(family));
}

}  // namespace

FamilyType ballot_family() {
  return {
      .name = "ballot",
      .definition =
          "Words of ONES 1s and ZEROS 0s in which no prefix has more 0s than 1s (OEIS A009766).",
      .parameters = {{.name = "ones", .definition = "the number of 1s", .bounds = {0, 100'000'000}},
                     {.name = "zeros",
                      .definition = "the number of 0s",
                      .bounds = {0, 100'000'000}}},
      .make = make,
      .trials = {.example = "4 3",
                 .small = {"0 0", "0 1", "1 0", "1 1", "3 0", "2 3", "4 1", "3 2", "4 4", "6 3",
                           "7 6", "9 5"},
                 .large = {"33 31", "40 25", "255 255", "256 256", "300 20", "200 4", "450 2"},
                 .benchmark = "19 17"}};
}

}  // namespace rankwise::detail::lattice_paths::ballot
