// Forward checking: a vertex's color is struck from its uncolored neighbours, and so is the last
// color that any of them has left.
//
// A vertex left with no color ends the branch at once. With two colors, the first vertex of an odd
// cycle forces each of the others in turn, and the search fails without placing a second.

#include <bit>

#include "kernels/base/error.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"

namespace rankwise::detail::graph_searches {
namespace {

constexpr std::int64_t kMostSearchedColors = 1'000'000;
constexpr std::int64_t kMostColorBits = std::int64_t{1} << 31;

template <class Storage>
class ColoringTree final : public backtrack::SearchTree {
 public:
  ColoringTree(const ExitLists& lists, Symbol colors, bool possible)
      : colors_(colors),
        words_((colors + 63) / 64),
        possible_(possible),
        first_(lists.first),
        exits_(lists.exits),
        left_(lists.first.size() - 1, colors),
        allowed_(left_.size() * words_, ~std::uint64_t{0}),
        struck_(lists.exits.size()),
        marks_(left_.size()) {
    for (std::size_t vertex = 1; vertex <= left_.size() && colors % 64 != 0; ++vertex) {
      allowed_[vertex * words_ - 1] = bit(colors) - 1;
    }
  }

  // Objects number the colors from 1, so the bits from `after` on are those above it.
  Symbol candidate(ObjectView prefix, Symbol after) override {
    if (!possible_) return kNoCandidate;
    return 1 + first_allowed(prefix.size(), std::max(after, 0));
  }

  bool place(ObjectView prefix, Symbol symbol) override {
    const auto vertex = static_cast<Symbol>(prefix.size());
    std::size_t seen = strikes_;
    marks_[vertex] = seen;
    if (left_[vertex] == 1) return true;  // its neighbours know already
    bool alive = strike_around(vertex, symbol - 1, vertex);
    for (; alive && seen < strikes_; ++seen) {
      const Strike strike = struck_[seen];
      if (strike.leaves_one) {
        alive = strike_around(strike.vertex, first_allowed(strike.vertex, 0), vertex);
      }
    }
    if (!alive) retract(prefix, symbol);
    return alive;
  }

  void retract(ObjectView prefix, Symbol) override {
    for (const std::size_t mark = marks_[prefix.size()]; strikes_ > mark;) {
      const Strike strike = struck_[--strikes_];
      allowed_[word_of(strike.vertex, strike.color)] ^= bit(strike.color);
      ++left_[strike.vertex];
    }
  }

  // The colors that the uncolored vertices have left are all that a prefix means to them.
  std::uint64_t* write_key(ObjectView prefix, std::uint64_t* key) const {
    const std::uint64_t* word = allowed_.data() + prefix.size() * words_;
    const std::uint64_t* const end = allowed_.data() + allowed_.size();
    const std::size_t bits = std::min<std::size_t>(colors_, 64);
    while (word != end) {
      std::uint64_t packed = 0;
      for (std::size_t shift = 0; shift + bits <= 64 && word != end; shift += bits) {
        packed |= *word++ << shift;
      }
      *key++ = packed;
    }
    return key;
  }

 private:
  struct Strike {
    Symbol vertex;
    Symbol color;
    bool leaves_one;
  };

  static std::uint64_t bit(std::uint32_t color) { return std::uint64_t{1} << color % 64; }
  std::size_t word_of(std::size_t vertex, std::uint32_t color) const {
    return vertex * words_ + color / 64;
  }

  // One below kNoCandidate if there is none.
  Symbol first_allowed(std::size_t vertex, std::uint32_t from) const {
    for (; from / 64 < words_; from = (from | 63) + 1) {
      const std::uint64_t bits = allowed_[word_of(vertex, from)] >> from % 64;
      if (bits != 0) return static_cast<Symbol>(from) + std::countr_zero(bits);
    }
    return kNoCandidate - 1;
  }

  bool strike_around(Symbol vertex, Symbol color, Symbol last_colored) {
    const Symbol begin = first_[vertex];
    for (Symbol i = first_[vertex + 1]; i-- > begin;) {
      const Exit exit = exits_[i];
      if (exit.to <= last_colored) break;
      const std::size_t word = word_of(exit.to, color);
      const std::uint64_t bits = allowed_[word];
      if ((bits & bit(color)) == 0) continue;
      allowed_[word] = bits ^ bit(color);
      const Symbol left = --left_[exit.to];
      struck_[strikes_++] = Strike{exit.to, color, left == 1};
      if (left == 0) return false;
    }
    return true;
  }

  std::size_t colors_;
  std::size_t words_;
  bool possible_;
  ArrayIn<Storage, Symbol> first_;
  ArrayIn<Storage, Exit> exits_;
  ArrayIn<Storage, Symbol> left_;  // how many colors each vertex is allowed
  ArrayIn<Storage, std::uint64_t> allowed_;
  ArrayIn<Storage, Strike> struck_;  // each vertex strikes once, so there is room
  ArrayIn<Storage, std::size_t> marks_;
  std::size_t strikes_ = 0;
};

}  // namespace

backtrack::Searched coloring_search(const SharedGraph& graph, Symbol colors) {
  const Lazy<ExitLists> lists([graph] { return ExitLists(underlying_graph(*graph)); });
  const auto make_tree = [=]<class Storage>(Storage) {
    if (colors > kMostSearchedColors || std::int64_t{colors} * graph->vertices > kMostColorBits) {
      refuse("a search for colorings is limited to {} colors, and to 2^31 colors times vertices",
             kMostSearchedColors);
    }
    const bool possible = std::ranges::none_of(
        graph->edges, [&](Graph::Edge edge) { return edge.from == edge.to || colors == 1; });
    return ColoringTree<Storage>(*lists, colors, possible);
  };
  const auto make_keyed_tree = [make_tree] {
    auto tree = std::make_unique<ColoringTree<PlainStorage>>(make_tree(PlainStorage{}));
    const auto write_key = [&colored = *tree](ObjectView prefix, const backtrack::SymbolSet&,
                                              std::uint64_t* key) {
      return colored.write_key(prefix, key);
    };
    return backtrack::KeyedTree{std::move(tree), write_key};
  };
  const Symbol n = graph->vertices;
  const std::uint64_t step_cost = 1 + graph->edges.size() / (4 * std::max(n, 1));
  return with_memo(backtrack::searched(make_tree, n, colors, step_cost), make_keyed_tree, n,
                   colors);
}

}  // namespace rankwise::detail::graph_searches
