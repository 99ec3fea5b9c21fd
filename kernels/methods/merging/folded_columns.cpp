#include "kernels/methods/merging/folded_columns.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail {
namespace {

// The product of the diagram and the fold, built as far as it is walked. A spot is a node of it.
class Spots {
 public:
  static constexpr std::uint32_t kUnknown = UINT32_MAX;
  struct Link {
    std::uint64_t addend;
    std::uint32_t spot;
  };

  Spots(const Diagram& diagram, const MachineType& type, const FoldMaker& fold)
      : diagram_(diagram), machine_(type.make()), fold_(fold()) {
    clear();
  }

  // The root is spot 0.
  void clear() {
    keys_ = {};
    first_links_.clear();
    links_.clear();
    KeyBuffer state;
    machine_->start(state);
    begin_key(diagram_.root(), 0, state.view());
    fold_->start(key_);
    add_key();
  }

  std::size_t size() const { return first_links_.size(); }
  std::size_t bytes() const { return keys_.bytes() + links_.capacity() * sizeof(Link); }

  // One for each edge of its node. They last until the next call.
  const Link* links(std::uint32_t spot) {
    if (first_links_[spot] == kUnknown) find_links(spot);
    return &links_[first_links_[spot]];
  }

  // Of a spot at the end of the diagram.
  std::uint64_t finish(std::uint32_t spot) {
    const auto [header, state, own] = open(keys_[spot]);
    return fold_->finish(header.depth, state, own);
  }

 private:
  struct Header {
    Diagram::Node node;
    std::uint32_t depth;
    std::uint32_t state_bytes;
  };
  struct Opened {
    Header header;
    KeyView state;
    KeyView own;
  };

  static Opened open(KeyView key) {
    const auto header = state_from<Header>(key);
    key.remove_prefix(sizeof header);
    return {header, key.substr(0, header.state_bytes), key.substr(header.state_bytes)};
  }
  void begin_key(Diagram::Node node, std::uint32_t depth, KeyView state) {
    key_.clear();
    key_.put(Header{node, depth, static_cast<std::uint32_t>(state.size())});
    key_.append(state);
  }
  std::uint32_t add_key() {
    const std::uint32_t spot = keys_.number_of(key_.view());
    if (spot == first_links_.size()) first_links_.push_back(kUnknown);
    return spot;
  }

  void find_links(std::uint32_t spot) {
    source_ = keys_[spot];
    const auto [header, state, own] = open(source_);
    moves_.clear();
    machine_->expand(header.depth, state, moves_);
    first_links_[spot] = static_cast<std::uint32_t>(links_.size());
    std::size_t move = 0;
    for (const auto [symbol, target] : diagram_.edges(header.node)) {
      while (moves_.symbol(move) != symbol) ++move;
      begin_key(target, header.depth + 1, moves_.target(move));
      const std::uint64_t addend =
          fold_->step({header.depth, state, symbol, moves_.target(move)}, own, key_);
      links_.push_back({addend, add_key()});
    }
  }

  const Diagram& diagram_;
  std::unique_ptr<Machine> machine_;
  std::unique_ptr<PathFold> fold_;
  StateTable keys_;
  std::vector<std::uint32_t> first_links_;
  std::vector<Link> links_;
  std::string source_;
  KeyBuffer key_;
  Moves moves_;
};

template <class T>
class ColumnsOf final : public FoldedColumns {
 public:
  ColumnsOf(const Diagram& diagram, const MachineType& type, const FoldMaker& fold)
      : diagram_(diagram), spots_(diagram, type, fold) {}

  void write(const DiagramCursor<>& first, std::size_t paths, Column& column) override {
    renew_if_full();
    lanes_served_ += paths;
    heads_.clear();
    Head at{.node = diagram_.root(), .spot = 0, .sum = 0};
    std::size_t lane = 0;
    for (const auto [node, edge] : first.steps()) {
      if (!has_column(at.node)) {
        at = descend(at, edge);
        continue;
      }
      for (const Diagram::Edge& earlier : diagram_.edges(node).first(edge))
        lane += diagram_.few_paths(earlier.target);
    }
    for (T* out = column.lanes<T>();; lane = 0) {
      const std::size_t count = std::min<std::size_t>(paths, diagram_.few_paths(at.node) - lane);
      const std::size_t start = column_of(at.node, at.spot);
      add(&cells_[start + lane], at.sum, count, out);
      out += count;
      if ((paths -= count) == 0) return;
      while (heads_.back().edge + 1 == diagram_.edges(heads_.back().node).size()) heads_.pop_back();
      at = heads_.back();
      heads_.pop_back();
      at = descend(at, at.edge + 1);
      while (!has_column(at.node)) at = descend(at, 0);
    }
  }

