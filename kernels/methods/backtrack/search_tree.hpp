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

// Where a search stands: it has found the objects before those of this prefix, and if it is
// finished, those too.
struct Frontier {
  ObjectView prefix;
  bool is_finished;
};

// The objects that begin with a prefix, in lexicographic order. It starts before the first.
template <class Tree, class Storage = PlainStorage>
class DepthFirst {
 public:
  DepthFirst(Tree tree, std::size_t length) : tree_(std::move(tree)), path_(length) {}

  void seek(ObjectView prefix) {
    move_to_prefix(tree_, path_.data(), depth_, prefix);
    floor_ = depth_;
    is_finished_ = false;
  }

  // From a prefix that is done, to the one with another last symbol.
  void seek_sibling(Symbol symbol) {
    const ObjectView parent(path_.data(), floor_ - 1);
    tree_.retract(parent, path_[floor_ - 1]);
    tree_.place(parent, path_[floor_ - 1] = symbol);
    is_finished_ = false;
  }

  bool next() {
    return next_unless([] { return false; });
  }

  // `should_pause` is asked after each move. If it agrees, there is no object yet.
  template <class Pause>
  bool next_unless(const Pause& should_pause) {
    const std::size_t length = path_.size();
    const std::size_t floor = floor_;
    std::size_t depth = depth_;
    bool retreating = std::exchange(is_finished_, true);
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
      if (should_pause()) {
        depth_ = depth;
        is_finished_ = retreating;
        return false;
      }
    }
    depth_ = depth;
    return !retreating;
  }

  ObjectView object() const { return {path_.data(), path_.size()}; }
  Frontier frontier() const {
    return {.prefix = {path_.data(), depth_}, .is_finished = is_finished_};
  }
  bool is_done() const { return is_finished_ && depth_ == floor_; }
  std::uint64_t moves() const { return moves_; }

 private:
  Tree tree_;
  ArrayIn<Storage, Symbol> path_;
  std::size_t depth_ = 0;
  std::size_t floor_ = 0;
  std::uint64_t moves_ = 0;
  bool is_finished_ = false;
};

}  // namespace rankwise::detail::backtrack
