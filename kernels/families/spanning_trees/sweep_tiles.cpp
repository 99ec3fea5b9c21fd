// A head has two parts. The stem chooses among the edges that are too early for any table, and the
// successor advances it. Then comes a path through the states of the last edges (sweep_tails.hpp),
// up to the first symbol after which the tails have a table.

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "kernels/families/spanning_trees/sweep_successor.hpp"
#include "kernels/families/spanning_trees/sweep_tails.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// In a small graph, what each symbol of a code adds to each word of an EdgeBits.
class SymbolWords {
 public:
  static constexpr std::size_t kMostEdges = 512;

  explicit SymbolWords(const Sweep& sweep)
      : symbols_(sweep.symbols()),
        words_(EdgeBits(sweep.graph->edges.size()).words().size() * symbols_) {
    for (std::size_t position = 0; position < sweep.edges.size(); ++position) {
      const std::size_t edge = sweep.in_graph[position];
      Choices& choices = words_[edge / 64 * symbols_ + position / kDigitsPerSymbol];
      for (std::uint64_t symbol = 0; symbol < choices.size(); ++symbol) {
        choices[symbol] |= (symbol >> position % kDigitsPerSymbol & 1) << edge % 64;
      }
    }
  }

  // The tree of a head's edges, and those of one lane of the last `depth` symbols.
  void write(const EdgeBits& head, Rows<std::uint8_t> rows, std::size_t depth, std::size_t lane,
             Symbol* tree) const {
    const Choices* end = words_.data();
    Symbol first = 1;
    for (std::uint64_t word : head.words()) {
      end += symbols_;
      for (std::size_t row = 0; row < depth; ++row) word |= (end - depth)[row][rows[row][lane]];
      for (; word != 0; word &= word - 1) *tree++ = first + std::countr_zero(word);
      first += 64;
    }
  }

 private:
  using Choices = std::array<std::uint64_t, kLargestSymbol + 1>;

  std::size_t symbols_;
  std::vector<Choices> words_;
};

class SweepTiles final : public TileStream, TileDecoder {
  using State = SweepTails::State;

 public:
  SweepTiles(std::shared_ptr<const Sweep> sweep, std::function<Object(const BigInt&)> code_at,
             CacheId id)
      : sweep_(std::move(sweep)), code_at_(std::move(code_at)), tails_(*sweep_, id) {}

  void seek(const BigInt& position) override {
    const Object code = code_at_(position);
    stem_.emplace(sweep_, code, tails_.first_position());
    stem_->write_code(code_);
    start_path();
    descend([&](const State& state) { return digit_at(code, state.position); });
    for (State* state = path_.back(); state->position < sweep_->edges.size();) {
      const bool digit = digit_at(code, state->position);
      State* const without = tails_.after(*state, false);
      if (digit && without != nullptr) lane_ += tails_.lanes(*without);
      state = tails_.after(*state, digit);
    }
  }

  Tile next(std::size_t most) override {
    if (!path_.empty() && lane_ == path_.back()->lanes) advance();
    if (path_.empty()) return {};
    const TailTable& table = tails_.table(*path_.back());
    const std::size_t size = std::min({most, kTileLanes, path_.back()->lanes - lane_});
    lane_ += size;
    return {.size = size, .head = head(), .tails = &table, .first = lane_ - size, .decoder = this};
  }

  ObjectView object(std::size_t table_lane) override {
    const ObjectView symbols = head();
    if (!std::exchange(head_is_read_, true)) sweep_->read_head(symbols, head_edges_);
    const Rows<std::uint8_t> rows = path_.back()->table->rows<std::uint8_t>();
    if (sweep_->graph->edges.size() <= SymbolWords::kMostEdges) {
      if (!words_) words_.emplace(*sweep_);
      tree_.resize(sweep_->graph->vertices - 1);
      words_->write(head_edges_, rows, code_.size() - symbols.size(), table_lane, tree_.data());
      return tree_;
    }
    edges_ = head_edges_;
    for (std::size_t index = symbols.size(); index < code_.size(); ++index) {
      sweep_->read_symbol(index, rows[index - symbols.size()][table_lane], edges_);
    }
    edges_.write(tree_);
    return tree_;
  }

 private:
  ObjectView head() const {
    return ObjectView(code_).first(path_.back()->position / kDigitsPerSymbol);
  }

  void start_path() {
    tails_.forget_if_full();
    path_ = {&tails_.start([&](Symbol vertex) { return stem_->root(vertex); })};
  }

  void push(bool digit) {
    if (digit) flip_digit(code_, path_.back()->position);
    path_.push_back(tails_.after(*path_.back(), digit));
  }

  template <class Digit>
  void descend(Digit digit_of) {
    while (!tails_.earns_table(*path_.back())) {
      push(digit_of(*path_.back()));
    }
    lane_ = 0;
    head_is_read_ = false;
  }

  // Turns the path's last 0 that can be 1 into 1.
  bool advance_path() {
    for (path_.pop_back(); !path_.empty(); path_.pop_back()) {
      State& state = *path_.back();
      if (digit_at(code_, state.position)) {
        flip_digit(code_, state.position);
      } else if (tails_.after(state, true) != nullptr) {
        push(true);
        return true;
      }
    }
    return false;
  }

  void advance() {
    if (!advance_path()) {
      if (!stem_->next()) return;
      stem_->write_code(code_);
      start_path();
    } else if (const std::size_t end = path_.back()->position; tails_.forget_if_full()) {
      start_path();
      for (std::size_t position = tails_.first_position(); position < end; ++position) {
        path_.push_back(tails_.after(*path_.back(), digit_at(code_, position)));
      }
    }
    descend([&](State& state) { return tails_.after(state, false) == nullptr; });
  }

  std::shared_ptr<const Sweep> sweep_;
  std::function<Object(const BigInt&)> code_at_;
  SweepTails tails_;

  std::optional<SweepSuccessor<PlainStorage>> stem_;
  std::vector<State*> path_;
  Object code_;  // the head, and then zeros
  std::size_t lane_ = 0;

  bool head_is_read_ = false;
  EdgeBits head_edges_;
  EdgeBits edges_;
  std::optional<SymbolWords> words_;
  Object tree_;
};

}  // namespace

std::unique_ptr<TileStream> sweep_tiles(std::shared_ptr<const Sweep> sweep,
                                        std::function<Object(const BigInt&)> code_at, CacheId id) {
  return std::make_unique<SweepTiles>(std::move(sweep), std::move(code_at), id);
}

}  // namespace rankwise::detail::spanning_trees
