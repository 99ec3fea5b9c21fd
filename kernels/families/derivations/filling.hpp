#pragma once

#include <span>
#include <vector>

#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::derivations {

// Writes the trees of a skeleton, as rules or as text. All that comes before the last hole is put
// together only when it changes, so most trees cost three copies.
template <class T>
class Filling {
 public:
  struct Gap {
    std::size_t place;  // in the skeleton
    const PackedList<T>* ways;
  };

  // There must be a gap. The skeleton needs a PackedList's slack, and it and the gaps must last.
  void open(std::span<const T> skeleton, std::span<const Gap> gaps) {
    skeleton_ = skeleton;
    gaps_ = gaps;
    longest_ = skeleton.size();
    lanes_ = 1;
    for (const Gap& gap : gaps) {
      longest_ += gap.ways->longest();
      lanes_ *= gap.ways->size();
    }
    front_.resize(std::max(front_.size(), longest_ + PackedList<T>::kSlackBytes));
    copy_in_blocks(skeleton.data(), gaps.front().place, front_.data());
    first_lane_ = lanes_;
  }

  std::size_t longest() const { return longest_; }

  // Needs slack after the end, which it returns.
  T* write(std::size_t lane, T* out) {
    const Gap last = gaps_.back();
    if (lane - first_lane_ >= last.ways->size()) make_front(lane);
    const std::span<const T> way = (*last.ways)[lane - first_lane_];
    const std::span<const T> back = skeleton_.subspan(last.place);
    out = copy_in_blocks(front_.data(), front_length_, out);
    out = copy_in_blocks(way.data(), way.size(), out);
    return copy_in_blocks(back.data(), back.size(), out);
  }

 private:
  void make_front(std::size_t lane) {
    T* out = front_.data() + gaps_.front().place;
    auto rest = static_cast<std::uint32_t>(lane);
    auto lanes_of_way = static_cast<std::uint32_t>(lanes_);
    for (const Gap* gap = gaps_.data(); gap != &gaps_.back(); ++gap) {
      lanes_of_way /= static_cast<std::uint32_t>(gap->ways->size());
      const std::span<const T> way = (*gap->ways)[rest / lanes_of_way];
      rest %= lanes_of_way;
      out = copy_in_blocks(way.data(), way.size(), out);
      out = copy_in_blocks(skeleton_.data() + gap->place, gap[1].place - gap->place, out);
    }
    front_length_ = out - front_.data();
    first_lane_ = lane - rest;
  }

  std::span<const T> skeleton_;
  std::span<const Gap> gaps_;
  std::size_t longest_ = 0;
  std::size_t lanes_ = 0;

  std::vector<T> front_;
  std::size_t front_length_ = 0;
  std::size_t first_lane_ = 0;  // of those that have this front
};

}  // namespace rankwise::detail::derivations
