#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::backtrack {

// Of two prefixes of one length, equal keys promise equal completions.
using StateKey = std::span<const std::uint64_t>;

// The completions of search states. Keys are compared in full, and the number of rows must decide
// a key's length. Each stream has its own, since an entry is too small and too often added to be
// worth sharing. It draws on the table cache's budget, and forgets everything when that is full.
class TailMemo {
 public:
  struct Shape {
    std::uint16_t rows;
    std::uint16_t lanes;
    std::uint32_t work;  // the moves that it would take to find them again
  };
  // Row follows row with no gap, and a PackedList's slack follows the last.
  struct Tails {
    Shape shape = {};
    const std::uint8_t* cells = nullptr;
  };

  TailMemo() { forget(); }

  // No cells if the state is unknown. They last until the next add or forget_if_full.
  Tails find(std::size_t rows, StateKey key) const;
  // Returns the cells, for the caller to fill.
  std::uint8_t* add(Shape shape, StateKey key);
  void forget_if_full() {
    if (cache_.renew_if_full()) forget();
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t entry = 0;  // in words_; 0 if the slot is free
  };

  void insert(Slot slot);
  void forget();

  CacheHandle cache_{CacheId()};
  std::vector<Slot> slots_;  // a power of two of them, at most half in use
  std::size_t entries_ = 0;
  std::vector<std::uint64_t> words_;  // each entry is a shape, a key and cells
  std::size_t used_ = 1;
};

}  // namespace rankwise::detail::backtrack
