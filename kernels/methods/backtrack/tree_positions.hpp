#pragma once

// Works out the positions that tree_traversal.hpp defines.

#include <algorithm>
#include <bit>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/base/assertion.hpp"
#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/methods/backtrack/search_tree.hpp"

namespace rankwise::detail::backtrack {

// The truncated binary code of so many children. Positions are read and written below bit `top`,
// which then moves down past the child's code.
class ChildCode {
 public:
  explicit ChildCode(std::size_t children)
      : bits_(std::bit_width(children) - 1), short_ones_((std::size_t{2} << bits_) - children) {}

  void write(std::size_t child, BigInt& position, std::size_t& top) const {
    const bool is_short = child < short_ones_;
    const std::size_t code = is_short ? child : child + short_ones_;
    for (std::size_t bit = is_short ? bits_ : bits_ + 1; bit-- > 0;) {
      RANKWISE_ASSERT(top > 0);
      --top;
      if ((code >> bit & 1) != 0) mpz_setbit(position.get_mpz_t(), top);
    }
  }

  std::size_t read(const BigInt& position, std::size_t& top) const {
    std::size_t code = 0;
    const auto take_bit = [&] { code = 2 * code + mpz_tstbit(position.get_mpz_t(), --top); };
    for (std::size_t bit = 0; bit < bits_; ++bit) take_bit();
    if (code < short_ones_) return code;
    take_bit();
    return code - short_ones_;
  }

 private:
  std::size_t bits_;
  std::size_t short_ones_;
};

// Keeps the children of each node along one path, since consecutive questions share most of it.
class Guide {
 public:
  Guide(std::unique_ptr<SearchTree> tree, std::size_t length)
      : tree_(std::move(tree)), path_(length) {}

  void begin_at(ObjectView root) {
    move_to_prefix(*tree_, path_.data(), depth_, root);
    floor_ = listed_ = depth_;
  }

  // Of the path's node at this depth, which has been chosen.
  const Object& children(std::size_t depth) {
    if (depth < listed_) return children_[depth - floor_];
    RANKWISE_ASSERT(depth == depth_ && depth == listed_);
    if (children_.size() == depth - floor_) children_.emplace_back();
    Object& all = children_[listed_++ - floor_];
    all.clear();
    const ObjectView node = prefix(depth);
    for (Symbol x = kNoCandidate; (x = tree_->candidate(node, x)) != kNoCandidate;)
      all.push_back(x);
    std::erase_if(all, [&](Symbol symbol) {
      if (!tree_->place(node, symbol)) return true;
      tree_->retract(node, symbol);
      return false;
    });
    return all;
  }

  void choose(std::size_t depth, Symbol child) {
    if (depth < depth_ && path_[depth] == child) return;
    for (; depth_ > depth; --depth_) tree_->retract(prefix(depth_ - 1), path_[depth_ - 1]);
    tree_->place(prefix(depth), path_[depth] = child);
    listed_ = ++depth_;
  }

  ObjectView prefix(std::size_t depth) const { return {path_.data(), depth}; }

 private:
  std::unique_ptr<SearchTree> tree_;
  Object path_;
  std::size_t floor_ = 0;
  std::size_t depth_ = 0;   // at which the tree stands
  std::size_t listed_ = 0;  // the nodes above this depth have their children here
  std::vector<Object> children_;
};

// The positions of a subtree.
struct Span {
  BigInt start;
  std::size_t bits;
  BigInt end() const { return start + (BigInt(1) << bits); }
};

// From the span of the prefix's first `depth` symbols, where the guide begins, to its own.
inline Span span_below(Guide& guide, Span span, std::size_t depth, ObjectView prefix) {
  for (; depth < prefix.size(); ++depth) {
    const Object& children = guide.children(depth);
    const auto child = std::ranges::lower_bound(children, prefix[depth]);
    if (child == children.end() || *child != prefix[depth]) {
      fail("the family's candidates must depend on the prefix alone, but they changed");
    }
    ChildCode(children.size()).write(child - children.begin(), span.start, span.bits);
    guide.choose(depth, *child);
  }
  return span;
}

}  // namespace rankwise::detail::backtrack
