// The alphabet ascends, so symbols compare as their letters do, and the lower half are negative.

#include <algorithm>
#include <array>

#include "kernels/families/signed_permutations/signed_permutations.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::signed_permutations)

// What a letter adds to the length when it follows these entries.
std::int64_t length_after(ObjectView entries, Symbol letter) {
  return std::max(-letter, 0) +
         std::ranges::count_if(entries, [letter](Symbol entry) { return entry > letter; });
}

template <class V>
struct Length {
  std::int64_t of_head;
  Object added;  // by symbol
  Lookup<V> with_head;

  static Object added_by_letters(const Tile& tile) {
    Object added(tile.alphabet.begin(), tile.alphabet.end());
    for (Symbol& letter : added) letter = static_cast<Symbol>(length_after(tile.head, letter));
    return added;
  }

  explicit Length(const Tile& tile)
      : of_head(length(tile.head)), added(added_by_letters(tile)), with_head(added) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V sum = of_head;
    for (std::size_t j = 0; j < depth; ++j) {
      sum += with_head(rows[j]);
      for (std::size_t i = 0; i < j; ++i) sum += less_small(rows[j], rows[i]);
    }
    return sum;
  }
};

template <class V>
struct Descents {
  std::int64_t of_head = 0;
  std::int64_t letters_below_head = 0;

  explicit Descents(const Tile& tile) {
    Symbol last = 0;
    for (const Symbol entry : tile.head) of_head += std::exchange(last, entry) > entry ? 1 : 0;
    letters_below_head = std::ranges::lower_bound(tile.alphabet, last) - tile.alphabet.begin();
  }

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V count = of_head;
    V previous = letters_below_head;
    for (std::size_t row = 0; row < depth; ++row) {
      count += less_small(rows[row], previous);
      previous = rows[row];
    }
    return count;
  }
};

template <class V>
struct Negatives {
  std::int64_t of_head;

  explicit Negatives(const Tile& tile)
      : of_head(std::ranges::count_if(tile.head, [](Symbol entry) { return entry < 0; })) {}

  HWY_INLINE V of_tails(V* rows, auto depth) const {
    V count = of_head;
    const V first_positive = static_cast<std::int64_t>(depth);
    for (std::size_t row = 0; row < depth; ++row) count += less_small(rows[row], first_positive);
    return count;
  }
};

Kernels kernels() {
  return {.length = whole_tail<Length, 5>,
          .descents = whole_tail<Descents, 5>,
          .negatives = whole_tail<Negatives, 5>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::signed_permutations, kernels)
