#pragma once

// From a search tree to a family's order and count.

#include <memory>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/backtrack/prefix_shards.hpp"
#include "kernels/methods/backtrack/tree_traversal.hpp"
#include "kernels/model/order.hpp"

namespace rankwise::detail::backtrack {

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
class PrefixTiles final : public SubtreeTiles {
 public:
  explicit PrefixTiles(Search search) : search_(std::move(search)) {}

  void seek(ObjectView prefix, ObjectView siblings) override {
    search_.seek(prefix);
    siblings_ = siblings;
  }

  Tile next(std::size_t most, const StopFlag& pause) override {
    most = std::min({most, kLaneStride, 1 + kSymbolsInCache / (search_.object().size() + 1)});
    const std::uint64_t late = search_.moves() + kMovesInTile;
    const auto should_pause = [&] {
      return search_.moves() >= late || pause.load(std::memory_order_relaxed);
    };
    objects_.clear();
    while (objects_.size() < most) {
      if (search_.next_unless(should_pause)) {
        objects_.push_back(search_.object());
      } else if (search_.is_done() && !siblings_.empty()) {
        search_.seek_sibling(siblings_.front());
        siblings_ = siblings_.subspan(1);
      } else {
        break;
      }
    }
    return {.size = objects_.size(), .objects = &objects_};
  }

  bool is_done() const override { return search_.is_done() && siblings_.empty(); }
  Frontier frontier() override { return search_.frontier(); }

 private:
  static constexpr std::size_t kSymbolsInCache = 1 << 16;

  Search search_;
  ObjectView siblings_;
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
  std::function<std::unique_ptr<SearchTree>()> make_tree;
  std::size_t length;

  // Gives the order its tiles: by shard, in one piece, and inside shards.
  void use(const MakeSubtreeTiles& make_tiles);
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
                .time = less_one_step<StepTime>(std::bind_front(time_steps<Start>, at_shard))}};
}

// `make_tree(storage)` returns a new SearchTree over so many symbols, and is not called until one
// is needed. Tiles hold whole objects; memo_tiles.hpp gives them heads and tails.
template <class MakeTree>
Searched searched(const MakeTree& make_tree, std::size_t length, std::uint64_t symbols,
                  std::uint64_t step_cost = 1) {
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
  order.shard_bits = bits_for_paths(length, symbols);
  Searched search{
      .order = std::move(order),
      .count =
          [at_root] {
            std::uint64_t count = 0;
            for (auto all = at_root(PlainStorage{}); all.next();) ++count;
            return BigInt(count);
          },
      .shards = shards,
      .make_tree =
          [=] {
            return std::make_unique<decltype(make_tree(PlainStorage{}))>(make_tree(PlainStorage{}));
          },
      .length = length};
  search.use([=] {
    return std::make_unique<PrefixTiles<decltype(at_root(PlainStorage{}))>>(
        at_root(PlainStorage{}));
  });
  return search;
}

}  // namespace rankwise::detail::backtrack
