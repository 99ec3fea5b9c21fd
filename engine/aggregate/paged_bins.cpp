#include "engine/aggregate/paged_bins.hpp"
#include <algorithm>

namespace rankwise::detail {

// In two loops, the cache misses of many lanes overlap.
void PagedBins::add(std::uint32_t* cells, LaneList lanes) {
  if (pages_.empty()) {
    pages_.resize(cells_in(box_, kMostCells) / kPageCells + 1);
    counts_.resize(kPageCells);
  }
  std::uint32_t* const pages = pages_.data();
  for (const Lane lane : lanes) {
    std::uint32_t& page = pages[cells[lane] / kPageCells];
    if (page == 0) [[unlikely]] {
      page = static_cast<std::uint32_t>(counts_.size());
      counts_.resize(page + kPageCells);
    }
    cells[lane] = page + cells[lane] % kPageCells;
  }
  std::uint16_t* const counts = counts_.data();
  for (const Lane lane : lanes) {
    if (++counts[cells[lane]] == 0) [[unlikely]]
      ++wraps_[cells[lane]];
  }
}

Histogram PagedBins::take() {
  constexpr int kCounterBits = 16;
  Histogram table{box_.size()};
  table.counts.reserve(counts_.size() - std::ranges::count(counts_, 0));
  table.values.reserve(table.counts.capacity() * box_.size());
  for (std::uint32_t page = 0; page < pages_.size(); ++page) {
    if (pages_[page] == 0) continue;
    auto wrap = wraps_.lower_bound(pages_[page]);
    for (std::uint32_t place = 0; place < kPageCells; ++place) {
      std::uint64_t count = counts_[pages_[page] + place];
      if (wrap != wraps_.end() && wrap->first == pages_[page] + place)
        count += wrap++->second << kCounterBits;
      if (count == 0) continue;
      table.counts.push_back(count);
      table.values.resize(table.values.size() + box_.size());
      auto value = table.values.rbegin();
      std::uint32_t cell = page * kPageCells + place;
      for (auto side = box_.rbegin(); side != box_.rend(); ++side) {
        const auto length = static_cast<std::uint32_t>(side->spread() + 1);
        *value++ = side->least + cell % length;
        cell /= length;
      }
    }
  }
  *this = PagedBins(std::move(box_));
  return table;
}

}  // namespace rankwise::detail
