// Three orders on forests (Knuth, section 7.2.1.6, exercises 26 to 28). In each, a cover takes a
// valley `)(` of the word, and exchanges what ends there with what starts there.
//
// Stanley's exchanges two steps, from ()(()) to (()()). Tamari's exchanges a step with a tree, from
// ()(()) to ((())). Kreweras's exchanges the whole descent with one or more trees, from (())() to
// ((())).

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <rankwise/algebra.hpp>

namespace rankwise::calc {
namespace {

constexpr int kLargestLattice = 11;

enum class Exchange : std::uint8_t { step_with_step, step_with_tree, descent_with_trees };

std::vector<std::string> covers_of_word(const std::string& word, Exchange exchange) {
  std::vector<std::string> covers;
  for (std::size_t valley = 1; valley < word.size(); ++valley) {
    if (word[valley - 1] != ')' || word[valley] != '(') continue;
    const bool whole_descent = exchange == Exchange::descent_with_trees;
    const std::size_t start = whole_descent ? word.rfind('(', valley - 1) + 1 : valley - 1;
    int height = 0;
    for (std::size_t end = valley; end < word.size() && height >= 0;) {
      height += word[end++] == '(' ? 1 : -1;
      if (height != 0 && exchange != Exchange::step_with_step) continue;
      char* const cover = covers.emplace_back(word).data();
      std::rotate(cover + start, cover + valley, cover + end);
      if (!whole_descent) break;
    }
  }
  return covers;
}

Poset dyck_lattice(int n, Exchange exchange) {
  if (n < 0 || n > kLargestLattice) {
    throw Error(fmt::format("a lattice's order must be from 0 to {}, not {}", kLargestLattice, n));
  }
  std::string bottom;
  for (int i = 0; i < n; ++i) bottom += "()";
  // Each word with those that it covers. A cover sorts later, so the loop comes to it in turn.
  std::map<std::string, std::vector<std::size_t>, std::greater<>> words = {{bottom, {}}};
  Poset lattice;
  for (const auto& [word, covered] : words) {
    const std::size_t index = lattice.names.size();
    lattice.names.push_back(word);
    for (const std::size_t lower : covered) lattice.relations.emplace_back(lower, index);
    for (const std::string& cover : covers_of_word(word, exchange)) words[cover].push_back(index);
  }
  return lattice;
}

}  // namespace

Poset tamari_lattice(int n) { return dyck_lattice(n, Exchange::step_with_tree); }
Poset kreweras_lattice(int n) { return dyck_lattice(n, Exchange::descent_with_trees); }
Poset stanley_lattice(int n) { return dyck_lattice(n, Exchange::step_with_step); }

}  // namespace rankwise::calc
