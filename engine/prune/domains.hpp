#pragma once

// For each depth of a search, the values that are still open at each later index. A row is such a
// set of domains too, by which one placed number narrows them. Small domains are packed several to
// a word, so that a few words are narrowed, and tested for an empty domain, without a loop over the
// indices.

#include <algorithm>
#include <bit>
#include <vector>

#include "engine/prune/masks.hpp"

namespace rankwise::detail {

template <class Mask>
class Domains {
 public:
  // Indices run from 1 to `longest`, and those up to `shortest` must get a value.
  Domains(std::size_t shortest, std::size_t longest, std::size_t values)
      : width_(kPacks ? std::max<std::size_t>(16, std::bit_ceil(values)) : kBits),
        shift_(std::countr_zero(kBits / width_)),
        words_(((longest >> shift_) / kBlock + 1) * kBlock),
        field_(masks::up_to<Mask>(static_cast<int>(width_) - 1)),
        by_depth_((longest + 1) * words_, ~Mask{}),
        needed_((longest + 1) * words_),
        rows_(1) {
    for (std::size_t depth = 0; depth < shortest; ++depth) {
      for (std::size_t index = depth + 1; index <= shortest; ++index) {
        Mask& word = needed_[depth * words_ + word_of(index)];
        word = word | placed(field_, index);
      }
    }
    if constexpr (kPacks) tops_ = ~Mask{} / field_ << (width_ - 1);
  }

  [[gnu::always_inline]] Mask at(std::size_t depth, std::size_t index) const {
    const Mask& word = by_depth_[depth * words_ + word_of(index)];
    if constexpr (kPacks) return word >> offset_of(index) & field_;
    return word;
  }

  void narrow_at_every_depth(std::size_t index, const Mask& open) {
    for (std::size_t start = 0; start < by_depth_.size(); start += words_)
      narrow(by_depth_[start + word_of(index)], index, open);
  }

  // One that rules nothing out, for the indices after `depth` up to `reach`. It is never 0.
  std::size_t add_row(std::size_t depth, std::size_t reach) {
    const std::size_t row = rows_.size();
    rows_.resize(row + end_word(reach) - first_word(depth), ~Mask{});
    return row;
  }
  void narrow_row(std::size_t row, std::size_t depth, std::size_t index, const Mask& open) {
    narrow(rows_[row + word_of(index) - first_word(depth)], index, open);
  }

  // Where one depth's domains lie, worked out once.
  struct Level {
    const Mask* before = nullptr;
    Mask* after = nullptr;
    const Mask* needed = nullptr;
    std::uint16_t words = 0;
  };
  Level level(std::size_t depth, std::size_t reach) {
    const std::size_t start = depth * words_ + first_word(depth);
    return {.before = &by_depth_[start - words_],
            .after = &by_depth_[start],
            .needed = &needed_[start],
            .words = static_cast<std::uint16_t>(end_word(reach) - first_word(depth))};
  }

  // Makes a depth's domains from those above it. False if a needed one is empty. `offered` gets the
  // values that any of them holds, and perhaps more.
  [[gnu::always_inline]] bool descend(const Level& level, std::size_t row, Mask& offered) const {
    const Mask* const open = &rows_[row];
    if constexpr (kPacks) {
      using masks::Block;
      const Block lows = ~(Block{} + tops_);
      Block lacking = {};
      Block all = {};
      std::size_t i = 0;
      do {
        const Block needed = *reinterpret_cast<const Block*>(level.needed + i);
        const Block words = *reinterpret_cast<const Block*>(level.before + i) &
                            *reinterpret_cast<const Block*>(open + i);
        *reinterpret_cast<Block*>(level.after + i) = words;
        all |= words & needed;
        lacking |= needed & ~(((words & lows) + lows) | words | lows);
      } while ((i += kBlock) < level.words);
      offered = all[0] | all[1] | all[2] | all[3];
      offered |= offered >> fold_[0];
      offered |= offered >> fold_[1];
      return (lacking[0] | lacking[1] | lacking[2] | lacking[3]) == 0;
    } else {
      offered = {};
      for (std::size_t i = 0; i < level.words; ++i) {
        const Mask word = level.after[i] = level.before[i] & open[i];
        if (masks::is_empty(word) && !masks::is_empty(level.needed[i])) return false;
        offered = offered | word;
      }
      return true;
    }
  }

 private:
  static constexpr std::size_t kBits = masks::kBits<Mask>;
  static constexpr bool kPacks = kBits == 64;
  static constexpr std::size_t kBlock = kPacks ? sizeof(masks::Block) / sizeof(Mask) : 1;

  std::size_t word_of(std::size_t index) const {
    return kPacks ? (index - 1) >> shift_ : index - 1;
  }
  std::size_t offset_of(std::size_t index) const { return (index - 1) * width_ % kBits; }
  std::size_t first_word(std::size_t depth) const { return word_of(depth + 1) / kBlock * kBlock; }
  std::size_t end_word(std::size_t reach) const { return (word_of(reach) / kBlock + 1) * kBlock; }

  Mask placed(const Mask& values, std::size_t index) const {
    if constexpr (kPacks) return (values & field_) << offset_of(index);
    return values;
  }
  void narrow(Mask& word, std::size_t index, const Mask& open) const {
    word = word & ~placed(~open, index);
  }

  std::uint16_t width_;  // of a domain, in bits
  std::uint16_t shift_;  // from an index to its word
  std::uint16_t words_;  // for each depth
  Mask field_;
  Mask tops_ = {};  // the highest bit of each domain in a word
  // The shifts that lay a word's domains over each other.
  std::array<std::uint16_t, 2> fold_ = {static_cast<std::uint16_t>(width_ <= 32 ? 32 : 0),
                                        static_cast<std::uint16_t>(width_ <= 16 ? 16 : 0)};
  std::vector<Mask> by_depth_;
  std::vector<Mask> needed_;
  std::vector<Mask> rows_;
};

}  // namespace rankwise::detail
