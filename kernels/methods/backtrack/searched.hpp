#pragma once

// From a search tree to a family's order and count.

#include <memory>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/backtrack/prefix_shards.hpp"
#include "kernels/model/order.hpp"

namespace rankwise::detail::backtrack {

// A tile does not wait longer than this for more objects.
inline constexpr std::uint64_t kMovesInTile = 1 << 18;

template <class Search>
class PrefixCursor final : public Cursor {
 public:
  explicit PrefixCursor(Search search) : search_(std::move(search)) {}

  std::optional<ObjectView> next() override {
    if (!search_.next()) return std::nullopt;
    return search_.object();
  }

 private:
  Search search_;
};

// Unlike tiles from a cursor, these keep one tree for all shards, and do not hold rare objects back
// until a tile is full.
template <class Search>
class PrefixTiles final : public TileStream {
 public:
  PrefixTiles(Search search, Lazy<PrefixShards> shards)
      : search_(std::move(search)), shards_(std::move(shards)) {}

  void seek(const BigInt& shard) override { search_.seek((*shards_)[shard.get_ui()]); }

  Tile next(std::size_t most) override {
    most = std::min({most, kLaneStride, 1 + kSymbolsInCache / (search_.object().size() + 1)});
    const std::uint64_t late = search_.moves() + kMovesInTile;
    objects_.clear();
    while (objects_.size() < most && search_.moves() < late && search_.next()) {
      objects_.push_back(search_.object());
    }
    return {.size = objects_.size(), .objects = &objects_};
  }

 private:
  static constexpr std::size_t kSymbolsInCache = 1 << 16;

  Search search_;
  Lazy<PrefixShards> shards_;
  ObjectList objects_;
};

// A search starts before its first object, since a shard may have none, and so takes one more step
// than it has objects.
template <class Cost>
std::function<Cost(const BigInt&, std::uint64_t)> less_one_step(
    std::function<Cost(const BigInt&, std::uint64_t)> measure) {
  return [measure = std::move(measure)](const BigInt& shard, std::uint64_t most) {
    Cost cost = measure(shard, std::max(most, most + 1));
    --cost.objects;
    return cost;
  };
}

struct Searched {
  Order order;
  std::function<BigInt()> count;  // by finding every object
  Lazy<PrefixShards> shards;
};

// `at_root(storage)` returns a new DepthFirst.
template <class AtRoot>
Order order_over(const Lazy<PrefixShards>& shards, const AtRoot& at_root) {
  const auto at_shard = [=](auto storage, const BigInt& shard) {
    auto search = at_root(storage);
    search.seek((*shards)[shard.get_ui()]);
    return search;
  };
  using Search = decltype(at_root(PlainStorage{}));
  using Start = decltype(at_shard);
  const auto cursor = [=](const BigInt& shard) {
    return std::make_unique<PrefixCursor<Search>>(at_shard(PlainStorage{}, shard));
  };
  return {
      .name = "lex",
      .definition = "Lexicographic. It has no ranks; its shards are prefixes of the objects.",
      .shards = [shards] { return BigInt(shards->size()); },
      .steps = {.cursor = cursor,
                .count_mems = less_one_step<StepCost>(std::bind_front(count_mems<Start>, at_shard)),
                .time = less_one_step<StepTime>(std::bind_front(time_steps<Start>, at_shard))},
      .tiles =
          [=] { return std::make_unique<PrefixTiles<Search>>(at_root(PlainStorage{}), shards); }};
}

// `make_tree(storage)` returns a new SearchTree, and is not called until one is needed. Tiles hold
// whole objects; memo_tiles.hpp gives them heads and tails.
template <class MakeTree>
Searched searched(const MakeTree& make_tree, std::size_t length, std::uint64_t step_cost = 1) {
  const auto at_root = [=]<class Storage>(Storage storage) {
    return DepthFirst<decltype(make_tree(storage)), Storage>(make_tree(storage), length);
  };
  const Lazy<PrefixShards> shards([=] {
    auto tree = make_tree(PlainStorage{});
    return PrefixShards(tree, length, step_cost);
  });
  // One walk from end to end need not wait for the shards, and its mems include all their prefixes.
  const Lazy<PrefixShards> whole([] { return PrefixShards(); });
  Order order = order_over(shards, at_root);
  order.in_one_piece = std::make_shared<const Order>(order_over(whole, at_root));
  return {std::move(order),
          [at_root] {
            std::uint64_t count = 0;
            for (auto search = at_root(PlainStorage{}); search.next();) ++count;
            return BigInt(count);
          },
          shards};
}

}  // namespace rankwise::detail::backtrack
