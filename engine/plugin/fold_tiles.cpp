#include "engine/plugin/fold_tiles.hpp"

#include <algorithm>
#include <utility>

#include "engine/expression/watch.hpp"
#include "engine/plugin/calls.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {
namespace {

// Neighbouring tails share the nodes of their common prefix. It is laid out a level at a time.
struct TrieOfTails {
  explicit TrieOfTails(const ObjectList& tails) : ends(tails.size()) {
    std::vector<std::uint32_t> lanes(tails.size());
    for (std::uint32_t lane = 0; lane < lanes.size(); ++lane) lanes[lane] = lane;
    for (std::size_t depth = 0; !lanes.empty(); ++depth) {
      std::erase_if(lanes, [&](std::uint32_t lane) { return tails[lane].size() == depth; });
      const std::size_t first = parents.size();
      for (const std::uint32_t lane : lanes) {
        const Symbol symbol = tails[lane][depth];
        if (parents.size() == first || parents.back() != ends[lane] || symbols.back() != symbol) {
          parents.push_back(ends[lane]);
          symbols.push_back(symbol);
        }
        ends[lane] = static_cast<std::uint32_t>(parents.size() - 1);
      }
    }
  }

  std::size_t bytes() const { return 4 * (parents.capacity() + symbols.capacity() + ends.size()); }

  std::vector<std::uint32_t> parents{0};
  Object symbols{0};
  std::vector<std::uint32_t> ends;
};

class TrieCaller {
 public:
  TrieCaller(const plugin::detail::FoldEntry& entry, PluginContext context, Bounds bounds,
             BatchFunction by_objects)
      : entry_(entry),
        context_(std::move(context)),
        bounds_(bounds),
        by_objects_(std::move(by_objects)),
        calls_(fmt::format("the statistic {} of the plugin {}", quote(entry.whole->name),
                           quote(context_.file))) {}

  void operator()(TileReader& reader, const Selection& wanted, Column& column) {
    const Tile& tile = reader.tile();
    const bool is_whole_table =
        wanted.is_everything() && reader.is_framed() && tile.size == tile.tails->size();
    if (!is_whole_table || !run(reader, column)) by_objects_(reader, wanted, column);
  }

 private:
  bool run(TileReader& reader, Column& column) {
    constexpr std::size_t kMostStateBytes = std::size_t{1} << 22;
    const Tile& tile = reader.tile();
    const TileReader::Frame& frame = reader.frame();
    if (!frame.back.empty()) return false;
    const TrieOfTails& trie = tile.tails->derived([&] { return TrieOfTails(*frame.middles); });
    const std::size_t bytes = trie.parents.size() * entry_.bytes;
    if (bytes > kMostStateBytes) return false;
    if (bytes > states_.bytes()) states_ = LaneMemory(2 * bytes);

    Watch& watch = Watch::current();
    watch.show_object(0);
    const plugin::detail::Batch batch{.parameters = context_.parameter_list(),
                                      .bounds = {bounds_.least, bounds_.most},
                                      .count = tile.size,
                                      .longest = 0,
                                      .scratch = nullptr,
                                      .out = column.lanes<void>(),
                                      .out_bytes = static_cast<std::size_t>(column.width()),
                                      .dial = &watch.dial()};
    const plugin::detail::TailTrie tails{
        .head = frame.front.data(),
        .head_size = frame.front.size(),
        .nodes = trie.parents.size(),
        .parents = trie.parents.data(),
        .symbols = trie.symbols.data(),
        .alphabet = tile.alphabet.empty() ? nullptr : tile.alphabet.data(),
        .ends = trie.ends.data(),
        .states = states_.as<void>()};
    const ObjectView first = reader.object(0);
    const std::function object_at = [first](std::size_t) {
      return Object(first.begin(), first.end());
    };
    const Watch::Call call(watch, calls_.title(), object_at);
    if (calls_.succeed(frame.front,
                       [&](plugin::detail::Fault& fault) { entry_.run_trie(batch, tails, fault); }))
      return true;
    calls_.take_cause();
    return false;
  }

  const plugin::detail::FoldEntry& entry_;
  PluginContext context_;
  Bounds bounds_;
  BatchFunction by_objects_;
  PluginCalls calls_;
  LaneMemory states_;
};

}  // namespace

BatchFunction fold_along_tails(const plugin::detail::FoldEntry& entry, const PluginContext& context,
                               Bounds bounds, BatchFunction by_objects) {
  return TrieCaller(entry, context, bounds, std::move(by_objects));
}

}  // namespace rankwise::detail
