#pragma once

#include <algorithm>

#include "engine/prune/masks.hpp"
#include "kernels/model/prefix_tree.hpp"

namespace rankwise::detail {

// The children of an open node that are still to come. If it `Sifts`, those of a range are also
// held to the mask `allowed`.
template <class Mask, bool Sifts>
struct OpenChildren {
  using Kind = Children::Kind;
  // A short mask loses each child's bit. Rewriting a wide one would cost more than to search it.
  static constexpr bool kEmptiesMask = Sifts && masks::kBits<Mask> <= 128;

  // `allowed` must be set.
  [[gnu::always_inline]] void open(const Children& children) {
    kind = children.kind;
    descending = children.descending;
    if (kind == Kind::list) {
      list = children.list.data();
      gaps = nullptr;
    } else if (!Sifts) {
      gaps = children.gaps;
    }
    next = kind == Kind::list ? 0 : children.least;
    last = kind == Kind::list ? static_cast<Symbol>(children.list.size()) - 1 : children.most;
    if constexpr (Sifts) {
      if (children.gaps != nullptr) allowed = allowed & ~masks::from_words<Mask>(children.gaps);
      keep(next, last);
    }
  }

  // False if none is left. It calls `skipped` for each child of a list that is not allowed.
  template <class Skipped>
  [[gnu::always_inline]] bool take(Symbol& symbol, Skipped skipped) {
    if constexpr (Sifts && !kEmptiesMask) {
      if (kind == Kind::range) {
        symbol =
            descending ? masks::highest_up_to(allowed, last) : masks::lowest_from(allowed, next);
        if (symbol < next || symbol > last) return false;
        descending ? last = symbol - 1 : next = symbol + 1;
        return true;
      }
    } else if constexpr (Sifts) {
      if (kind == Kind::range) {
        if (masks::is_empty(allowed)) return false;
        symbol = descending ? masks::highest(allowed) : masks::lowest(allowed);
        allowed = allowed ^ masks::only<Mask>(symbol);
        return true;
      }
    }
    while (next <= last) {
      symbol = descending ? last-- : next++;
      if (kind == Kind::list) {
        symbol = list[symbol];
        if (!Sifts || masks::has(allowed, symbol)) return true;
        skipped();
      } else if (gaps == nullptr || (gaps[symbol / 64] >> symbol % 64 & 1) == 0) {
        return true;
      }
    }
    return false;
  }

  void drop_before(Symbol symbol) {
    const Symbol place = place_of(symbol);
    descending ? keep(next, place) : keep(place, last);
  }
  void drop_after(Symbol symbol) {
    const Symbol place = place_of(symbol) - (kind == Kind::lanes ? 1 : 0);
    descending ? keep(place, last) : keep(next, place);
  }

  Mask allowed = {};
  Kind kind = Kind::range;
  bool descending = false;
  bool is_settled = false;  // the bounded terms are true below the node
  // Symbols of a range, or indices of a list. A descending range goes from `last` to `next`.
  Symbol next = 0;
  Symbol last = -1;
  const std::uint64_t* gaps = nullptr;
  const Symbol* list = nullptr;

 private:
  [[gnu::always_inline]] void keep(Symbol least, Symbol most) {
    next = std::max(next, least);
    last = std::min(last, most);
    if (!kEmptiesMask || kind != Kind::range) return;
    allowed =
        next > last ? Mask{} : allowed & masks::up_to<Mask>(last) & ~masks::up_to<Mask>(next - 1);
  }

  Symbol place_of(Symbol symbol) const {
    if (kind != Kind::list) return symbol;
    return static_cast<Symbol>(std::find(list, list + last + 1, symbol) - list);
  }
};

}  // namespace rankwise::detail
