#include "kernels/families/spanning_trees/revolving_door.hpp"

#include <array>

#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/revolving_door_bits.hpp"
#include "kernels/families/spanning_trees/revolving_door_walk.hpp"
#include "kernels/families/spanning_trees/smith_walk.hpp"
#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

template <class Walk>
class DoorSuccessor {
 public:
  explicit DoorSuccessor(const Minor& minor)
      : walk_(minor), edges_(minor.highest_number), bits_(edges_, walk_.tree()) {}

  bool next() {
    if (!walk_.next()) return false;
    ++unseen_steps_;
    return true;
  }

  Change change() const { return walk_.change(); }

  ObjectView object() {
    if (unseen_steps_ == 1) bits_.apply(change());
    if (unseen_steps_ > 1) bits_ = TreeBits(edges_, walk_.tree());
    unseen_steps_ = 0;
    return bits_.object();
  }

 private:
  Walk walk_;
  Symbol edges_;
  TreeBits bits_;
  std::uint64_t unseen_steps_ = 0;
};

using MinorOfShard = std::function<Minor(const BigInt&)>;

// Tiles in the family's code, so that its vector statistics read them as they are. The steps are
// taken first, since their chains of links stall on any other work in the same loop.
template <class Walk>
class DoorTiles final : public TileStream, TileDecoder {
 public:
  DoorTiles(Lazy<Sweep> sweep, MinorOfShard minor_of)
      : owner_(std::move(sweep)),
        sweep_(*owner_),
        minor_of_(std::move(minor_of)),
        table_(std::clamp<std::size_t>(kBytesInCache / (sweep_.symbols() + 1), kWidestVector,
                                       kMostLanes),
               sweep_.symbols(), kLargestSymbol),
        position_(sweep_.graph->edges.size() + 1),
        changes_(table_.size()) {
    for (std::uint32_t position = 0; position < sweep_.in_graph.size(); ++position) {
      position_[sweep_.in_graph[position] + 1] = position;
    }
  }

  void seek(const BigInt& shard) override {
    sweep_.encode(walk_.emplace(minor_of_(shard)).tree(), code_);
    fresh_ = going_ = true;
  }

  Tile next(std::size_t most) override {
    if (!going_) return {};
    const std::size_t size = take_steps(std::min(most, table_.size()));
    if (size == 0) return {};
    for (std::size_t row = 0; row < code_.size(); row += kRowsInWord) write_rows(row, size);
    table_.refresh();
    decoded_.reset();
    decoded_lane_ = size - 1;
    return {.size = size, .tails = &table_, .decoder = this};
  }

  ObjectView object(std::size_t lane) override {
    if (!decoded_) {
      Object tree;
      sweep_.decode(code_, tree);
      decoded_.emplace(static_cast<Symbol>(sweep_.graph->edges.size()), tree);
    }
    while (decoded_lane_ > lane) decoded_->apply(changes_[decoded_lane_--]);
    while (decoded_lane_ < lane) decoded_->apply(changes_[++decoded_lane_]);
    return decoded_->object();
  }

 private:
  static constexpr std::size_t kBytesInCache = 1 << 15;
  static constexpr std::size_t kMostLanes = 1024;
  static constexpr std::size_t kRowsInWord = 16;
  static_assert(kDigitsPerSymbol == 4);

  // Returns how many trees it found. A shard's first tree takes no step.
  std::size_t take_steps(std::size_t room) {
    Walk& walk = *walk_;
    Change* const changes = changes_.data();
    changes[0] = {};
    for (std::size_t lane = std::exchange(fresh_, false) ? 1 : 0; lane < room; ++lane) {
      if (!walk.next()) {
        going_ = false;
        return lane;
      }
      changes[lane].removed = walk.change().removed;
      changes[lane].added = walk.change().added;
    }
    return room;
  }

