// A Gray code in which one element changes its block (after Ehrlich). With m blocks open, an
// element sweeps through the blocks 1, m + 1, m, ..., 2, and back the next time. So it rests in
// block 1 or 2, which it can keep whatever the earlier elements do. It sweeps forward after a
// prefix of even rank among those of its length.
//
// For n = 3: 111, 112, 122, 123, 121.

#include <algorithm>
#include <cmath>

#include "kernels/base/lazy.hpp"
#include "kernels/families/set_partitions/completions.hpp"
#include "kernels/methods/runs/runs.hpp"

namespace rankwise::detail::set_partitions {
namespace {

constexpr std::int64_t kLargestInGrayOrder = 2000;

// A prefix that grows by one element at a time, and the sweep of its next one.
class SweptPrefix {
 public:
  explicit SweptPrefix(Completions start) : completions_(std::move(start)) {}

  bool backward() const { return backward_; }
  Symbol block_at(Symbol place) const {
    const Symbol open = completions_.open();
    const Symbol forward = backward_ ? open - place : place;
    return forward == 0 ? 1 : open + 2 - forward;
  }
  BigInt completions_at(Symbol place) const {
    return block_at(place) > completions_.open() ? completions_.if_opening()
                                                 : completions_.if_joining();
  }

  void extend(Symbol place) {
    // An earlier prefix with m blocks has m extensions that keep m, and one that opens another.
    earlier_.push_back(0);
    for (std::size_t blocks = earlier_.size() - 1; blocks > 0; --blocks)
      earlier_[blocks] = (earlier_[blocks] & blocks & 1) ^ earlier_[blocks - 1];
    for (Symbol passed = 0; passed < place; ++passed)
      earlier_[std::max(block_at(passed), completions_.open())] ^= 1;
    completions_.take(block_at(place));
    backward_ = std::ranges::count(earlier_, 1) % 2 == 1;
  }

 private:
  Completions completions_;
  bool backward_ = false;
  // By their blocks, the parity of the number of prefixes of this length that come before this one.
  std::vector<std::uint8_t> earlier_ = {0};
};

BigInt swept_rank(SweptPrefix prefix, ObjectView partition) {
  BigInt rank = 0;
  for (const Symbol block : partition) {
    Symbol place = 0;
    while (prefix.block_at(place) != block) rank += prefix.completions_at(place++);
    prefix.extend(place);
  }
  return rank;
}

struct SweptPartition {
  Object blocks;
  Object goals;  // where each element's sweep ends
};

SweptPartition swept_unrank(SweptPrefix prefix, Symbol n, BigInt rank) {
  SweptPartition swept;
  while (std::ssize(swept.blocks) < n) {
    Symbol place = 0;
    for (BigInt passed; rank >= (passed = prefix.completions_at(place)); ++place) rank -= passed;
    swept.blocks.push_back(prefix.block_at(place));
    swept.goals.push_back(prefix.backward() ? 1 : 2);
    prefix.extend(place);
  }
  return swept;
}

template <class Storage>
class SweepSuccessor {
 public:
  explicit SweepSuccessor(const SweptPartition& start)
      : block_(start.blocks.begin(), start.blocks.end()),
        goal_(start.goals.begin(), start.goals.end()),
        open_(start.blocks.size()) {
    count_open_after(0);
  }

  bool next() {
    for (auto element = static_cast<Symbol>(block_.size()) - 1; element > 0; --element) {
      const Symbol block = block_[element];
      const Symbol goal = goal_[element];
      if (block == goal) {
        goal_[element] = 3 - goal;
        continue;
      }
      const Symbol fresh = open_[element] + 1;
      block_[element] =
          goal == 2 ? (block == 1 ? fresh : block - 1) : (block == fresh ? 1 : block + 1);
      count_open_after(element);
      return true;
    }
    return false;
  }

  ObjectView object() const { return {block_.data(), block_.size()}; }

  void end_run(ObjectView last, std::size_t front) {
    for (std::size_t element = front; element < last.size(); ++element)
      block_.data()[element] = goal_.data()[element] = last[element];
    count_open_after(static_cast<Symbol>(front) - 1);
  }

 private:
  void count_open_after(Symbol element) {
    for (; element + 1 < static_cast<Symbol>(block_.size()); ++element)
      open_[element + 1] = std::max<Symbol>(open_[element], block_[element]);
  }

  ArrayIn<Storage, Symbol> block_;
  ArrayIn<Storage, Symbol> goal_;
  ArrayIn<Storage, Symbol> open_;  // the blocks of the elements before each
};

}  // namespace

void add_gray_order(Family& family, Symbol n) {
  const Lazy<SweptPrefix> empty([n] {
    require_size(n, kLargestInGrayOrder, "ranking set partitions in Gray order");
    return SweptPrefix(Completions({n, {}}));
  });
  const auto start = [empty, n]<class Storage>(Storage, const BigInt& rank) {
    return SweepSuccessor<Storage>(swept_unrank(*empty, n, rank));
  };
  family.orders.push_back(
      {.name = "gray",
       .definition = "Each step moves one element: the last that can sweeps through the blocks 1, "
                     "m + 1, m, ..., 2, and back the next time.",
       .rank = [empty](ObjectView partition) { return swept_rank(*empty, partition); },
       .unrank = [empty, n](const BigInt& rank) { return swept_unrank(*empty, n, rank).blocks; },
       .steps = stepping(start)});
  // A run's first middle shows every direction, but not how many blocks are open.
  replay_runs(family, "gray", [n, start](double objects) {
    constexpr double kUsualRuns = 32;
    return RunRule{
        .split =
            [n, ways = rough_completions(n, n),
             longest = std::max(objects / kUsualRuns, std::sqrt(objects))](ObjectView partition,
                                                                           RunFrame& frame) {
              Symbol fixed = 1;
              Symbol open = 1;
              while (fixed < n && ways[n - fixed][open] > longest)
                open = std::max(open, partition[fixed++]);
              frame.split(partition, fixed, n);
              frame.context = open;
            },
        .run_cursor =
            [start](const BigInt& rank) { return run_cursor_of(start(PlainStorage{}, rank)); }};
  });
}

}  // namespace rankwise::detail::set_partitions
