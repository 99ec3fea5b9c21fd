// Lexicographic order, of permutations and of the arrangements of a multiset.

#include <algorithm>
#include <tuple>

#include "kernels/families/permutations/arrangements.hpp"
#include "kernels/families/permutations/descent.hpp"
#include "kernels/families/permutations/lehmer.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::permutations {
namespace {

// A rank takes a few passes over a number of up to n log n bits for each symbol.
constexpr std::int64_t kLongestRankedMultiset = 100'000;

// Places symbols from the left. Each of those that remain begins an equal share of the words.
class LexDescent {
 public:
  explicit LexDescent(const Multiset& content) : word_(content.ascending()) {
    require_size(content.size(), kLongestRankedMultiset, "ranking a multiset");
    count_ = multinomial(content);
  }

  const BigInt& count() const { return count_; }
  const Object& object() const { return word_; }

  BigInt toward(ObjectView word) { return place(word[placed_]); }
  BigInt toward(const BigInt& rank) {
    const BigInt share = rank * (word_.size() - placed_) / count_;
    return place(word_[placed_ + share.get_ui()]);
  }

 private:
  BigInt place(Symbol symbol) {
    const std::span<Symbol> rest = std::span(word_).subspan(placed_++);
    const auto copies = std::ranges::equal_range(rest, symbol);
    BigInt passed = count_;
    scale_exactly(passed, copies.begin() - rest.begin(), rest.size());
    scale_exactly(count_, copies.size(), rest.size());
    std::rotate(rest.begin(), copies.begin(), copies.begin() + 1);
    return passed;
  }

  Object word_;  // ascending after the placed symbols
  std::size_t placed_ = 0;
  BigInt count_;
};

// Knuth's Algorithm L: the entry before the falling suffix trades places with the next larger one
// in that suffix, which is then reversed.
template <class Storage>
class LexSuccessor {
 public:
  explicit LexSuccessor(const Object& permutation)
      : entries_(permutation.begin(), permutation.end()), last_(std::ssize(permutation) - 1) {}

  bool next() {
    std::ptrdiff_t ascent = last_ - 1;
    while (ascent >= 0 && entries_[ascent] >= entries_[ascent + 1]) --ascent;
    if (ascent < 0) return false;
    const Symbol outgoing = entries_[ascent];
    std::ptrdiff_t larger = last_;
    while (entries_[larger] <= outgoing) --larger;
    swap_entries(entries_, ascent, larger);
    for (std::ptrdiff_t left = ascent + 1, right = last_; left < right; ++left, --right) {
      swap_entries(entries_, left, right);
    }
    return true;
  }

  ObjectView object() const { return {entries_.data(), entries_.size()}; }

 private:
  ArrayIn<Storage, Symbol> entries_;
  std::ptrdiff_t last_;
};

// Every arrangement of these ascending symbols, in order.
TailTable table_of(Object symbols) {
  ObjectList tails;
  for (bool more = true; more; more = std::next_permutation(symbols.begin(), symbols.end())) {
    tails.push_back(symbols);
  }
  TailTable table(tails.size(), symbols.size(), static_cast<Symbol>(symbols.size()));
  table.assign(tails);
  return table;
}

// The tail is the longest suffix whose arrangements fit a tile. Its pattern of repeats chooses the
// table, so permutations need only one, of 7 rows. The suffixes 2 2 5 and 3 3 4 both have the
// pattern 0 0 1, and read its table through the alphabets 2 5 and 3 4.
class LexTiles final : public TileStream {
 public:
  LexTiles(decltype(Order::unrank) unrank, bool repeats, CacheId id)
      : unrank_(std::move(unrank)), repeats_(repeats), cache_(id) {}

  void seek(const BigInt& position) override {
    std::ignore = cache_.renew_if_full();  // the table is chosen anew
    lowest_ = unrank_(position);
    depth_ = fitting_depth();
    lane_ = rank_by_descent(LexDescent(Multiset::of(tail())), tail()).get_ui();
    std::ranges::sort(tail());
    choose_table();
    ended_ = false;
  }

  Tile next(std::size_t most) override {
    if (!ended_ && lane_ == table_->size()) advance();
    if (ended_) return {};
    const std::size_t size = std::min(most, table_->size() - lane_);
    lane_ += size;
    return {.size = size,
            .head = ObjectView(lowest_).first(lowest_.size() - depth_),
            .tails = table_,
            .first = lane_ - size,
            .alphabet = repeats_ ? ObjectView(alphabet_) : tail()};
  }

 private:
  std::span<Symbol> tail() { return std::span(lowest_).last(depth_); }

  std::size_t fitting_depth() const {
    const std::size_t deepest = std::min(lowest_.size(), kDeepestTail);
    std::uint32_t arrangements = 1;
    for (std::uint32_t depth = 1; depth <= deepest; ++depth) {
      const ObjectView suffix = ObjectView(lowest_).last(depth);
      const auto copies = static_cast<std::uint32_t>(std::ranges::count(suffix, suffix.front()));
      arrangements = arrangements * depth / copies;
      if (arrangements > kTileLanes) return depth - 1;
    }
    return deepest;
  }

  void advance() {
    std::ranges::reverse(tail());
    ended_ = !std::next_permutation(lowest_.begin(), lowest_.end());
    lane_ = 0;
    if (ended_ || !(cache_.renew_if_full() || repeats_)) return;
    depth_ = fitting_depth();
    choose_table();
  }

  void choose_table() {
    alphabet_.clear();
    pattern_.clear();
    for (const Symbol symbol : tail()) {
      if (alphabet_.empty() || alphabet_.back() != symbol) alphabet_.push_back(symbol);
      pattern_.push_back(static_cast<Symbol>(alphabet_.size() - 1));
    }
    table_ = &cache_.get(pattern_, [this] { return table_of(pattern_); });
  }

  decltype(Order::unrank) unrank_;
  bool repeats_;
  CacheHandle cache_;

  Object lowest_;  // the first word with the current head
  std::size_t depth_ = 0;
  Object alphabet_;
  Object pattern_;
  const TailTable* table_ = nullptr;
  std::size_t lane_ = 0;
  bool ended_ = true;
};

Order ranked_by(decltype(Order::rank) rank, const decltype(Order::unrank)& unrank, bool repeats) {
  return {.name = "lex",
          .definition = "Lexicographic (Knuth's Algorithm L).",
          .rank = std::move(rank),
          .unrank = unrank,
          .steps = stepping([unrank]<class Storage>(Storage, const BigInt& start) {
            return LexSuccessor<Storage>(unrank(start));
          }),
          .tiles = [=, id = CacheId()] { return std::make_unique<LexTiles>(unrank, repeats, id); }};
}

}  // namespace

Order lex_order(Symbol n) {
  const Radices radices = Radices::falling(n);
  Order lex = ranked_by(
      [=](ObjectView permutation) {
        return from_factorial_digits(lehmer_code(permutation), radices);
      },
      [=](const BigInt& rank) { return from_lehmer_code(factorial_digits(n, rank, radices)); },
      false);
  lex.prefixes = lex_prefixes(lex, n);
  return lex;
}

Order lex_order(const Multiset& content) {
  const DescentRanks<LexDescent> ranks([content] { return LexDescent(content); });
  Order lex = ranked_by(ranks, ranks, true);
  Arrangements{content}.give_tree_to(lex);
  return lex;
}

}  // namespace rankwise::detail::permutations
