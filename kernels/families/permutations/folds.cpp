#include "kernels/families/permutations/folds.hpp"

#include <algorithm>
#include <bit>
#include <memory>

namespace rankwise::detail::permutations {
namespace {

// Some folds keep a byte for each of several places or values.
constexpr Symbol kLargestInBytes = 255;

std::int64_t byte_at(KeyView key, std::size_t index) {
  return static_cast<std::uint8_t>(key[index]);
}
void put_byte(KeyBuffer& key, std::int64_t number) { key.put(static_cast<std::uint8_t>(number)); }

class PickingFold : public PathFold {
 public:
  explicit PickingFold(Symbol n) : n_(n) {}

 protected:
  Symbol size() const { return n_; }
  Symbol unused(std::size_t depth) const { return n_ - static_cast<Symbol>(depth); }
  bool picks_largest(const Move& move) const { return move.symbol + 1 == unused(move.depth); }

 private:
  Symbol n_;
};

class InversionsFold final : public PickingFold {
 public:
  using PickingFold::PickingFold;

  std::int64_t step(const Move& move, KeyView, KeyBuffer&) override { return move.symbol; }
  Bounds rest(std::size_t depth, KeyView, KeyView) override {
    const std::int64_t left = unused(depth);
    return {0, left * (left - 1) / 2};
  }
};

// Keeps how many unused values are below the last entry. A descent at position i adds first + i
// step, which is not negative.
class DescentsFold final : public PickingFold {
 public:
  DescentsFold(Symbol n, Symbol first, Symbol step) : PickingFold(n), first_(first), step_(step) {}

  void start(KeyBuffer& own) override { own.put(Symbol{0}); }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    next.put(move.symbol);
    return move.symbol < state_from<Symbol>(own) ? term(move.depth) : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const std::int64_t later = std::max(unused(depth) - 1, 0);
    const std::int64_t most = later * (term(depth) + term(size())) / 2;
    if (state_from<Symbol>(own) == 0) return {0, most};
    return {std::min(term(depth), term(depth + later)), term(depth) + most};
  }

 private:
  std::int64_t term(std::size_t position) const {
    return first_ + step_ * static_cast<std::int64_t>(position);
  }

  std::int64_t first_;
  std::int64_t step_;
};

// Keeps the patience piles (prefix.hpp), each as the number of unused values below its top. A pile
// with none can never change, and is dropped.
class IncreasingFold final : public PickingFold {
 public:
  using PickingFold::PickingFold;

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const auto keep = [&next](std::int64_t below) {
      if (below > 0) put_byte(next, below);
    };
    std::size_t pile = 0;
    for (; pile < own.size() && byte_at(own, pile) <= move.symbol; ++pile) keep(byte_at(own, pile));
    keep(move.symbol);
    for (std::size_t later = pile + 1; later < own.size(); ++later) keep(byte_at(own, later) - 1);
    return pile == own.size() ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const std::int64_t left = unused(depth);
    std::int64_t longest = left;
    for (std::int64_t pile = 0; pile < std::ssize(own); ++pile) {
      longest = std::max(longest, pile + 1 + left - byte_at(own, pile));
    }
    const std::int64_t last_top = own.empty() ? 0 : byte_at(own, own.size() - 1);
    return {last_top < left ? 1 : 0, longest - std::ssize(own)};
  }
};

// Keeps a bit for each unused value. To compare entries with their positions, it is enough to keep
// those above the positions that are filled: the others take the first places.
class UnusedValuesFold final : public PickingFold {
 public:
  enum class Term : std::uint8_t { entry, fixed_point, excedance };

  UnusedValuesFold(Symbol n, Term term) : PickingFold(n), term_(term) {}

