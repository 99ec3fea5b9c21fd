// A search finds the heads, and the last few vertices are the tails. Those see a head only through
// the fire: for each set of them that burns, the grains that each other one needs to burn next. So
// these needs are the key of a table. A tail belongs in it if its vertices can burn in some order.
// With two of them, that is x >= need(x) and y >= need(y after x), or the same the other way round.

#include "kernels/families/arborescences/grain_search.hpp"

#include <algorithm>
#include <bitset>
#include <ranges>

#include "kernels/methods/backtrack/searched.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::arborescences {
namespace {

using SharedSandpile = std::shared_ptr<const Sandpile>;

// A vertex takes any number of grains from the fewest that let the state recur, so no prefix is a
// dead end.
class GrainTree final : public backtrack::SearchTree {
 public:
  explicit GrainTree(SharedSandpile sandpile) : sandpile_(std::move(sandpile)) {}

  Symbol candidate(ObjectView prefix, Symbol after) override {
    if (!sandpile_->drains()) return backtrack::kNoCandidate;
    if (after == backtrack::kNoCandidate) return sandpile_->fewest_after(prefix, fire_);
    return after + 1 < sandpile_->exits_at(prefix.size()) ? after + 1 : backtrack::kNoCandidate;
  }
  bool place(ObjectView /*prefix*/, Symbol /*symbol*/) override { return true; }
  void retract(ObjectView /*prefix*/, Symbol /*symbol*/) override {}

 private:
  SharedSandpile sandpile_;
  Sandpile::Fire fire_;
};

// Every stable tail, in order.
class StableTails {
 public:
  using Set = std::bitset<kTileLanes>;

  StableTails(const Sandpile& sandpile, std::size_t depth, Symbol most)
      : most_(most), grains_(depth), at_least_(depth) {
    const std::size_t first = sandpile.digraph().exits.size() - depth;
    for (std::size_t row = 0; row < depth; ++row) size_ *= sandpile.exits_at(first + row);
    for (std::size_t row = 0, run = size_; row < depth; ++row) {
      const std::size_t choices = sandpile.exits_at(first + row);
      run /= choices;
      at_least_[row].resize(choices + 1);
      for (std::size_t tail = 0; tail < size_; ++tail) {
        grains_[row].push_back(static_cast<Symbol>(tail / run % choices));
        at_least_[row][grains_[row].back()].set(tail);
      }
      for (std::size_t grains = choices; grains-- > 0;)
        at_least_[row][grains] |= at_least_[row][grains + 1];
    }
  }

  std::size_t depth() const { return grains_.size(); }

  // `needs` has a number for each set of rows, and in it for each row.
  TailTable that_burn(ObjectView needs) const {
    std::vector<Set> can_burn(std::size_t{1} << depth());
    can_burn.front().set();
    for (std::size_t burnt = 0; burnt < can_burn.size(); ++burnt) {
      for (std::size_t row = 0; row < depth(); ++row) {
        if ((burnt >> row & 1) != 0) continue;
        can_burn[burnt | std::size_t{1} << row] |=
            can_burn[burnt] & at_least_[row][needs[burnt * depth() + row]];
      }
    }
    std::vector<std::size_t> kept(size_);
    std::size_t lanes = 0;
    for (std::size_t tail = 0; tail < size_; ++tail) {
      kept[lanes] = tail;
      lanes += can_burn.back()[tail] ? 1 : 0;
    }
    TailTable table(lanes, depth(), most_);
    with_lane_type(table.width(), [&]<class T>(T) {
      if constexpr (sizeof(T) <= sizeof(Symbol)) {
        for (std::size_t row = 0; row < depth(); ++row) {
          std::ranges::transform(std::span(kept).first(lanes), table.row_to_fill<T>(row),
                                 [grains = grains_[row].data()](std::size_t tail) {
                                   return static_cast<T>(grains[tail]);
                                 });
        }
      }
    });
    return table;
  }

 private:
  Symbol most_;
  std::size_t size_ = 1;
  std::vector<Object> grains_;              // by row and tail
  std::vector<std::vector<Set>> at_least_;  // by row and grains
};

class GrainTiles final : public backtrack::SubtreeTiles {
 public:
  GrainTiles(const SharedSandpile& sandpile, Lazy<StableTails> stable, CacheId id)
      : sandpile_(sandpile),
        shared_stable_(std::move(stable)),
        stable_(*shared_stable_),
        head_length_(sandpile->digraph().exits.size() - stable_.depth()),
        heads_(GrainTree(sandpile), head_length_),
        cache_(id),
        fires_(stable_.depth() + 1),
        needs_(stable_.depth() << stable_.depth()) {}

  void seek(ObjectView prefix, ObjectView siblings) override {
    root_.assign(prefix.begin(), prefix.end());
    siblings_ = siblings;
    lane_ = end_ = 0;
    heads_.seek(prefix.first(std::min(prefix.size(), head_length_)));
  }

  Tile next(std::size_t most, const StopFlag& /*pause*/) override {
    if (has_finished_root() && !siblings_.empty()) {
      scratch_ = root_;
      scratch_.back() = siblings_.front();
      seek(scratch_, siblings_.subspan(1));
    }
    if (lane_ == end_) {
      if (!heads_.next()) return {};
      find_table();
    }
    const std::size_t size = std::min(most, end_ - lane_);
    lane_ += size;
    return {.size = size, .head = heads_.object(), .tails = table_, .first = lane_ - size};
  }

