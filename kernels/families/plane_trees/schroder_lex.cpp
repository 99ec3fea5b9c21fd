// Schröder trees in the lexicographic order of their degrees. A tail that starts with 0s widens the
// head's last node, so a tile's trees share no margin, and need their own ways to be read.

#include "kernels/families/plane_trees/schroder.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/tiles/tile_text.hpp"

namespace rankwise::detail::plane_trees::schroder {
namespace {

// Decodes a tile's head once.
class DecodedTiles final : public TileStream, public TileDecoder {
 public:
  explicit DecodedTiles(std::unique_ptr<TileStream> tiles) : tiles_(std::move(tiles)) {}

  void seek(const BigInt& position) override { tiles_->seek(position); }

  Tile next(std::size_t most) override {
    tile_ = tiles_->next(most);
    tile_.decoder = this;
    head_.reset();
    return tile_;
  }

  ObjectView object(std::size_t table_lane) override {
    if (!head_) {
      degrees_.assign(2 * tile_.code_length() + 1, 0);
      head_.emplace();
      for (const Symbol symbol : tile_.head) read(symbol, *head_);
    }
    Place place = *head_;
    std::fill(degrees_.begin() + place.node, degrees_.end(), 0);
    degrees_[place.node] = place.degree;
    const Rows<std::uint16_t> rows = tile_.tails->rows<std::uint16_t>();
    for (std::size_t row = 0; row < tile_.depth(); ++row) read(rows[row][table_lane], place);
    return ObjectView(degrees_).first(place.children + 1);
  }

 private:
  static_assert(kLargestRanked < UINT16_MAX);

  struct Place {
    Symbol children;  // of all the nodes so far
    Symbol node;      // the last inner one
    Symbol degree;
  };

  void read(Symbol symbol, Place& place) {
    const Symbol is_new = symbol > 0 ? 1 : 0;
    place.node = std::max(place.node, is_new * (place.children + 1 - symbol));
    place.degree = (1 - is_new) * place.degree + 1 + is_new;
    place.children += 1 + is_new;
    degrees_[place.node] = place.degree;
  }

  std::unique_ptr<TileStream> tiles_;
  Tile tile_;
  std::optional<Place> head_;
  Object degrees_;
};

// Tails that widen the node alike are neighbours, and each run of them is a tile with margins.
class RunWriter {
 public:
  explicit RunWriter(const BacklogGraph& graph) : coding_(graph.coding()), run_(coding_) {
    coding_.margins = std::bind_front(&BacklogGraph::margins, graph);
  }

  bool write(const Tile& tile, LaneList lanes, PackedList<char>& lines) {
    if (dynamic_cast<DecodedTiles*>(tile.decoder) == nullptr) return false;
    const auto widening = [&](Lane lane) {
      std::size_t row = 0;
      while (row < tile.depth() && tile.tails->get(row, tile.first + lane) == 0) ++row;
      return row;
    };
    for (; !lanes.empty(); lanes = lanes.subspan(in_run_.size())) {
      const Lane first = lanes[0];
      in_run_.assign(lanes.begin(), std::ranges::upper_bound(lanes, widening(first), {}, widening));
      for (Lane& lane : in_run_) lane -= first;
      run_.open({.size = in_run_.back() + std::size_t{1},
                 .head = tile.head,
                 .tails = tile.tails,
                 .first = tile.first + first});
      text_.write(run_, in_run_, lines);
    }
    return true;
  }

 private:
  Coding coding_;
  TileReader run_;
  TileText text_ = spelled_form({}, {}).tile_text();
  std::vector<Lane> in_run_;
};

}  // namespace

// The general table would add up each state's edges afresh, which takes n times as long.
Order lex_order(const BacklogGraph& graph, const Lazy<Completions>& completions) {
  const auto rank = [=](ObjectView degrees) {
    const Completions& paths = *completions;
    Object code;
    graph.encode(degrees, code);
    BigInt passed = 0;
    BacklogGraph::State state = graph.start();
    for (const Symbol symbol : code) {
      auto edge = graph.edge(state, 0);
      for (std::size_t i = 1; edge.symbol != symbol; edge = graph.edge(state, i++)) {
        passed += paths[edge.target.remaining][edge.target.backlog];
      }
      state = edge.target;
    }
    return passed;
  };
  const auto unrank = [=](BigInt left) {
    const Completions& paths = *completions;
    Object code;
    for (BacklogGraph::State state = graph.start(); state.remaining > 0;) {
      const std::vector<BigInt>& row = paths[state.remaining - 1];
      auto edge = graph.edge(state, 0);
      for (std::size_t i = 1; left >= row[edge.target.backlog]; edge = graph.edge(state, i++)) {
        left -= row[edge.target.backlog];
      }
      code.push_back(edge.symbol);
      state = edge.target;
    }
    Object degrees;
    graph.decode(code, degrees);
    return degrees;
  };
  Order order =
      graph_order({.name = "lex", .definition = "Lexicographic.", .rank = rank, .unrank = unrank},
                  graph, graph.coding());
  if (order.tiles) {
    order.tiles = [tiles = order.tiles] { return std::make_unique<DecodedTiles>(tiles()); };
  }
  return order;
}

LineWriter lex_line_writer(const BacklogGraph& graph) {
  return [runs = std::make_shared<RunWriter>(graph)](TileReader& reader, LaneList lanes,
                                                     PackedList<char>& lines) {
    return runs->write(reader.tile(), lanes, lines);
  };
}

}  // namespace rankwise::detail::plane_trees::schroder
