// A Schröder tree is a binary tree of n nodes whose right links are black or white; shrinking the
// white ones gives the ordered tree (Knuth, answer 7.2.1.6-66). The binary trees go by the
// rotations of Algorithm L, and between rotations the colours run through a reflected Gray code.
//
// Such a code ends one bit from where it starts. So the binary trees go in pairs, 2i and 2i + 1,
// which agree on that bit, the pivot: the first turns it white, and the second turns it back. Every
// pair then starts all black, whatever came before, and that gives the order its ranks.
//
// For n = 2 the degrees are 20200, 3000, 22000.

#include <algorithm>

#include "kernels/families/plane_trees/schroder.hpp"
#include "kernels/methods/recoding/changing_rows.hpp"
#include "kernels/methods/recoding/recoded_tiles.hpp"

namespace rankwise::detail::plane_trees::schroder {
namespace {

// Nodes are 1 to n, in symmetric order; entry 0 of each array is for no node. Node j has a right
// link just when node j + 1 is deeper.
struct ColoredTree {
  Object depth;  // the right links on the way from the root
  Object white;

  explicit ColoredTree(Symbol n) : depth(n + 1), white(n + 1) { depth[0] = -1; }
  Symbol size() const { return static_cast<Symbol>(depth.size() - 1); }
};

ColoredTree colored_tree(Symbol n, ObjectView degrees) {
  struct Open {
    Symbol depth;  // of the child now being read
    Symbol later_children;
  };
  ColoredTree tree(n);
  std::vector<Open> open;
  Symbol node = 0;
  for (const Symbol degree : degrees) {
    if (degree > 0) {
      open.push_back({open.empty() ? 0 : open.back().depth, degree - 1});
      continue;
    }
    while (!open.empty() && open.back().later_children == 0) open.pop_back();
    if (open.empty()) break;
    tree.depth[++node] = open.back().depth++;
    tree.white[node] = --open.back().later_children > 0 ? 1 : 0;
  }
  return tree;
}

// A rotation that moves node j makes or breaks no right link but that of j - 1. So the pivot is the
// first linked node other than that one, if there is any. Moves it to the end of `linked`.
template <class Array>
void put_pivot_last(Array& linked, Symbol count, Symbol moving) {
  if (count < 2) return;
  const Symbol first = linked[0];
  Symbol at = first == moving - 1 ? 1 : 0;
  const Symbol pivot = linked[at];
  for (; at + 1 < count; ++at) linked[at] = linked[at + 1];
  linked[at] = pivot;
}

// Algorithm L takes each tree of j - 1 nodes in turn and sweeps node j along its right spine: from
// the bottom up if that tree's rank is even, and else from the top down. This builds a tree node by
// node, and keeps the parity of the rank of every prefix.
class Sweeps {
 public:
  explicit Sweeps(Symbol n) : tree_(n), odd_(n + 1), odd_completions_(n + 2, Bits(n + 1, 1)) {
    for (Symbol remaining = 1; remaining < n; ++remaining) {
      std::uint8_t sum = odd_completions_[1][remaining - 1];
      for (Symbol spine = 1; spine <= n - remaining; ++spine) {
        odd_completions_[spine][remaining] = sum ^= odd_completions_[spine + 1][remaining - 1];
      }
    }
  }

  // Places each node at the first depth in its sweep that accept(node, depth, trees) takes, where
  // `trees` counts the coloured trees that go on from there.
  template <class Accept>
  void build(const Completions& completions, Accept accept) {
    const Symbol n = tree_.size();
    BigInt trees;
    for (Symbol node = 1; node <= n; ++node) {
      const Symbol bottom = tree_.depth[node - 1] + 1;
      const Symbol step = descends(node) ? 1 : -1;
      Symbol& depth = tree_.depth[node];
      for (depth = descends(node) ? 0 : bottom;; depth += step) {
        const bool links = node > 1 && depth == bottom;
        trees = completions[n - node][depth + 1] << (linked_.size() + (links ? 1 : 0));
        if (accept(node, depth, trees)) break;
        const Bits& passed = odd_completions_[depth + 1];
        for (Symbol later = node; later <= n; ++later) odd_[later] ^= passed[later - node];
      }
      if (node > 1 && depth == bottom) linked_.push_back(node - 1);
    }
    put_pivot_last(linked_, static_cast<Symbol>(linked_.size()), paired_by());
  }