  bool is_done() const override { return has_finished_root() && siblings_.empty(); }

  backtrack::Frontier frontier() override {
    if (lane_ < end_) {
      backtrack::read_lane({.size = 1, .head = heads_.object(), .tails = table_, .first = lane_}, 0,
                           scratch_);
      return {.prefix = scratch_, .is_finished = false};
    }
    backtrack::Frontier reached = heads_.frontier();
    if (root_.size() > head_length_) reached.prefix = root_;
    return reached;
  }

 private:
  struct Found {
    const TailTable* table;
    std::size_t key_bytes;
    std::size_t bytes() const { return key_bytes; }
  };

  bool has_finished_root() const { return lane_ == end_ && heads_.is_done(); }

  void find_table() {
    static_cast<void>(cache_.renew_if_full());  // no table is held
    sandpile_->light(heads_.object(), fires_.front());
    // Many heads leave the same vertices unburnt, and so need not be burnt again for each set.
    unburnt_.clear();
    for (Symbol vertex = 0; const std::int64_t lack : fires_.front().lack) {
      if (lack > 0) unburnt_.insert(unburnt_.end(), {vertex, static_cast<Symbol>(lack)});
      ++vertex;
    }
    const auto find = [this] {
      find_needs(0, 0, 0);
      const auto make = [this] {
        cache_.charge(needs_.size() * sizeof(Symbol));
        return stable_.that_burn(needs_);
      };
      return Found{.table = &cache_.get(needs_, make),
                   .key_bytes = unburnt_.size() * sizeof(Symbol)};
    };
    table_ = cache_.get(unburnt_, find).table;
    lane_ = 0;
    end_ = table_->size();
    for (std::size_t row = 0; head_length_ + row < root_.size(); ++row) {
      const auto lanes =
          std::views::iota(static_cast<unsigned>(lane_), static_cast<unsigned>(end_));
      const auto equal = std::ranges::equal_range(
          lanes, root_[head_length_ + row], {}, [&](unsigned at) { return table_->get(row, at); });
      lane_ = *equal.begin();
      end_ = lane_ + equal.size();
    }
  }

  // For this set of so many burnt rows, and all that add rows from `first_row` on.
  void find_needs(std::size_t burnt, std::size_t count, std::size_t first_row) {
    const std::size_t depth = stable_.depth();
    for (std::size_t row = 0; row < depth; ++row) {
      const std::int64_t lack =
          (burnt >> row & 1) != 0 ? 0 : fires_[count].lack[head_length_ + row];
      needs_[burnt * depth + row] = static_cast<Symbol>(std::max<std::int64_t>(lack, 0));
    }
    for (std::size_t row = first_row; row < depth; ++row) {
      Sandpile::Fire& fire = fires_[count + 1];
      fire.lack = fires_[count].lack;
      fire.spreading.resize(fire.lack.size());
      sandpile_->spread_from(static_cast<Symbol>(head_length_ + row),
                             static_cast<Symbol>(head_length_), fire);
      find_needs(burnt | std::size_t{1} << row, count + 1, row + 1);
    }
  }

  SharedSandpile sandpile_;
  Lazy<StableTails> shared_stable_;
  const StableTails& stable_;
  std::size_t head_length_;
  backtrack::DepthFirst<GrainTree> heads_;
  CacheHandle cache_;

  std::vector<Sandpile::Fire> fires_;  // by the number of burnt rows
  Object unburnt_;                     // each vertex, and what it lacks
  Object needs_;
  Object root_;
  ObjectView siblings_;
  Object scratch_;
  const TailTable* table_ = nullptr;
  std::size_t lane_ = 0;
  std::size_t end_ = 0;
};

// A key takes a fire for each set of rows, so the depth is that with the most tails for each.
std::size_t best_depth(const Sandpile& sandpile) {
  constexpr std::size_t kDeepest = 7;
  const std::size_t length = sandpile.digraph().exits.size();
  std::size_t best = 0;
  std::size_t best_tails = 1;
  for (std::size_t depth = 1, tails = 1; depth <= std::min(length, kDeepest); ++depth) {
    tails *= sandpile.exits_at(length - depth);
    if (tails > kTileLanes) break;
    if (tails < best_tails << (depth - best)) continue;
    best = depth;
    best_tails = tails;
  }
  return best;
}

}  // namespace

Order grain_order(const SharedSandpile& sandpile, Symbol most, std::uint64_t step_cost) {
  backtrack::Searched search =
      backtrack::searched([sandpile](auto) { return GrainTree(sandpile); },
                          sandpile->digraph().exits.size(), most + 1, step_cost);
  if (const std::size_t depth = sandpile->burns_once() ? best_depth(*sandpile) : 0; depth > 0) {
    const Lazy<StableTails> stable(
        [=] { return StableTails(*sandpile, depth, std::max(most, 1)); });
    search.use([=, id = CacheId()] { return std::make_unique<GrainTiles>(sandpile, stable, id); });
  }
  return std::move(search.order);
}

}  // namespace rankwise::detail::arborescences