  void start(KeyBuffer& own) override {
    for (Symbol first = 0; first < size(); first += 8) {
      put_byte(own, (1 << std::min(size() - first, 8)) - 1);
    }
  }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    next.append(own);
    char* const bits = next.data() + next.size() - own.size();
    const auto strike = [bits](std::size_t value) {
      bits[(value - 1) / 8] = static_cast<char>(bits[(value - 1) / 8] & ~(1 << (value - 1) % 8));
    };
    const std::size_t position = move.depth + 1;
    const Symbol forgotten = unused(move.depth) - count(own);
    const std::size_t value = move.symbol < forgotten ? 0 : value_at(own, move.symbol - forgotten);
    if (value != 0) strike(value);
    if (term_ == Term::entry) return static_cast<std::int64_t>(value);
    strike(position);
    return (term_ == Term::fixed_point ? value == position : value > position) ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    return {0, term_ == Term::entry ? std::int64_t{unused(depth)} * size() : count(own)};
  }

 private:
  static Symbol count(KeyView bits) {
    Symbol values = 0;
    for (const char byte : bits) values += std::popcount(static_cast<std::uint8_t>(byte));
    return values;
  }
  static std::size_t value_at(KeyView bits, Symbol place) {
    for (std::size_t index = 0;; ++index) {
      for (unsigned byte = static_cast<std::uint8_t>(bits[index]); byte != 0; byte &= byte - 1) {
        if (place-- == 0) return 8 * index + std::countr_zero(byte) + 1;
      }
    }
  }

  Term term_;
};

// The arrows so far form cycles and chains (prefix.hpp). For each unused value in turn, this keeps
// how far its chain's end lies beyond the next position. For the longest cycle it then keeps each
// chain's elements, and the longest cycle so far.
class ChainsFold final : public PickingFold {
 public:
  ChainsFold(Symbol n, bool measures) : PickingFold(n), measures_(measures) {}

  void start(KeyBuffer& own) override {
    for (Symbol end = 0; end < size(); ++end) put_byte(own, end);
    for (Symbol i = 0; measures_ && i <= size(); ++i) put_byte(own, i < size() ? 1 : 0);
  }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const std::size_t chains = unused(move.depth);
    const std::size_t picked = move.symbol;
    const std::size_t extended = own.find('\0');
    for (std::size_t i = 0; i < chains; ++i) {
      if (i != picked) put_byte(next, byte_at(own, i == extended ? picked : i) - 1);
    }
    if (!measures_) return picked == extended ? 1 : 0;
    const std::int64_t elements = byte_at(own, chains + picked);
    for (std::size_t i = 0; i < chains; ++i) {
      if (i != picked) put_byte(next, byte_at(own, chains + i) + (i == extended ? elements : 0));
    }
    const std::int64_t longest = byte_at(own, 2 * chains);
    const std::int64_t gain =
        picked == extended ? std::max<std::int64_t>(elements - longest, 0) : 0;
    put_byte(next, longest + gain);
    return gain;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const Symbol chains = unused(depth);
    if (!measures_) return {std::min(chains, 1), chains};
    const std::int64_t longest = byte_at(own, own.size() - 1);
    Bounds open;
    for (Symbol i = chains; i < 2 * chains; ++i) {
      open = {std::max(open.least, byte_at(own, i)), open.most + byte_at(own, i)};
    }
    return {std::max(open.least, longest) - longest, std::max(open.most, longest) - longest};
  }

 private:
  bool measures_;
};

class ClosedCyclesFold final : public PickingFold {
 public:
  using PickingFold::PickingFold;

  std::int64_t step(const Move& move, KeyView, KeyBuffer&) override {
    return picks_largest(move) ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView) override {
    return {std::min(unused(depth), 1), unused(depth)};
  }
};

// Keeps whether a cycle is open.
class ShortCyclesFold final : public PickingFold {
 public:
  using PickingFold::PickingFold;

  void start(KeyBuffer& own) override { put_byte(own, 0); }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    put_byte(next, picks_largest(move) ? 0 : 1);
    return picks_largest(move) && own[0] == 0 ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    return {0, unused(depth) - byte_at(own, 0)};
  }
};

// Along cycles, the excedances are the ascents (Foata).
class AscentsFold final : public PickingFold {
 public:
  using PickingFold::PickingFold;

  void start(KeyBuffer& own) override { own.put(size()); }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    next.put(move.symbol);
    return move.symbol >= state_from<Symbol>(own) ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const Symbol must = state_from<Symbol>(own) < unused(depth) ? 1 : 0;
    return {must, must + std::max(unused(depth) - 1, 0)};
  }
};

// Lengths beyond the values that are left all act alike, and are cut to that.
class LongCyclesFold final : public PickingFold {
 public:
  using PickingFold::PickingFold;