  // Follows 64 digits of the code through the steps, and spreads them over their rows.
  void write_rows(std::size_t first_row, std::size_t size) {
    const std::size_t depth = std::min(kRowsInWord, code_.size() - first_row);
    std::uint64_t word = 0;
    for (std::size_t row = 0; row < depth; ++row) {
      word |= static_cast<std::uint64_t>(code_[first_row + row]) << row * kDigitsPerSymbol;
    }
    const auto bit = [&, first = first_row * kDigitsPerSymbol](Symbol edge) {
      const std::uint64_t offset = position_[edge] - first;
      return (offset < 64 ? std::uint64_t{1} : 0) << offset % 64;
    };
    // Narrow parts, because the loop over a row then runs in vectors.
    std::array<std::array<std::uint16_t, kMostLanes>, 4> quarters;
    for (std::size_t lane = 0; lane < size; ++lane) {
      word ^= bit(changes_[lane].removed) ^ bit(changes_[lane].added);
      for (int i = 0; i < 4; ++i) quarters[i][lane] = static_cast<std::uint16_t>(word >> 16 * i);
    }
    for (std::size_t row = 0; row < depth; ++row) {
      auto* const cells = table_.row_to_fill<std::uint8_t>(first_row + row);
      const std::uint16_t* const quarter = quarters[row / 4].data();
      const auto raise = static_cast<std::uint16_t>(1 << (12 - row % 4 * kDigitsPerSymbol));
      for (std::size_t lane = 0; lane < size; ++lane) {
        cells[lane] = static_cast<std::uint16_t>(quarter[lane] * raise) >> 12;
      }
      code_[first_row + row] = cells[size - 1];
    }
  }

  Lazy<Sweep> owner_;
  const Sweep& sweep_;
  MinorOfShard minor_of_;
  TailTable table_;
  std::vector<std::uint32_t> position_;  // of each edge number's digit
  std::vector<Change> changes_;          // the step to each lane
  std::optional<Walk> walk_;
  Object code_;  // of the tree at which the walk stands
  bool fresh_ = false;
  bool going_ = false;
  std::optional<TreeBits> decoded_;
  std::size_t decoded_lane_ = 0;
};

struct DoorName {
  const char* name;
  const char* definition;
};

template <template <class> class Walk>
Order order_over(DoorName named, const Lazy<Sweep>& sweep, const std::function<BigInt()>& shards,
                 const MinorOfShard& minor_of) {
  return {.name = named.name,
          .definition = named.definition,
          .shards = shards,
          .steps = stepping([minor_of]<class Storage>(Storage, const BigInt& shard) {
            return DoorSuccessor<Walk<Storage>>(minor_of(shard));
          }),
          .tiles = [sweep, minor_of] {
            return std::make_unique<DoorTiles<Walk<PlainStorage>>>(sweep, minor_of);
          }};
}

template <template <class> class Walk>
Order door_order(DoorName named, std::shared_ptr<const graphs::Graph> graph,
                 std::uint64_t trees_per_shard) {
  const Lazy<DoorShards> shards([=] { return DoorShards(*graph, trees_per_shard); });
  const Lazy<Sweep> sweep([=] { return Sweep(graph); });
  Order order = order_over<Walk>(
      named, sweep, [shards] { return shards->count(); },
      [shards](const BigInt& shard) { return (*shards)[shard].minor; });
  order.shard_bits = graph->edges.size();
  order.inside_shards = [sweep, shards, bits = order.shard_bits] {
    // Finding a shard takes determinants, and the traversal asks for its size right after the seek.
    const auto trees = std::make_shared<BigInt>();
    const auto minor_of = [shards, trees](const BigInt& number) {
      DoorShards::Shard shard = (*shards)[number];
      *trees = shard.trees;
      return std::move(shard.minor);
    };
    return traverse_counted_shards(std::make_unique<DoorTiles<Walk<PlainStorage>>>(sweep, minor_of),
                                   bits, [trees] { return *trees; });
  };
  order.in_one_piece = std::make_shared<const Order>(order_over<Walk>(
      named, sweep, [sweep] { return BigInt(sweep->has_trees ? 1 : 0); },
      [graph = std::move(graph)](const BigInt&) { return Minor(*graph); }));
  return order;
}

}  // namespace

Order revolving_door_order(std::shared_ptr<const graphs::Graph> graph,
                           std::uint64_t trees_per_shard) {
  return door_order<DoorWalk>(
      {.name = "revolving-door",
       .definition =
           "Smith's Gray code with series-parallel reduction (Knuth's Algorithm S'): each step "
           "exchanges one edge. It has shards, and no ranks."},
      std::move(graph), trees_per_shard);
}

Order smith_order(std::shared_ptr<const graphs::Graph> graph, std::uint64_t trees_per_shard) {
  return door_order<SmithWalk>(
      {.name = "smith",
       .definition =
           "Smith's Gray code without the reduction (Knuth's Algorithm S), in the same shards."},
      std::move(graph), trees_per_shard);
}

}  // namespace rankwise::detail::spanning_trees