  const ColoredTree& tree() const { return tree_; }
  bool descends(Symbol node) const { return odd_[node - 1] == 1; }
  bool odd() const { return odd_.back() == 1; }
  // The nodes with right links, as the bits of the Gray code from the lowest up.
  const Object& linked() const { return linked_; }

  // Paints the tree as it is after so many steps of its Gray code.
  void paint(const BigInt& steps) {
    const BigInt code = steps ^ (steps >> 1);
    for (std::size_t bit = 0; bit < linked_.size(); ++bit) {
      tree_.white[linked_[bit]] = mpz_tstbit(code.get_mpz_t(), bit);
    }
    if (odd() && !linked_.empty()) tree_.white[linked_.back()] ^= 1;
  }

 private:
  using Bits = std::vector<std::uint8_t>;

  // The node that moves between this binary tree and the other of its pair, or 0 if it has none.
  Symbol paired_by() const {
    Symbol node = tree_.size();
    while (node > 0 &&
           tree_.depth[node] == (descends(node) == odd() ? 0 : tree_.depth[node - 1] + 1)) {
      --node;
    }
    return node;
  }

  ColoredTree tree_;
  Object linked_;
  Bits odd_;                           // the rank of each prefix among the binary trees of its size
  std::vector<Bits> odd_completions_;  // binary trees, by the spine's length and the nodes to come
};

BigInt gray_rank(Symbol n, const Completions& completions, ObjectView degrees) {
  const ColoredTree wanted = colored_tree(n, degrees);
  BigInt passed = 0;
  Sweeps sweeps(n);
  sweeps.build(completions, [&](Symbol node, Symbol depth, const BigInt& trees) {
    if (depth != wanted.depth[node]) passed += trees;
    return depth == wanted.depth[node];
  });
  BigInt steps = 0;
  Symbol bit = sweeps.odd() ? 1 : 0;
  for (std::size_t at = sweeps.linked().size(); at-- > 0;) {
    bit ^= wanted.white[sweeps.linked()[at]];
    if (bit == 1) mpz_setbit(steps.get_mpz_t(), at);
  }
  return passed + steps;
}

template <class Storage>
class GraySuccessor {
 public:
  GraySuccessor(Symbol n, const Completions& completions, BigInt rank)
      : n_(n),
        left_(n + 1),
        right_(n + 1),
        above_(n + 1),
        descends_(n + 1),
        white_(n + 1),
        linked_(n + 1),
        steps_(n + 1) {
    Sweeps sweeps(n);
    sweeps.build(completions, [&](Symbol, Symbol, const BigInt& trees) {
      if (rank < trees) return true;
      rank -= trees;
      return false;
    });
    sweeps.paint(rank);
    odd_ = sweeps.odd();
    for (const Symbol node : sweeps.linked()) {
      steps_[links_] = mpz_tstbit(rank.get_mpz_t(), links_);
      linked_[links_++] = node;
    }
    Object spine(n + 1);
    for (Symbol node = 1; node <= n; ++node) {
      const Symbol depth = sweeps.tree().depth[node];
      const Symbol above = depth == 0 ? 0 : spine[depth - 1];
      left_[node] = depth <= sweeps.tree().depth[node - 1] ? spine[depth] : 0;
      (above == 0 ? left_ : right_)[above] = spine[depth] = node;
      above_[node] = above;
      descends_[node] = sweeps.descends(node) ? 1 : 0;
      white_[node] = sweeps.tree().white[node];
    }
  }

  bool next() {
    Symbol bit = 0;
    for (; steps_[bit] == 1; ++bit) steps_[bit] = 0;
    if (bit < links_) {
      steps_[bit] = 1;
      white_[repainted_ = linked_[bit]] ^= 1;
      return true;
    }

    const Symbol moved = moving_node();
    if (moved == 0) return false;
    rotate(moved);
    repainted_ = 0;
    if (links_ > 0) white_[linked_[links_ - 1]] = 0;
    odd_ = !odd_;
    links_ = 0;
    for (Symbol node = 1; node < n_; ++node) {
      if (right_[node] != 0) linked_[links_++] = node;
    }
    put_pivot_last(linked_, links_, odd_ ? moved : moving_node());
    if (odd_ && links_ > 0) white_[linked_[links_ - 1]] = 1;
    return true;
  }

  // Calls set(node, above, white) for each node that the last step may have changed, in order.
  void report(auto set) const {
    const Symbol last = repainted_ == 0 ? n_ : repainted_;
    for (Symbol node = std::max(repainted_, 1); node <= last; ++node)
      set(node, above_[node], white_[node]);
  }

