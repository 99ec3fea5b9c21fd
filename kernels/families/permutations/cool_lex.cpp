// Cool-lex order of the arrangements of a multiset (Williams). Let the non-increasing prefix end
// with a, and let b and c follow it. A step moves c to the front, or b if there is no c or a < c.
//
// For 1, 1, 2, 2: 1221, 2121, 1212, 1122, 2112, 2211.

#include <algorithm>
#include <numeric>

#include <cmath>
#include <numbers>
#include "kernels/families/permutations/descent.hpp"
#include "kernels/families/permutations/permutations.hpp"

namespace rankwise::detail::permutations {
namespace {

// A rank takes up to n^2 / 2 passes over a number of up to n log n bits.
constexpr std::int64_t kLongestRanked = 10'000;
constexpr std::string_view kRankingWork = "ranking in cool-lex order";

// The order of lattice_paths/scut_ranks.hpp, which defines a scut, where every arrangement counts.
// The words whose scut is a symbol and then the t smallest number that symbol's copies times a
// weight that depends on t alone, so one pass weighs all scuts.
class ScutDescent {
 public:
  explicit ScutDescent(const Multiset& content) : word_(content.ascending()), left_(word_.size()) {
    require_size(content.size(), kLongestRanked, kRankingWork);
    std::ranges::reverse(word_);
    count_ = multinomial(content);
  }

  const BigInt& count() const { return count_; }
  const Object& object() const { return word_; }

  BigInt toward(ObjectView word) {
    std::size_t end = left_;
    while (end > 0 && word[end - 1] == word_[end - 1]) --end;
    return place_scut(
        [&](Symbol symbol, const BigInt&) { return end > 0 && symbol == word[end - 1]; },
        [&](std::size_t place, const BigInt&) { return place + 1 == end; });
  }

  BigInt toward(const BigInt& rank) {
    const BigInt scaled = rank * scale();
    return place_scut([&](Symbol, const BigInt& end) { return scaled < end; },
                      [&](std::size_t, const BigInt& first) { return first <= scaled; });
  }

 private:
  // Where a scut starts, and its weight.
  struct Scut {
    std::size_t place;
    BigInt weight;
  };

  // Weights are whole when multiplied by this: the copies of the largest symbol.
  std::size_t scale() const {
    const ObjectView rest = ObjectView(word_).first(left_);
    return std::ranges::equal_range(rest, rest.front(), std::greater()).size();
  }
  std::size_t copies_up_to(std::size_t place) const {
    const ObjectView rest = ObjectView(word_).first(place + 1);
    return std::ranges::equal_range(rest, rest.back(), std::greater()).size();
  }
  void lengthen(Scut& scut) const {
    scale_exactly(scut.weight, copies_up_to(scut.place), scut.place);
    --scut.place;
  }

  // The tests see, in scaled ranks, where the words of a first symbol end, and then where those of
  // each of its scuts begin, from the shortest.
  template <class IsSymbol, class IsPlace>
  BigInt place_scut(const IsSymbol& is_symbol, const IsPlace& is_place) {
    const std::size_t unit = scale();
    Scut scut{left_ - 1, count_};
    scale_exactly(scut.weight, unit, left_);

    Scut longest = scut;
    BigInt weights = 0;
    BigInt bound = 0;
    for (bool found = false; !found;) {
      if (longest.place < unit) return std::exchange(count_, 1) - 1;
      for (std::size_t i = copies_up_to(longest.place); i > 0; --i) {
        weights += longest.weight;
        lengthen(longest);
      }
      mpz_addmul_ui(bound.get_mpz_t(), weights.get_mpz_t(), copies_up_to(longest.place));
      found = is_symbol(word_[longest.place], bound);
    }

    for (const std::size_t copies = copies_up_to(longest.place);; lengthen(scut)) {
      count_ = scut.weight * copies;
      bound -= count_;
      if (is_place(scut.place, bound)) break;
    }
    std::rotate(&word_[longest.place], &word_[longest.place] + 1, &word_[scut.place] + 1);
    left_ = scut.place;
    count_ /= unit;
    return bound / unit;
  }

