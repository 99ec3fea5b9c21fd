#include "engine/aggregate/histogram_counter.hpp"

#include <array>
#include <utility>

#include <optional>
#include "engine/aggregate/column_scan.hpp"
#include "engine/aggregate/histogram_bins.hpp"
#include "engine/aggregate/histogram_kernels.hpp"
#include "engine/aggregate/paged_bins.hpp"

namespace rankwise::detail {

// A tile's objects share a head, so their values lie in a box much smaller than the bounds. A
// narrow box is counted in vectors, and a wide one lane by lane. Counters have 64 bits, and a run
// has fewer than 2^64 objects.
class HistogramCounter::State {
 public:
  using Columns = std::span<const Column* const>;

  explicit State(std::vector<Bounds> bounds)
      : box_(bounds.size()),
        terms_(bounds.size()),
        values_(bounds.size()),
        sparse_(bounds.size()),
        paged_(suits_pages(bounds) ? std::optional(PagedBins(bounds)) : std::nullopt),
        dense_(std::move(bounds), paged_ ? kMostDenseCells / 8 : kMostDenseCells) {}

  void add(Columns columns, const Selection& lanes) {
    if (lanes.count == 0) return;
    kernels_.find_box(columns, lanes, box_.data());
    const std::uint64_t cells = cells_in(box_);
    if (cells == 1) {
      counts_[0] = static_cast<std::uint16_t>(lanes.count);
      store_counts();
    } else if (kernels_.prefers_narrow(cells, lanes)) {
      kernels_.count_narrow(terms(columns, box_), cells, lanes, keys_, counts_.data());
      store_counts();
    } else if (dense_.cover(box_)) {
      if (!lanes.is_everything()) chosen_lanes(lanes, chosen_);
      kernels_.count_wide(terms(columns, dense_.box()), dense_.cells(), lanes, chosen_, keys_,
                          dense_.counts());
    } else if (paged_) {
      if (!lanes.is_everything()) chosen_lanes(lanes, chosen_);
      kernels_.find_keys(terms(columns, paged_->box()), lanes.size, keys_.as<std::uint32_t>());
      paged_->add(keys_.as<std::uint32_t>(),
                  lanes.is_everything() ? first_lanes(lanes.size) : chosen_);
    } else {
      add_scattered(columns, lanes);
    }
  }

  Histogram take() {
    Histogram table = sparse_.take();
    table.merge(dense_.take());
    if (paged_) table.merge(paged_->take());
    return table;
  }

 private:
  static bool suits_pages(Box bounds) {
    return cells_in(bounds) > kMostDenseCells &&
           cells_in(bounds, PagedBins::kMostCells) <= PagedBins::kMostCells;
  }

  // Those whose sum is a lane's cell in this box.
  std::span<const KeyTerm> terms(Columns columns, Box box) {
    std::uint32_t stride = 1;
    for (std::size_t i = box.size(); i-- > 0;) {
      terms_[i] = {columns[i], box[i].least, stride};
      stride *= static_cast<std::uint32_t>(box[i].spread() + 1);
    }
    return terms_;
  }

  void store_counts() {
    if (dense_.cover(box_)) {
      dense_.add(box_, counts_.data(), kernels_.add_rows);
      return;
    }
    each_bin(box_, counts_.data(), values_,
             [&](BinValues values, std::uint64_t count) { sparse_.add(values, count); });
  }

  void add_scattered(Columns columns, const Selection& lanes) {
    chosen_lanes(lanes, chosen_);
    for (const Lane lane : chosen_) {
      for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = columns[i]->get(lane);
      sparse_.add(values_, 1);
    }
  }

  HistogramKernels kernels_ = histogram_kernels();

  // Of the current tile.
  std::vector<Bounds> box_;
  std::vector<KeyTerm> terms_;
  std::vector<std::int64_t> values_;
  std::vector<Lane> chosen_;
  LaneMemory keys_{kTileLanes * sizeof(std::uint32_t)};
  std::array<std::uint16_t, kNarrowCountRoom> counts_{};

  // A bin may have a share in each.
  SparseBins sparse_;
  std::optional<PagedBins> paged_;
  DenseBins dense_;
};

HistogramCounter::HistogramCounter(std::vector<Bounds> bounds)
    : state_(std::make_unique<State>(std::move(bounds))) {}
HistogramCounter::HistogramCounter(HistogramCounter&&) noexcept = default;
HistogramCounter::~HistogramCounter() = default;

void HistogramCounter::add(std::span<const Column* const> columns, const Selection& lanes) {
  state_->add(columns, lanes);
}

Histogram HistogramCounter::take() { return state_->take(); }

}  // namespace rankwise::detail
