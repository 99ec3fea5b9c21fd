// Cool-lex order of the Łukasiewicz words of a content (Lapey and Williams). Let the non-increasing
// prefix end with a, and let b and c follow it. A step moves c to the front, or to second place if
// it is 0. But b moves instead if there is no c, if a < c, or if c is 0 and the prefix ends at
// level 0.
//
// For the content 0, 0, 2, 2, 1: 20210, 22010, 20201, 22001, 12200, 21200, 20120, 12020, 21020,
// 22100.

#include <algorithm>

#include "kernels/base/assertion.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/families/lattice_paths/scut_ranks.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

// The arrangements of each part of a content that never fall below level 0. With a symbol above 2
// they have no product formula, and need a table. Level steps fit anywhere, so it leaves them out.
class PrefixCounts {
 public:
  explicit PrefixCounts(const Multiset& content) {
    if (content.range().most <= 2) return;
    const std::size_t limbs = mpz_size(multinomial(content).get_mpz_t());
    const std::size_t most_parts = kMostBytes / (kBytesPerPart + limbs * sizeof(mp_limb_t));
    std::size_t parts = 1;
    for (std::size_t kind = 0; kind < content.kinds(); ++kind) {
      if (content.symbols[kind] == 1) continue;
      digits_.push_back({kind, content.symbols[kind] - 1, content.counts[kind] + 1U, parts});
      parts *= digits_.back().radix;
      if (parts > most_parts) {
        refuse(
            "the table that ranks this content in cool-lex order would pass its limit of {} MB; "
            "use --order lex, or fewer symbols",
            kMostBytes >> 20);
      }
    }
    table_.resize(parts);
    table_[0] = 1;
    for (std::size_t part = 1; part < parts; ++part) fill(part);
  }

  BigInt of(const Remainder& rest) const {
    const Multiset& content = rest.content();
    if (content.sum() < rest.size()) return 0;
    if (table_.empty()) {
      const std::uint64_t ups = content.count_of(2);
      BigInt words = rest.arrangements();
      scale_exactly(words, ups - content.count_of(0) + 1, ups + 1);
      return words;
    }
    std::size_t part = 0;
    for (const Digit& digit : digits_) part += content.counts[digit.kind] * digit.stride;
    return table_[part] * binomial(rest.size(), content.count_of(1));
  }

 private:
  static constexpr std::size_t kMostBytes = std::size_t{1} << 30;
  static constexpr std::size_t kBytesPerPart = sizeof(BigInt) + 32;

  // A part's index has a digit for each kind: how many of it the part holds.
  struct Digit {
    std::size_t kind;
    std::int64_t rise;
    std::size_t radix;
    std::size_t stride;
    std::int64_t in(std::size_t part) const {
      return static_cast<std::int64_t>(part / stride % radix);
    }
  };

  void fill(std::size_t part) {
    std::int64_t level = 0;
    for (const Digit& digit : digits_) level += digit.rise * digit.in(part);
    if (level < 0) return;
    for (const Digit& last : digits_) {
      if (last.in(part) > 0) table_[part] += table_[part - last.stride];
    }
  }

  std::vector<Digit> digits_;
  std::vector<BigInt> table_;
};

// The word is a linked list, so a shift changes three links. A stack holds its increases, the first
// on top. A shift alters only those within its reach, and no level beyond it.
template <class Storage>
class LinkedSuccessor {
 public:
  explicit LinkedSuccessor(const Object& word)
      : symbol_(word.begin(), word.end()),
        link_(word.size()),
        increase_node_(word.size()),
        increase_level_(word.size()),
        word_(word.size()) {
    Symbol following = kEnd;
    Symbol level = 0;
    for (auto node = static_cast<Symbol>(word.size()); node-- > 0; following = node) {
      link_[node] = following;
      if (following != kEnd && word[node] < word[following]) push(node, level);
      level -= word[node] - 1;
    }
    if (!word.empty()) head_symbol_ = word[0];
  }

  bool next() {
    if (increases_ == 0) return false;
    const Symbol a_node = increase_node_[--increases_];
    const Symbol level = increase_level_[increases_];
    const Symbol b_node = link_[a_node];
    const Symbol c_node = link_[b_node];
    const Symbol b = symbol_[b_node];
    if (c_node == kEnd) {
      link_[a_node] = kEnd;
      put_first(b_node, b);
      return true;
    }
    const Symbol a = symbol_[a_node];
    const Symbol c = symbol_[c_node];
    if (a < c || (c == 0 && level == 0)) {
      link_[a_node] = c_node;
      if (b < c) --increases_;
      if (a < c) push(a_node, level + b - 1);
      put_first(b_node, b);
      return true;
    }

    close_gap(b_node, b, c_node, c);
    if (c > 0 || a_node != head_) push(a_node, level + c - 1);
    if (c > 0) {
      put_first(c_node, c);
    } else {
      put_zero_second(c_node);
    }
    return true;
  }

  ObjectView object() {
    Symbol node = head_;
    for (Symbol& symbol : word_) {
      symbol = symbol_.data()[node];
      node = link_.data()[node];
    }
    return word_;
  }

 private:
  static constexpr Symbol kEnd = -1;

  // The node's symbol is less than the next, and the path is at this level between them.
  void push(Symbol node, Symbol level) {
    increase_node_[increases_] = node;
    increase_level_[increases_++] = level;
  }

