// The multisets of one weight with no prime above a bound are the end of the list of all of that
// weight. So one table for each weight holds as much of that end as fits, and serves every bound.
// The state graph would need a table for each bound, and a symbol in the head for each prime.
// The partitions of 4 are 4, 31, 22, 211 and 1111: those with no part above 2 are the last three.

#include "kernels/methods/prefab/multiset_tiles.hpp"

#include <array>
#include <ranges>
#include <tuple>
#include <utility>

#include "kernels/tiles/tail_symbols.hpp"

namespace rankwise::detail::prefab {
namespace {

// Larger tables gain little, and fill the cache.
constexpr std::size_t kMostTails = kTileLanes;
// Above this weight, three primes make more than kMostTails multisets.
constexpr Symbol kHeaviestCounted = 256;

std::size_t code_length(const Multisets& set) {
  return 1 + kSymbolsPerTerm * set.most_terms() + kCountedPrimes;
}

Symbol largest_symbol(const Multisets& set) {
  Symbol weight = set.total;
  for (const Term& term : set.stem) weight += term.prime.weight * term.copies;
  return std::max(weight, 1);
}

// Makes `term` the last of the code's list, at this index.
void end_list_with(Object& code, std::size_t index, Term term) {
  code[0] = static_cast<Symbol>(index + 1);
  Symbol* const out = &code[1 + kSymbolsPerTerm * index];
  out[0] = term.prime.weight;
  out[1] = term.prime.place;
  out[2] = term.copies;
}

// Appends the terms of the first `primes` primes, given the copies at each index.
template <class Copies>
void append_counted(Primes all, std::size_t primes, Copies copies_at, Terms& terms) {
  std::size_t size = terms.size();
  terms.resize(size + primes);
  for (Prime prime = all.at(primes - 1); primes-- > 0; prime = all.before(prime)) {
    const Symbol copies = copies_at(primes);
    terms[size] = {prime, copies};
    size += copies > 0 ? 1 : 0;
  }
  terms.resize(size);
}

// Knows the size of the table for each weight, and builds it.
class TableBuilder {
 public:
  explicit TableBuilder(const Multisets& set)
      : largest_(largest_symbol(set)),
        primes_(std::min(set.primes.index(set.top) + 1, kCountedPrimes)),
        depths_(std::min(set.total, kHeaviestCounted) + 1, 1),
        ways_(depths_.size()) {
    for (auto& ways : ways_) ways[0] = 1;
    for (std::size_t prime = 1; prime < primes_; ++prime) {
      const std::size_t step = weights_[prime] = set.primes.at(prime).weight;
      for (std::size_t weight = 0; weight < ways_.size(); ++weight) {
        const std::size_t with = weight < step ? 0 : ways_[weight - step][prime];
        ways_[weight][prime] = std::min(ways_[weight][prime - 1] + with, kMostTails + 1);
        if (with > 0 && ways_[weight][prime] <= kMostTails) depths_[weight] = prime + 1;
      }
    }
  }

  // How many primes the table covers. A heavy one takes two, or it would have a single lane.
  std::size_t depth(Symbol weight) const {
    return weight <= kHeaviestCounted ? depths_[weight] : std::min<std::size_t>(primes_, 2);
  }
  // The number of multisets with no prime past that index, which the table must cover.
  std::size_t ways(Symbol weight, std::size_t prime) const {
    return weight <= kHeaviestCounted ? ways_[weight][prime] : 1 + prime * (weight / 2);
  }

  TailTable build(Symbol weight) const {
    const std::size_t rows = depth(weight);
    TailTable table(ways(weight, rows - 1), rows, largest_);
    fill(table, rows - 1, weight, 0);
    return table;
  }

 private:
  // Writes the multisets with no prime past that index, from `lane` on. Returns the lane after.
  std::size_t fill(TailTable& table, std::size_t prime, Symbol weight, std::size_t lane) const {
    const std::size_t row = table.depth() - 1 - prime;
    if (prime == 0) {
      table.fill(row, lane, 1, weight);
      return lane + 1;
    }
    for (Symbol copies = weight / weights_[prime]; copies >= 0; --copies) {
      const std::size_t end = fill(table, prime - 1, weight - copies * weights_[prime], lane);
      if (copies > 0) table.fill(row, lane, end - lane, copies);
      lane = end;
    }
    return lane;
  }

  Symbol largest_;
  std::size_t primes_;
  std::array<Symbol, kCountedPrimes> weights_{1};
  std::vector<std::size_t> depths_;
  std::vector<std::array<std::size_t, kCountedPrimes>> ways_;  // capped just above kMostTails
};

// The head takes primes, the largest first, until a table covers the next.
class MultisetTiles final : public TileStream, TileDecoder {
 public:
  MultisetTiles(const Multisets& set, std::function<Terms(const BigInt&)> unrank, CacheId id)
      : set_(set), unrank_(std::move(unrank)), tables_(set), cache_(id), code_(code_length(set)) {}

