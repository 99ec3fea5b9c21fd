// Lexicographic order with `)` before `(`, which is also that of the level sequences.

#include "kernels/base/assertion.hpp"
#include "kernels/families/dyck/dyck.hpp"
#include "kernels/families/dyck/words.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::dyck {
namespace {

// Each level is at most one above the last.
struct LevelGraph {
  struct State {
    Symbol remaining;
    Symbol last_level;
    auto operator<=>(const State&) const = default;
  };

  Symbol n;

  State start() const { return {n, -1}; }
  static std::size_t few_lanes() { return kTileLanes / 2; }
  static std::size_t degree(State state) { return state.last_level + 2; }
  static Edge<State> edge(State state, std::size_t index) {
    const auto level = static_cast<Symbol>(index);
    return {level, {state.remaining - 1, level}};
  }
};

// The ways to finish a word, kept up to date symbol by symbol. They are ballot numbers, whose
// ratios are small fractions, so no table is needed.
//
// With o parentheses left to open and c to close, the share that closes next is (c + 1) (c - o)
// over (c + o) (c - o + 1). After the first ( of three pairs, that is 4 in 10: two of the five
// words.
class Completions {
 public:
  explicit Completions(std::uint64_t n) : opens_(n), closes_(n) {
    require_size(static_cast<std::int64_t>(n), kLargestRanked, "ranking Dyck words");
    all_ = catalan(n);
    split();
  }

  const BigInt& if_closing() const { return closing_; }

  void take(Symbol symbol) {
    if (symbol == 1) {
      all_ -= closing_;
      --opens_;
    } else {
      all_.swap(closing_);
      --closes_;
    }
    split();
  }

 private:
  void split() {
    closing_ = closes_ > opens_ ? all_ : 0;
    if (closes_ > opens_) {
      scale_exactly(closing_, (closes_ + 1) * (closes_ - opens_),
                    (closes_ + opens_) * (closes_ - opens_ + 1));
    }
  }

  std::uint64_t opens_;
  std::uint64_t closes_;
  BigInt all_;
  BigInt closing_;
};

BigInt rank(ObjectView word) {
  BigInt rank = 0;
  Completions completions(word.size() / 2);
  for (const Symbol symbol : word) {
    if (symbol == 1) rank += completions.if_closing();
    completions.take(symbol);
  }
  return rank;
}

Object unrank(Symbol n, BigInt rank) {
  Completions completions(n);
  Object word(2 * static_cast<std::size_t>(n));
  for (Symbol& symbol : word) {
    symbol = rank >= completions.if_closing() ? 1 : 0;
    if (symbol == 1) rank -= completions.if_closing();
    completions.take(symbol);
  }
  RANKWISE_ASSERT(rank == 0);
  return word;
}

// Knuth's Algorithm P: the last `)(` becomes `(`, and what follows is made as flat as can be.
template <class Storage>
class LexSuccessor {
 public:
  explicit LexSuccessor(const Object& word)
      : word_(word.begin(), word.end()),
        size_(std::ssize(word)),
        last_open_(word.rend() - std::find(word.rbegin(), word.rend(), 1) - 1) {}

  bool next() {
    if (2 * (last_open_ + 1) == size_) return false;
    word_[last_open_] = 0;
    std::ptrdiff_t at = last_open_ - 1;
    last_open_ = at;
    for (std::ptrdiff_t flat = size_ - 2; word_[at] == 1; --at, flat -= 2) {
      word_[at] = 0;
      word_[flat] = 1;
      last_open_ = size_ - 2;
    }
    word_[at] = 1;
    return true;
  }

  ObjectView object() const { return {word_.data(), word_.size()}; }

 private:
  ArrayIn<Storage, Symbol> word_;
  std::ptrdiff_t size_;
  std::ptrdiff_t last_open_;
};

}  // namespace

Order lex_order(Symbol n) {
  return graph_order({.name = "lex",
                      .definition = "Lexicographic, with ) before ( (Knuth's Algorithm P).",
                      .rank = rank,
                      .unrank = std::bind_front(unrank, n),
                      .steps = stepping([n]<class Storage>(Storage, const BigInt& start) {
                        return LexSuccessor<Storage>(unrank(n, start));
                      })},
                     LevelGraph{n}, level_coding(n));
}

}  // namespace rankwise::detail::dyck
