#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace rankwise::detail::backtrack {

// Of two prefixes of one length, equal keys promise equal completions.
using StateKey = std::span<const std::uint64_t>;

// The completions of search states. Keys are compared in full, and the number of rows must decide
// a key's length. When it is full, it forgets everything.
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

  // Its index takes up to a quarter as much again.
  explicit TailMemo(std::size_t bytes);

  // No cells if the state is unknown. They last until the next add.
  Tails find(std::size_t rows, StateKey key) const;
  // Returns the cells, for the caller to fill.
  std::uint8_t* add(Shape shape, StateKey key);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t entry = 0;  // in words_; 0 if the slot is free
  };

  void insert(Slot slot);

  std::size_t most_words_;
  std::vector<Slot> slots_{1};
  std::size_t entries_ = 0;
  std::vector<std::uint64_t> words_;  // each entry is a shape, a key and cells
  std::size_t used_ = 1;
};

}  // namespace rankwise::detail::backtrack