  bool pays() const override {
    constexpr std::uint64_t kFreeSpots = 1 << 17;
    constexpr std::uint64_t kLanesForSpot = 64;
    return spots_dropped_ + spots_.size() < kFreeSpots + lanes_served_ / kLanesForSpot;
  }

 private:
  // Longer columns cost less to reach, but fall out of the caches.
  static constexpr std::size_t kLongestColumn = 2048;
  static constexpr std::size_t kDeepestColumn = 512;
  static constexpr std::size_t kNoColumn = SIZE_MAX;

  struct Head {
    Diagram::Node node;
    std::uint32_t spot;
    T sum;
    std::uint32_t edge = 0;
  };

  static void add(const T* __restrict from, T addend, std::size_t count, T* __restrict to) {
    for (std::size_t i = 0; i < count; ++i) to[i] = static_cast<T>(from[i] + addend);
  }

  bool has_column(Diagram::Node node) const {
    return diagram_.few_paths(node) <= kLongestColumn && diagram_.height(node) <= kDeepestColumn;
  }

  Head descend(Head from, std::uint32_t edge) {
    from.edge = edge;
    heads_.push_back(from);
    const auto [addend, spot] = spots_.links(from.spot)[edge];
    return {.node = diagram_.edges(from.node)[edge].target,
            .spot = spot,
            .sum = static_cast<T>(from.sum + addend)};
  }

  // Where it starts in the cells.
  std::size_t column_of(Diagram::Node node, std::uint32_t spot) {
    return spot < starts_.size() && starts_[spot] != kNoColumn ? starts_[spot]
                                                               : make_column(node, spot);
  }

  [[gnu::noinline]] std::size_t make_column(Diagram::Node node, std::uint32_t spot) {
    const std::size_t start = cells_.size();
    cells_.resize(start + diagram_.few_paths(node));
    if (node == Diagram::kEnd) cells_[start] = static_cast<T>(spots_.finish(spot));
    std::size_t at = start;
    for (std::size_t edge = 0; edge < diagram_.edges(node).size(); ++edge) {
      const Diagram::Node target = diagram_.edges(node)[edge].target;
      const Spots::Link link = spots_.links(spot)[edge];
      const std::size_t below = column_of(target, link.spot);
      add(&cells_[below], static_cast<T>(link.addend), diagram_.few_paths(target), &cells_[at]);
      at += diagram_.few_paths(target);
    }
    starts_.resize(spots_.size(), kNoColumn);
    return starts_[spot] = start;
  }

  void renew_if_full() {
    const std::size_t bytes = spots_.bytes() + cells_.size() * sizeof(T);
    if (bytes > charged_) cache_.charge(bytes - std::exchange(charged_, bytes));
    if (!cache_.renew_if_full()) return;
    spots_dropped_ += spots_.size();
    spots_.clear();
    starts_.clear();
    cells_.clear();
    charged_ = 0;
  }

  const Diagram& diagram_;
  Spots spots_;
  std::vector<std::size_t> starts_;  // by spot
  std::vector<T> cells_;
  std::vector<Head> heads_;

  CacheHandle cache_{CacheId()};
  std::size_t charged_ = 0;
  std::uint64_t spots_dropped_ = 0;
  std::uint64_t lanes_served_ = 0;
};

}  // namespace

std::unique_ptr<FoldedColumns> FoldedColumns::make(const Diagram& diagram, const MachineType& type,
                                                   const FoldMaker& fold, LaneWidth width) {
  return with_lane_type(width, [&]<class T>(T) -> std::unique_ptr<FoldedColumns> {
    return std::make_unique<ColumnsOf<T>>(diagram, type, fold);
  });
}

}  // namespace rankwise::detail