  ObjectView object() {
    const Symbol* const left = left_.data();
    const Symbol* const right = right_.data();
    degrees_.clear();
    waiting_.assign(1, left[0]);
    while (!waiting_.empty()) {
      Symbol node = waiting_.back();
      waiting_.pop_back();
      const auto others = std::ssize(waiting_);
      if (node != 0) {
        for (; white_.data()[node] == 1; node = right[node]) waiting_.push_back(left[node]);
        waiting_.push_back(left[node]);
        waiting_.push_back(right[node]);
        std::reverse(waiting_.begin() + others, waiting_.end());
      }
      degrees_.push_back(static_cast<Symbol>(std::ssize(waiting_) - others));
    }
    return degrees_;
  }

 private:
  // The last node that has not finished its sweep, or 0.
  Symbol moving_node() const {
    Symbol node = n_;
    while (node > 0 && (descends_[node] == 1 ? left_[node] : above_[node]) == 0) --node;
    return node;
  }

  void rotate(Symbol node) {
    // The later nodes turn round. The first of them that is at the top holds the tree of the rest.
    Symbol holder = 0;
    for (Symbol later = n_; later > node; --later) {
      if ((descends_[later] ^= 1) == 1) holder = later;
    }
    Symbol risen = node;
    Symbol above = 0;
    if (descends_[node] == 1) {
      risen = left_[node];
      left_[node] = right_[risen];
      right_[risen] = node;
      above_[node] = risen;
      above = above_[risen];
    } else {
      const Symbol sunk = above_[node];
      right_[sunk] = left_[node];
      left_[node] = sunk;
      above_[node] = above = above_[sunk];
    }
    (above == 0 ? left_[holder] : right_[above]) = risen;
  }

  Symbol n_;
  ArrayIn<Storage, Symbol> left_;  // left_[0] is the root
  ArrayIn<Storage, Symbol> right_;
  ArrayIn<Storage, Symbol> above_;  // the parent of node j in the tree of the nodes 1 to j
  ArrayIn<Storage, Symbol> descends_;
  ArrayIn<Storage, Symbol> white_;
  ArrayIn<Storage, Symbol> linked_;
  ArrayIn<Storage, Symbol> steps_;  // in binary, since the last rotation
  Symbol links_ = 0;
  bool odd_ = false;
  Symbol repainted_ = 0;  // the node whose colour was all that the last step changed, if any
  Object degrees_;
  Object waiting_;
};

struct ColoredWalk {
  GraySuccessor<PlainStorage> successor;
  std::array<Symbol, kDeepestTail> depths = {-1};

  void begin(ChangingBytes& rows) {
    successor.report([&](Symbol node, Symbol above, Symbol white) {
      rows.set(node - 1, (depths[node] = depths[above] + 1) + white * kWhite);
    });
  }
  bool step(ChangingBytes& rows) {
    rows.add_objects(1);
    if (!successor.next()) return false;
    begin(rows);
    return true;
  }
};

}  // namespace

Order gray_order(const BacklogGraph& graph, const Lazy<Completions>& completions) {
  const Symbol n = graph.length;
  const auto start = [=]<class Storage>(Storage, const BigInt& rank) {
    return GraySuccessor<Storage>(n, *completions, rank);
  };
  const auto walk_at = [start](const BigInt& rank) {
    return ColoredWalk{start(PlainStorage{}, rank)};
  };
  return {
      .name = "gray",
      .definition =
          "Each step is one rotation or one change of colour in a binary tree of N nodes with "
          "black and white right links, whose white links shrink to give the tree (Knuth's answer "
          "66). The binary trees go as in Algorithm L. Each runs through the reflected Gray code, "
          "whose bits from the lowest are its right links in symmetric order, but for a pivot, "
          "which is the highest. Binary trees 2i and 2i + 1 share their pivot: the first link that "
          "is not at node j - 1, where j is the larger node of the rotation between them, or else "
          "the only link. Tree 2i starts all black, and 2i + 1 with only its pivot white.",
      .rank = [=](ObjectView degrees) { return gray_rank(n, *completions, degrees); },
      .unrank =
          [=](const BigInt& rank) {
            auto successor = start(PlainStorage{}, rank);
            const ObjectView degrees = successor.object();
            return Object(degrees.begin(), degrees.end());
          },
      .steps = stepping(start),
      .tiles = recoded_tiles(graph.coding(), {.own_tiles = change_tiles(n, walk_at),
                                              .to_code = backlogs_of_colored_depths})};
}

}  // namespace rankwise::detail::plane_trees::schroder
