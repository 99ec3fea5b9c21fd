#include "kernels/families/subsets/last_pair.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace rankwise::detail::subsets {
namespace {

class LastPairTiles final : public TileStream {
 public:
  LastPairTiles(Symbol sum, decltype(Order::unrank) unrank)
      : sum_(sum), unrank_(std::move(unrank)) {}

  void seek(const BigInt& position) override {
    head_ = unrank_(position);
    rising_ = head_.end()[-2];
    falling_ = head_.back();
    head_.resize(head_.size() - 2);
  }

  Tile next(std::size_t most) override {
    if (falling_ < 0 && !advance()) return {};
    const std::size_t size = std::min({most, kTileLanes, static_cast<std::size_t>(falling_) + 1});
    TailTable& table = table_.emplace(size, 2, sum_);
    with_lane_type(table.width(), [&, rising = rising_, falling = falling_]<class T>(T) {
      if constexpr (sizeof(T) <= sizeof(Symbol)) {
        T* const first = table.row_to_fill<T>(0);
        T* const second = table.row_to_fill<T>(1);
        auto up = static_cast<T>(rising), down = static_cast<T>(falling);
        for (std::size_t lane = 0, end = size; lane < end; ++lane) {
          first[lane] = up++;
          second[lane] = down--;
        }
      }
    });
    rising_ += static_cast<Symbol>(size);
    falling_ -= static_cast<Symbol>(size);
    return {.size = size, .head = head_, .tails = &table};
  }

 private:
  // The last nonzero part gives one unit to the part before it, and the rest to the end.
  bool advance() {
    std::size_t giver = head_.size();
    Symbol part = rising_ + falling_;
    while (part == 0 && giver > 0) part = head_[--giver];
    if (giver == 0) return false;
    if (giver < head_.size()) head_[giver] = 0;
    ++head_[giver - 1];
    rising_ = 0;
    falling_ = part - 1;
    return true;
  }

  Symbol sum_;
  decltype(Order::unrank) unrank_;
  Object head_;
  Symbol rising_ = 0;  // the last two parts of the next object
  Symbol falling_ = 0;
  std::optional<TailTable> table_;
};

}  // namespace

std::unique_ptr<TileStream> last_pair_tiles(Symbol sum, decltype(Order::unrank) unrank) {
  return std::make_unique<LastPairTiles>(sum, std::move(unrank));
}

}  // namespace rankwise::detail::subsets
