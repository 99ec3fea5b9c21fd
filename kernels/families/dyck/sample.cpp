#include "kernels/families/dyck/dyck.hpp"

namespace rankwise::detail::dyck {

// Knuth's Algorithm W. The share of completions that close next is a ratio of small numbers.
void sample(Symbol n, Random& random, Object& word) {
  std::uint64_t opens = n;
  std::uint64_t closes = n;
  word.resize(opens + closes);
  for (Symbol& symbol : word) {
    const std::uint64_t choice = random.below((closes + opens) * (closes - opens + 1));
    symbol = choice < (closes + 1) * (closes - opens) ? 0 : 1;
    opens -= symbol;
    closes -= 1 - symbol;
  }
}

}  // namespace rankwise::detail::dyck