  Object word_;  // non-increasing in the `left_` places that are still open
  std::size_t left_;
  BigInt count_;
};

// The word is a linked list, so a shift changes two links.
template <class Storage>
class ShiftSuccessor {
 public:
  explicit ShiftSuccessor(const Object& word)
      : symbol_(word.begin(), word.end()), link_(word.size()), word_(word.size()) {
    std::iota(link_.data(), link_.data() + word.size(), 1);
    end_ = static_cast<Symbol>(word.size());
    b_node_ =
        static_cast<Symbol>(std::ranges::is_sorted_until(word, std::greater()) - word.begin());
    if (word.empty()) return;
    a_node_ = b_node_ - 1;
    a_ = word[a_node_];
    head_symbol_ = word.front();
  }

  bool next() {
    if (b_node_ == end_) return false;
    const Symbol c_node = link_[b_node_];
    if (c_node != end_) {
      if (const Symbol c = symbol_[c_node]; c <= a_) {
        link_[b_node_] = link_[c_node];
        put_first(c_node, c);
        return true;
      }
    }
    link_[a_node_] = c_node;
    const Symbol moved = std::exchange(b_node_, c_node);
    put_first(moved, symbol_[moved]);
    return true;
  }

  ObjectView object() {
    for (Symbol node = head_, place = 0; node != end_; node = link_.data()[node]) {
      word_[place++] = symbol_.data()[node];
    }
    return word_;
  }

 private:
  void put_first(Symbol node, Symbol symbol) {
    link_[node] = head_;
    if (symbol < head_symbol_) {
      a_node_ = node;
      a_ = symbol;
      b_node_ = head_;
    }
    head_ = node;
    head_symbol_ = symbol;
  }

  ArrayIn<Storage, Symbol> symbol_;
  ArrayIn<Storage, Symbol> link_;
  Symbol head_ = 0;
  Symbol head_symbol_ = 0;
  Symbol a_node_ = 0;
  Symbol a_ = 0;
  Symbol b_node_ = 0;
  Symbol end_ = 0;
  Object word_;
};

Order starting_from(std::function<ScutDescent()> start) {
  const DescentRanks<ScutDescent> ranks(std::move(start));
  return {.name = "cool-lex",
          .definition =
              "Each step shifts one symbol to the front (Williams); the list ends with the "
              "non-increasing word.",
          .rank = ranks,
          .unrank = ranks,
          .steps = stepping([ranks]<class Storage>(Storage, const BigInt& rank) {
            return ShiftSuccessor<Storage>(ranks(rank));
          }),
          .loopless = true};
}

}  // namespace

Order cool_lex_order(const Multiset& content) {
  return starting_from([content] { return ScutDescent(content); });
}

Order cool_lex_order(Symbol n) {
  return starting_from([n] { return ScutDescent({identity(n), Object(n, 1)}); });
}

// A step only compares symbols, so windows with one pattern share a run. There are no more patterns
// than words, nor than the factorial or the ordered Bell number of their length.
RunRule cool_lex_runs(const Object& copies, double objects) {
  const std::vector<double> words = words_by_length(copies);
  const double growth = std::ranges::max(copies) == 1 ? 1 : std::numbers::log2e;
  const std::size_t width = widest_window(words.size() - 1, 2 * objects, [&](std::size_t length) {
    return std::min(words[length] / 2, std::tgamma(length + 1) * std::pow(growth, length));
  });
  return {.split =
              [width](ObjectView word, RunFrame& frame) {
                split_for_shifts(width, word, frame);
                frame.standardize();
              },
          .cursor_at = cursor_from_object<ShiftSuccessor<PlainStorage>>()};
}

}  // namespace rankwise::detail::permutations
