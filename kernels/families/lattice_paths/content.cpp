#include "kernels/families/lattice_paths/content.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/families/permutations/arrangements.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

// The forests that finish a word number trees / nodes times a multinomial (Raney). So those that go
// on with the degree d are count(d) * (trees + d - 1) shares out of (nodes - 1) * trees.
//
// Two binary trees have the degrees 0, 0, 0, 2, 2. After the root, four nodes are left in two
// trees. A 0 then has 3 * 1 shares of 6, and a 2 has 1 * 3, so one tree goes each way.
class Completions {
 public:
  explicit Completions(const Multiset& degrees, BigInt all)
      : rest_(degrees), nodes_(rest_.size()), trees_(nodes_ - rest_.sum()), all_(std::move(all)) {}

  // The last node is a leaf, with no choice.
  bool has_choice() const { return nodes_ > 1; }

  std::size_t kind_at(const BigInt& rank) const {
    std::uint64_t share = BigInt(rank * all_shares() / all_).get_ui();
    std::size_t kind = 0;
    while (share >= shares(kind)) share -= shares(kind++);
    return kind;
  }

  // Returns the number of completions that go on with a smaller degree.
  BigInt take(std::size_t kind) {
    std::uint64_t smaller = 0;
    for (std::size_t other = 0; other < kind; ++other) smaller += shares(other);
    BigInt passed = all_;
    scale_exactly(passed, smaller, all_shares());
    scale_exactly(all_, shares(kind), all_shares());
    trees_ += rest_.symbols[kind] - 1;
    --rest_.counts[kind];
    --nodes_;
    return passed;
  }

 private:
  std::uint64_t shares(std::size_t kind) const {
    return rest_.counts[kind] * (trees_ + rest_.symbols[kind] - 1);
  }
  std::uint64_t all_shares() const { return (nodes_ - 1) * trees_; }

  Multiset rest_;
  std::int64_t nodes_;
  std::int64_t trees_;
  BigInt all_;
};

// Raises the symbol before the non-increasing suffix, as for any multiset, and then makes the
// suffix as low as can be: a 0 wherever the level allows one, and else its smallest other symbol.
template <class Storage>
class LexSuccessor {
 public:
  // Symbols from `end` on stay as they are.
  LexSuccessor(const Object& word, std::ptrdiff_t end)
      : word_(word.begin(), word.end()), end_(end) {}

  bool next() {
    Symbol level = 0;  // before the suffix
    Symbol raised = 0;
    std::ptrdiff_t zeros = 0;
    std::ptrdiff_t at = end_ - 1;
    for (Symbol following = 0;; following = raised, --at) {
      if (at < 0) return false;
      raised = word_[at];
      if (raised < following) break;
      level += 1 - raised;
      zeros += raised == 0 ? 1 : 0;
    }

    std::ptrdiff_t from = end_ - 1 - zeros;
    Symbol larger = word_[from];
    while (larger <= raised) larger = word_[--from];
    word_[at] = larger;
    word_[from] = raised;
    lower(at + 1, level + larger - raised, zeros + (raised == 0 ? 1 : 0));
    return true;
  }

  ObjectView object() const { return {word_.data(), word_.size()}; }

 private:
  void lower(std::ptrdiff_t start, Symbol level, std::ptrdiff_t zeros) {
    for (std::ptrdiff_t i = start, j = end_ - 1; i < j; ++i, --j) swap_entries(word_, i, j);
    // The zeros now come first. Each other symbol moves left to where the path needs it.
    for (std::ptrdiff_t from = start + zeros, to = start + level; to < from && from < end_;
         ++from) {
      const Symbol symbol = word_[from];
      word_[from] = 0;
      word_[to] = symbol;
      to += symbol;
    }
  }

  ArrayIn<Storage, Symbol> word_;
  std::ptrdiff_t end_;
};

constexpr std::string_view kRankingWork = "ranking the words of a content";

}  // namespace

ContentWords::ContentWords(Multiset content, Ending ending)
    : content_(std::move(content)), degrees_(content_) {
  if (ending == Ending::path) degrees_.add(0);
  length_ = static_cast<Symbol>(content_.size());
  nodes_ = static_cast<Symbol>(degrees_.size());
  roots_ = static_cast<Symbol>(nodes_ - degrees_.sum());
  RANKWISE_ASSERT(roots_ > 0 || nodes_ == 0);
}