  void seek(const BigInt& position) override {
    const Terms multiset = unrank_(position);
    std::ranges::fill(code_, 0);
    head_ = set_.stem;
    for (std::size_t i = 0; i < head_.size(); ++i) end_list_with(code_, i, head_[i]);
    left_ = set_.total;
    std::array<Symbol, kCountedPrimes> tail{};
    for (auto [prime, copies] : multiset) {
      for (; copies > 0 && !is_covered(prime); --copies) take(prime);
      if (copies > 0) tail[set_.primes.index(prime)] = copies;
    }
    open_table();
    const auto precedes = [&](std::size_t lane) {
      std::size_t prime = table_->depth() - 1;
      while (prime > 0 && copies_in(lane, prime) == tail[prime]) --prime;
      return copies_in(lane, prime) > tail[prime];
    };
    const auto lanes = std::views::iota(0, static_cast<int>(table_->size()));
    lane_ = *std::ranges::partition_point(lanes, precedes);
  }

  Tile next(std::size_t most) override {
    if (lane_ == table_->size() && !advance()) return {};
    const std::size_t size = std::min({most, kTileLanes, table_->size() - lane_});
    primes_.clear();
    tile_ = {.size = size,
             .head = ObjectView(code_).first(code_.size() - table_->depth()),
             .tails = table_,
             .first = std::exchange(lane_, lane_ + size),
             .decoder = this};
    return tile_;
  }

 private:
  ObjectView object(std::size_t table_lane) override {
    if (primes_.empty()) {
      terms_ = head_;
      for (std::size_t index = live_rows(tile_, set_.primes); index-- > 0;) {
        primes_.push_back(set_.primes.at(index));
      }
      terms_.resize(head_.size() + primes_.size());
    }
    Term* end = terms_.data() + head_.size();
    with_symbols(*table_, [&](auto symbol_at) {
      std::size_t row = table_->depth() - primes_.size();
      for (const Prime prime : primes_) {
        if (const Symbol copies = symbol_at(row++, table_lane); copies > 0)
          *end++ = {prime, copies};
      }
    });
    set_.expand({terms_.data(), end}, object_);
    return object_;
  }

  void open_table() {
    std::ignore = cache_.renew_if_full();  // no other table is held
    table_ = &cache_.get(left_, [this] { return tables_.build(left_); });
  }

  Symbol copies_in(std::size_t lane, std::size_t prime) const {
    return table_->get(table_->depth() - 1 - prime, lane);
  }
  bool is_covered(Prime prime) const { return set_.primes.index(prime) < tables_.depth(left_); }
  bool holds_only_stem() const { return head_.size() == set_.stem.size(); }

  void take(Prime prime) {
    if (holds_only_stem() || head_.back().prime != prime) head_.push_back({prime, 0});
    ++head_.back().copies;
    end_list_with(code_, head_.size() - 1, head_.back());
    left_ -= prime.weight;
  }

  Prime give_back() {
    const Prime prime = head_.back().prime;
    --head_.back().copies;
    end_list_with(code_, head_.size() - 1, head_.back());
    if (head_.back().copies == 0) {
      head_.pop_back();
      --code_[0];
    }
    left_ += prime.weight;
    return prime;
  }

  bool advance() {
    if (holds_only_stem()) return false;
    Prime prime = set_.primes.before(give_back());
    for (; !is_covered(prime); prime = set_.primes.fitting(prime, left_)) take(prime);
    open_table();
    lane_ = table_->size() - tables_.ways(left_, set_.primes.index(prime));
    return true;
  }

  Multisets set_;
  std::function<Terms(const BigInt&)> unrank_;
  TableBuilder tables_;
  CacheHandle cache_;

  Terms head_;
  Object code_;      // the head again
  Symbol left_ = 0;  // the weight of a tail
  const TailTable* table_ = nullptr;
  std::size_t lane_ = 0;

  Tile tile_;
  std::vector<Prime> primes_;  // of its live rows; found when an object is first wanted
  Terms terms_;                // the head, and room for those
  Object object_;
};

}  // namespace

Coding multiset_coding(const Multisets& set) {
  const std::size_t length = code_length(set);
  const auto encode = [set, length](ObjectView object, Object& code) {
    code.assign(length, 0);
    for (const Terms& terms : {set.stem, set.factor(object)}) {
      for (const Term& term : terms) end_list_with(code, listed_terms(code), term);
    }
  };
  const auto decode = [set](ObjectView code, Object& object) {
    thread_local Terms terms;
    terms.clear();
    for (std::size_t i = 0; i < listed_terms(code); ++i) terms.push_back(listed_term(code, i));
    std::size_t primes = kCountedPrimes;
    while (primes > 1 && code[code.size() - primes] == 0) --primes;
    append_counted(
        set.primes, primes, [code](std::size_t prime) { return code[code.size() - 1 - prime]; },
        terms);
    set.expand(terms, object);
  };
  return {.length = length,
          .largest = largest_symbol(set),
          .encode = encode,
          .decode = decode,
          .needs_head = true};
}

std::unique_ptr<TileStream> multiset_tiles(const Multisets& set,
                                           std::function<Terms(const BigInt&)> unrank, CacheId id) {
  return std::make_unique<MultisetTiles>(set, std::move(unrank), id);
}

}  // namespace rankwise::detail::prefab