  void start(KeyBuffer& own) override { own.put(Record{}); }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const auto [before, lead] = state_from<Record>(own);
    const Symbol gain = lead == 0 ? 1 : 0;
    const Symbol left = unused(move.depth + 1);
    const Symbol longest = std::min(before + gain, left);
    next.put(Record{longest, picks_largest(move) ? longest : std::min(lead + gain - 1, left)});
    return gain;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    return {0, unused(depth) - state_from<Record>(own).lead};
  }

 private:
  struct Record {
    Symbol longest = 0;
    Symbol lead = 0;  // over the open cycle
  };
};

// Keeps the places of the row's values, and then the state of the fold that it serves.
class SwapsFold final : public PickingFold {
 public:
  SwapsFold(Symbol n, std::unique_ptr<PathFold> along_places)
      : PickingFold(n), along_places_(std::move(along_places)) {}

  void start(KeyBuffer& own) override {
    for (Symbol place = 0; place < size(); ++place) put_byte(own, place);
    along_places_->start(own);
  }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    const std::size_t row = unused(move.depth);
    const std::size_t picked = picks_largest(move) ? 0 : move.symbol + 1;
    Move by_place = move;
    by_place.symbol = static_cast<Symbol>(byte_at(own, picked));
    for (std::size_t i = 1; i < row; ++i) {
      const std::int64_t place = byte_at(own, i == picked ? 0 : i);
      put_byte(next, place - (place > by_place.symbol ? 1 : 0));
    }
    return along_places_->step(by_place, own.substr(row), next);
  }
  Bounds rest(std::size_t depth, KeyView state, KeyView own) override {
    return along_places_->rest(depth, state, own.substr(unused(depth)));
  }

 private:
  std::unique_ptr<PathFold> along_places_;
};

template <class Fold, class... Settings>
FoldMaker maker_of(Settings... settings) {
  return [=] { return std::unique_ptr<PathFold>(new Fold(settings...)); };
}

}  // namespace

FoldMaker fold_along_places(std::string_view statistic, Symbol n) {
  using enum UnusedValuesFold::Term;
  if (statistic == "inversions") return maker_of<InversionsFold>(n);
  if (statistic == "descents") return maker_of<DescentsFold>(n, 1, 0);
  if (statistic == "major_index") return maker_of<DescentsFold>(n, 0, 1);
  if (statistic == "fixed_points") return maker_of<UnusedValuesFold>(n, fixed_point);
  if (statistic == "excedances") return maker_of<UnusedValuesFold>(n, excedance);
  if (n > kLargestInBytes) return {};
  if (statistic == "longest_increasing") return maker_of<IncreasingFold>(n);
  if (statistic == "cycles") return maker_of<ChainsFold>(n, false);
  if (statistic == "longest_cycle") return maker_of<ChainsFold>(n, true);
  return {};
}

FoldMaker fold_when_turned(std::string_view statistic, Symbol n) {
  if (statistic == "major_index") return maker_of<DescentsFold>(n, n, -1);
  const bool is_kept = statistic == "inversions" || statistic == "descents" ||
                       statistic == "fixed_points" || statistic == "longest_increasing" ||
                       statistic == "cycles" || statistic == "longest_cycle";
  return is_kept ? fold_along_places(statistic, n) : FoldMaker();
}

FoldMaker fold_along_cycles(std::string_view statistic, Symbol n) {
  if (statistic == "cycles") return maker_of<ClosedCyclesFold>(n);
  if (statistic == "longest_cycle") return maker_of<LongCyclesFold>(n);
  if (statistic == "fixed_points") return maker_of<ShortCyclesFold>(n);
  if (statistic == "excedances") return maker_of<AscentsFold>(n);
  return {};
}

FoldMaker entries_along_places(Symbol n) {
  return maker_of<UnusedValuesFold>(n, UnusedValuesFold::Term::entry);
}

FoldMaker along_swaps(FoldMaker along_places, Symbol n) {
  if (!along_places || n > kLargestInBytes) return {};
  return [make = std::move(along_places), n] { return std::make_unique<SwapsFold>(n, make()); };
}

}  // namespace rankwise::detail::permutations
