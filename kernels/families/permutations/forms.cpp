#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/permutations/permutations.hpp"

namespace rankwise::detail::permutations {
namespace {

void write_cycles(ObjectView permutation, std::string& text) {
  std::vector<bool> written(permutation.size() + 1);
  Object cycle;
  for (Symbol start = 1; start <= std::ssize(permutation); ++start) {
    if (written[start]) continue;
    cycle.clear();
    for (Symbol element = start; !written[element]; element = permutation[element - 1]) {
      written[element] = true;
      cycle.push_back(element);
    }
    text += '(';
    Spelling{}.write(cycle, text);
    text += ')';
  }
}

Object read_cycles(Symbol n, std::string_view text) {
  Object permutation = identity(n);
  std::vector<bool> seen(permutation.size() + 1);
  for (text = trim(text); !text.empty();) {
    const std::size_t close = text.find_first_of("()", 1);
    if (text.front() != '(' || close == std::string_view::npos || text[close] != ')') {
      refuse("each cycle must stand in its own parentheses, as in (1 3)(2)");
    }
    const Object cycle = Spelling{}.read(text.substr(1, close - 1));
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      const Symbol element = cycle[i];
      if (element < 1 || element > n) refuse("it holds {}, but elements are 1 to {}", element, n);
      if (seen[element]) refuse("it holds {} twice, but cycles must be disjoint", element);
      seen[element] = true;
      permutation[element - 1] = cycle[(i + 1) % cycle.size()];
    }
    text = trim(text.substr(close + 1));
  }
  return permutation;
}

}  // namespace

std::vector<Form> forms(Symbol n) {
  return {
      spelled_form("one-line", "The images of 1 to N."),
      {.name = "cycles",
       .definition = "Each cycle from its least element, in the order of those elements. Input may "
                     "have any order, and may leave out fixed points.",
       .write = write_cycles,
       .read = std::bind_front(read_cycles, n)},
      bracketed_form("findstat", "FindStat's notation for a permutation."),
  };
}

}  // namespace rankwise::detail::permutations
