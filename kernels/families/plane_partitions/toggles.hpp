#pragma once

// Knuth's insertion as local moves. The matrix's cells enter from the farthest to the corner, and
// each reflects the entries on its diagonal between the bounds that their neighbours set. A second
// reflection undoes the first, so the next matrix costs only the cells up to its first difference.
//
// A lone 1 in the cell (2, 2) enters there, and spreads to (1, 2), (2, 1) and the corner. The
// corner then reflects it between 0 and 1, which leaves 1 1 / 1.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/families/plane_partitions/plane_partitions.hpp"

namespace rankwise::detail::plane_partitions {

// One entry of each of sixteen plane partitions.
using EntryLanes [[gnu::vector_size(16)]] = std::uint8_t;

inline bool is_used(Symbol entry) { return entry != 0; }
inline bool is_used(EntryLanes entries) {
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(entries);
  return (halves[0] | halves[1]) != 0;
}

// Empty cells take time too, so insertion is faster for a matrix that reaches farther.
inline constexpr Symbol kHeaviestToggled = 64;

// The plane partition of a matrix, in a grid padded with zeros. Entry is Symbol or EntryLanes.
template <class Entry>
class Toggles {
 public:
  static constexpr std::ptrdiff_t kStride = kHeaviestToggled + 2;

  const Entry* first_row() const { return entries_.data(); }

  void change_to(prefab::TermView matrix) {
    change_to(matrix, kNoCell, [] { return Entry{}; });
  }

  // Each cell from `varying` down to the corner gets more_copies() on top of the matrix's own.
  template <class MoreCopies>
  void change_to(prefab::TermView matrix, prefab::Prime varying, MoreCopies more_copies) {
    auto [term, old] = std::ranges::mismatch(matrix, matrix_, [](const auto& a, const auto& b) {
      return a.prime == b.prime && a.copies == b.copies;
    });
    prefab::Prime top = std::max(varying, std::exchange(varying_, varying));
    if (term != matrix.end()) top = std::max(top, term->prime);
    if (old != matrix_.end()) top = std::max(top, old->prime);
    while (term != matrix.begin() && term[-1].prime <= top) --term;
    const auto cells = [top](Symbol weight) {
      return weight < top.weight ? weight : top.place + 1;
    };

    for (Symbol weight = 1; weight <= top.weight; ++weight) {
      for (Symbol place = 0; place < cells(weight); ++place) {
        Entry* const entry = at({weight, place});
        *entry = Entry{};
        reflect_after(entry);
      }
    }
    for (Symbol weight = top.weight; weight > 0; --weight) {
      for (Symbol place = cells(weight); place-- > 0;) {
        Entry* const entry = at({weight, place});
        *entry = larger_neighbour(entry);
        if (prefab::Prime{weight, place} <= varying) *entry += more_copies();
        reflect_after(entry);
      }
      for (; term != matrix.end() && term->prime.weight == weight; ++term) {
        *at(term->prime) += static_cast<Number>(term->copies);
      }
    }
    matrix_.assign(matrix.begin(), matrix.end());
  }

 private:
  using Number = std::conditional_t<std::is_same_v<Entry, Symbol>, Symbol, std::uint8_t>;
  static constexpr prefab::Prime kNoCell{0, -1};

  Entry* at(prefab::Prime cell) {
    return &entries_[(row_of(cell) - 1) * kStride + column_of(cell) - 1];
  }

  // Of the entries to the right and below. std::max and std::min do not take lanes.
  static Entry larger_neighbour(const Entry* entry) {
    const Entry right = entry[1], below = entry[kStride];
    return right < below ? below : right;
  }
  static Entry smaller_neighbour(const Entry* entry) {
    const Entry right = entry[1], below = entry[kStride];
    return right < below ? right : below;
  }

  static void reflect_after(Entry* entry) {
    for (Entry upper = smaller_neighbour(entry); is_used(upper); upper = smaller_neighbour(entry)) {
      entry += kStride + 1;
      *entry = larger_neighbour(entry) + (upper - *entry);
    }
  }

  prefab::Terms matrix_;
  prefab::Prime varying_ = kNoCell;
  std::vector<Entry> entries_ = std::vector<Entry>(kStride * kStride);
};

}  // namespace rankwise::detail::plane_partitions