bool ContentWords::allows(const State& state, std::size_t kind) const {
  if (kind > 0) return state.counts[kind] > 0;
  return state.trees > 1 || (state.remaining == 1 && nodes_ == length_);
}

std::size_t ContentWords::degree(const State& state) const {
  std::size_t degree = 0;
  for (std::size_t kind = 0; kind < degrees_.kinds(); ++kind) degree += allows(state, kind) ? 1 : 0;
  return degree;
}

Edge<ContentWords::State> ContentWords::edge(const State& state, std::size_t index) const {
  std::size_t kind = 0;
  while (!allows(state, kind) || index-- > 0) ++kind;
  const Symbol symbol = degrees_.symbols[kind];
  Edge<State> edge{symbol, {state.remaining - 1, state.trees + symbol - 1, state.counts}};
  --edge.target.counts[kind];
  return edge;
}

BigInt ContentWords::count() const {
  BigInt count = multinomial(degrees_);
  if (nodes_ > 0) scale_exactly(count, roots_, nodes_);
  return count;
}

Objection ContentWords::objection(ObjectView word) const {
  if (Objection why = content_.mismatch(word)) return why;
  std::int64_t trees = roots_;
  for (Symbol at = 0; at + 1 < nodes_; ++at) {
    trees += word[at] - 1;
    if (trees > 0) continue;
    return nodes_ == length_ ? fmt::format("its last tree ends early, at position {}", at + 1)
                             : fmt::format("it falls below level 0 at position {}", at + 1);
  }
  return std::nullopt;
}

BigInt ContentWords::rank(ObjectView word) const {
  require_size(length_, kLargestRanked, kRankingWork);
  Completions completions(degrees_, count());
  BigInt rank = 0;
  for (std::size_t at = 0; completions.has_choice(); ++at) {
    rank += completions.take(degrees_.kind_of(word[at]));
  }
  return rank;
}

Object ContentWords::unrank(BigInt rank) const {
  require_size(length_, kLargestRanked, kRankingWork);
  Completions completions(degrees_, count());
  Object word(length_);
  for (std::size_t at = 0; completions.has_choice(); ++at) {
    const std::size_t kind = completions.kind_at(rank);
    word[at] = degrees_.symbols[kind];
    rank -= completions.take(kind);
  }
  RANKWISE_ASSERT(rank == 0);
  return word;
}

// Of the rotations of any arrangement, exactly `roots` are forests. They start where the path first
// reaches each of its `roots` lowest levels.
void ContentWords::sample(Random& random, Object& word) const {
  word = degrees_.ascending();
  if (word.empty()) return;
  random.shuffle(word);
  std::int64_t level = 0;
  std::int64_t lowest = 0;
  for (const Symbol symbol : word) lowest = std::min(lowest, level += symbol - 1);
  const std::int64_t target = lowest + static_cast<std::int64_t>(random.below(roots_));
  auto start = word.begin();
  for (level = 0; level != target; ++start) level += *start - 1;
  std::rotate(word.begin(), start, word.end());
  word.resize(length_);
}

Order ContentWords::lex_order() const {
  Order lex =
      graph_order({.name = "lex",
                   .definition = "Lexicographic.",
                   .rank = std::bind_front(&ContentWords::rank, *this),
                   .unrank = std::bind_front(&ContentWords::unrank, *this),
                   .steps = stepping([words = *this]<class Storage>(Storage, const BigInt& start) {
                     return LexSuccessor<Storage>(words.unrank(start), words.nodes_ - 1);
                   })},
                  *this,
                  {.length = static_cast<std::size_t>(start().remaining),
                   .largest = static_cast<Symbol>(content_.range().most)});
  permutations::Arrangements{.content = content_, .trees = roots_}.give_tree_to(lex);
  return lex;
}

Family ContentWords::family(std::string form_name, std::string form_definition) const {
  return {.count = std::bind_front(&ContentWords::count, *this),
          .objection = std::bind_front(&ContentWords::objection, *this),
          .length = {length_, length_},
          .numbers = content_.range(),
          .coding = {.length = static_cast<std::size_t>(length_),
                     .largest = static_cast<Symbol>(content_.range().most)},
          .orders = {lex_order()},
          .forms = {spelled_form(std::move(form_name), std::move(form_definition))},
          .statistics = {},
          .sample = std::bind_front(&ContentWords::sample, *this)};
}

}  // namespace rankwise::detail::lattice_paths
