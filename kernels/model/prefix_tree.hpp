#pragma once

// An order seen as a tree, so that a filter can skip the subtrees in which nothing matches. A node
// is known by its path, the symbols on the way from the root. The leaves, from left to right, are
// the order's objects. A family gives only these facts; engine/prune does the search.
//
// The permutations of 3 have the root, its children 1, 2 and 3, then 12, 13, 21, and so on. There
// the path is the start of the object. It need not be: spanning trees branch on taking each edge.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "kernels/base/big.hpp"
#include "kernels/base/bounds.hpp"
#include "kernels/base/object.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// What a node decides of the objects below it, which are its completions.
struct Prefix {
  ObjectView path;
  ObjectView front = {};  // their first numbers; at a leaf, the whole object
  ObjectView back = {};   // their last numbers, where all objects of the family have one length
  std::optional<Bounds> length = {};  // if it is known better than for the family
  bool is_whole = false;
};

// Bounds on a statistic over a node's completions. They may be wider than the statistic's own, and
// need not be exact at a leaf. Each thread has its own function, which may keep something for each
// depth: it is called for a node only if the latest call at the depth above was for the parent.
using BoundsFunction = std::function<Bounds(const Prefix&)>;

// For a statistic that is 0 or 1, in a tree that appends numbers below 64: the next numbers with
// which it can still have the value `Statistic::sieved_value`, as bits. It is exact for the last
// number. It is called as a BoundsFunction is, but only along numbers that it allowed.
using Sieve = std::function<std::uint64_t(ObjectView front)>;

struct Children {
  enum class Kind : std::uint8_t {
    leaf,
    range,  // from `least` to `most`, which may be none
    list,   // in the order's sequence; empty at a dead end
    lanes   // a range whose members are all leaves, and which PrefixTree::tile gives in bulk
  };

  Kind kind = Kind::leaf;
  Symbol least = 0;
  Symbol most = -1;
  bool descending = false;
  // Symbols of the range that are no children, as bits: max(4, most / 64 + 1) words, or null.
  const std::uint64_t* gaps = nullptr;
  ObjectView list = {};
};

// One thread's view of the tree. It keeps something for each depth, so what it returns about a node
// lasts until another node of that depth or above is opened.
class PrefixTree {
 public:
  // Where a position lies.
  struct Place {
    // To the leaf or dead end that holds it. If Limits have removed that from the tree, the path
    // may end early, in a symbol of a range that is no child: the place is then just before any
    // later one.
    Object path;
    bool is_past_start =
        false;  // of that node, which has several positions in an order without ranks
  };

  virtual ~PrefixTree() = default;

  // The node last opened at the depth above must be this one's parent.
  virtual void open(ObjectView path, Children& children) = 0;
  // Of the node last opened. Not asked of a tree that appends, whose front is its path.
  virtual void describe(Prefix& /*prefix*/) {}
  // So many children of the node last opened at this path, from the symbol `first` on. It may
  // return fewer, but at least one. The tile lasts until the next call of open() or tile().
  virtual Tile tile(ObjectView /*path*/, Symbol /*first*/, std::size_t /*most*/) { return {}; }

  // These two leave the open nodes as they are.
  virtual Place place_of(const BigInt& position) = 0;
  virtual BigInt position_of(ObjectView object) = 0;
  // The first position below a node whose parent is open. It may open that node and others below
  // it. Under Limits, any position will do that is after all earlier leaves and not after its
  // first.
  virtual BigInt start_of(ObjectView path) = 0;
};

// For each built-in statistic, by name, the values that a match can have. A tree may leave out any
// object that is outside them, and need not.
using Limits = std::function<Bounds(std::string_view statistic)>;

struct Prefixes {
  // What holds between the numbers of each object, in a tree that appends.
  enum class Trend : std::uint8_t { none, distinct, increasing, not_increasing };

  // The limits are asked only during this call. In an order without ranks, positions are those
  // inside shards.
  std::function<std::unique_ptr<PrefixTree>(const Limits&)> make_tree = {};
  bool appends = false;  // each symbol is the object's next number
  Trend trend = Trend::none;
};

}  // namespace rankwise::detail
