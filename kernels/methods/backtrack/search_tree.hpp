#pragma once

// Backtracking (Nijenhuis and Wilf, chapter 27): words of one length, built from left to right.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "kernels/base/object.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::backtrack {

inline constexpr Symbol kNoCandidate = -1;

// Stands at one prefix, at first the empty one; each call is told which. The prefixes that reach
// the full length are the objects. A final class pays for no virtual call in DepthFirst.
class SearchTree {
 public:
  virtual ~SearchTree() = default;
  // The least candidate for the next position that is above `after`. Each round of questions about
  // a prefix starts from kNoCandidate.
  virtual Symbol candidate(ObjectView prefix, Symbol after) = 0;
  // Appends a candidate, or else sees that it leads to no object and changes nothing.
  virtual bool place(ObjectView prefix, Symbol symbol) = 0;
  // Undoes that call of place.
  virtual void retract(ObjectView prefix, Symbol symbol) = 0;
};

// Takes a tree from the first `depth` symbols of `path` to another of its prefixes.
inline void move_to_prefix(SearchTree& tree, Symbol* path, std::size_t& depth, ObjectView prefix) {
  const std::size_t common =
      std::ranges::mismatch(prefix, ObjectView(path, depth)).in1 - prefix.begin();
  for (; depth > common; --depth) tree.retract({path, depth - 1}, path[depth - 1]);
  for (; depth < prefix.size(); ++depth) {
    path[depth] = prefix[depth];
    tree.place({path, depth}, path[depth]);
  }
}

// The objects that begin with a prefix, in lexicographic order. It starts before the first.
template <class Tree, class Storage = PlainStorage>
class DepthFirst {
 public:
  DepthFirst(Tree tree, std::size_t length) : tree_(std::move(tree)), path_(length) {}

  void seek(ObjectView prefix) {
    move_to_prefix(tree_, path_.data(), depth_, prefix);
    floor_ = depth_;
    started_ = false;
  }

  bool next() {
    const std::size_t length = path_.size();
    const std::size_t floor = floor_;
    std::size_t depth = depth_;
    bool retreating = std::exchange(started_, true);
    while (retreating ? depth > floor : depth < length) {
      Symbol symbol = kNoCandidate;
      if (retreating) {
        symbol = path_[--depth];
        tree_.retract({path_.data(), depth}, symbol);
      }
      const ObjectView prefix(path_.data(), depth);
      do {
        symbol = tree_.candidate(prefix, symbol);
      } while (symbol != kNoCandidate && !tree_.place(prefix, symbol));
      retreating = symbol == kNoCandidate;
      if (!retreating) path_[depth++] = symbol;
      ++moves_;
    }
    depth_ = depth;
    return !retreating;
  }

  ObjectView object() const { return {path_.data(), path_.size()}; }
  std::uint64_t moves() const { return moves_; }

 private:
  Tree tree_;
  ArrayIn<Storage, Symbol> path_;
  std::size_t depth_ = 0;
  std::size_t floor_ = 0;
  std::uint64_t moves_ = 0;
  bool started_ = false;
};

}  // namespace rankwise::detail::backtrack