  // Unlinks c, which is less than b. An increase after c passes to b, or ends.
  void close_gap(Symbol b_node, Symbol b, Symbol c_node, Symbol c) {
    const Symbol d_node = link_[c_node];
    link_[b_node] = d_node;
    if (d_node == kEnd) return;
    const Symbol d = symbol_[d_node];
    if (b < d) {
      increase_node_[increases_ - 1] = b_node;
    } else if (c < d) {
      --increases_;
    }
  }

  void put_first(Symbol node, Symbol symbol) {
    link_[node] = head_;
    if (symbol < head_symbol_) push(node, symbol - 1);
    head_ = node;
    head_symbol_ = symbol;
  }

  void put_zero_second(Symbol node) {
    const Symbol third = link_[head_];
    link_[head_] = node;
    link_[node] = third;
    if (symbol_[third] > 0) push(node, head_symbol_ - 2);
  }

  ArrayIn<Storage, Symbol> symbol_;
  ArrayIn<Storage, Symbol> link_;
  ArrayIn<Storage, Symbol> increase_node_;
  ArrayIn<Storage, Symbol> increase_level_;
  std::size_t increases_ = 0;
  Symbol head_ = 0;
  Symbol head_symbol_ = 0;
  Object word_;
};

// The prefix of a Motzkin word is three runs, so a shift across it changes only their ends.
template <class Storage>
class ArraySuccessor {
 public:
  explicit ArraySuccessor(const Object& word) : word_(word.begin(), word.end()) {
    const ObjectView prefix(word.begin(), std::ranges::is_sorted_until(word, std::greater()));
    twos_ = std::ranges::count(prefix, 2);
    ones_ = std::ranges::count(prefix, 1);
    zeros_ = std::ranges::count(prefix, 0);
  }

  bool next() {
    const std::size_t end = twos_ + ones_ + zeros_;
    if (end == word_.size()) return false;
    const Symbol a = zeros_ > 0 ? 0 : 1;
    const Symbol b = word_[end];
    const Symbol c = end + 1 < word_.size() ? Symbol(word_[end + 1]) : kNone;
    const bool b_moves = a < c || (c == 0 && twos_ == zeros_);

    if (!b_moves) word_[end + 1] = b;
    if (zeros_ > 0) word_[end] = 0;
    if (ones_ > 0) word_[twos_ + ones_] = 1;
    if (twos_ > 0) word_[twos_] = 2;

    const Symbol moved = b_moves ? b : c;
    word_[moved == 0 ? 1 : 0] = moved;
    if (moved == 2) {
      ++twos_;
      // A 0 after b joins the prefix. It returns to level 0, so no other 0 follows it.
      zeros_ += c == 0 ? 1 : 0;
    } else if (moved == 1) {
      ones_ = twos_ > 0 ? 1 : ones_ + 1;
      twos_ = zeros_ = 0;
    } else {
      zeros_ = twos_ + ones_ > 1 ? 1 : zeros_ + 1;
      twos_ = 1;
      ones_ = 0;
    }
    return true;
  }

  ObjectView object() const { return {word_.data(), word_.size()}; }

 private:
  static constexpr Symbol kNone = 3;  // above every symbol

  ArrayIn<Storage, Symbol> word_;
  std::size_t twos_;
  std::size_t ones_;
  std::size_t zeros_;
};

// The non-increasing word with its last symbol moved to second place.
Object first_word(const Multiset& content) {
  Object word = content.ascending();
  std::ranges::reverse(word);
  if (word.size() > 2) std::rotate(word.begin() + 1, word.end() - 1, word.end());
  return word;
}

template <template <class> class Stepper>
Order cool_lex_order(const Multiset& content) {
  const Lazy<PrefixCounts> counts([content] { return PrefixCounts(content); });
  const auto prefixes = [counts](const Remainder& rest) { return counts->of(rest); };
  const auto unrank = [=](const BigInt& rank) {
    return rank == 0 ? first_word(content) : scut_unrank(content, rank, prefixes);
  };
  return {.name = "cool-lex",
          .definition =
              "Each step shifts one symbol to the first or second place (Lapey's rule 7.1); the "
              "list ends with the non-increasing word.",
          .rank = [=](ObjectView word) { return scut_rank(word, prefixes); },
          .unrank = unrank,
          .steps = stepping([=]<class Storage>(Storage, const BigInt& start) {
            return Stepper<Storage>(unrank(start));
          }),
          .loopless = true};
}

}  // namespace

Order linked_cool_lex_order(const Multiset& content) {
  return cool_lex_order<LinkedSuccessor>(content);
}

Order array_cool_lex_order(const Multiset& content) {
  RANKWISE_ASSERT(content.range().most <= 2);
  return cool_lex_order<ArraySuccessor>(content);
}

// Under a quarter of the words stay above level 0.
RunRule cool_lex_runs(const Multiset& content, double objects) {
  const std::vector<double> words = words_by_length(content.counts);
  const std::size_t width = widest_window(words.size() - 1, 8 * objects,
                                          [&](std::size_t length) { return words[length]; });
  return {.split = std::bind_front(split_for_shifts, width),
          .cursor_at = cursor_from_object<LinkedSuccessor<PlainStorage>>()};
}

}  // namespace rankwise::detail::lattice_paths
