#pragma once

// Steps through the forests with given degrees, in the lexicographic order of their preorder
// degrees.

#include <algorithm>

#include "kernels/base/object.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::plane_trees::given_degrees {

// Preorder degrees in places 1, 2, ..., after a 0 that stops every scan.
template <class Storage>
class GuardedDegrees {
 public:
  explicit GuardedDegrees(const Object& degrees)
      : degree_(degrees.size() + 1), nodes_(static_cast<Symbol>(degrees.size())) {
    std::ranges::copy(degrees, degree_.data() + 1);
    for (Symbol node = 1; node <= nodes_; ++node) {
      if (degrees[node - 1] > 0) last_inner_ = node;
    }
  }

  ObjectView object() const { return {degree_.data() + 1, degree_.size() - 1}; }

 protected:
  ArrayIn<Storage, Symbol> degree_;
  Symbol nodes_;
  Symbol last_inner_ = 0;
};

// Knuth's Algorithm T. The first node of the last run of inner nodes moves one place left, and the
// rest of the run goes as far right as it can.
template <class Storage>
class KarySuccessor : public GuardedDegrees<Storage> {
 public:
  KarySuccessor(const Object& degrees, Symbol arity)
      : GuardedDegrees<Storage>(degrees), arity_(arity) {}

  bool next() {
    auto& degree = this->degree_;
    Symbol& last = this->last_inner_;
    if (last <= 1 || last == (this->nodes_ - 1) / arity_) return false;
    degree[last] = 0;
    Symbol at = --last;
    for (Symbol spread = this->nodes_ - arity_; degree[at] > 0; --at, spread -= arity_) {
      degree[at] = 0;
      degree[spread] = arity_;
      last = this->nodes_ - arity_;
    }
    degree[at] = arity_;
    return true;
  }

 private:
  Symbol arity_;
};

// Knuth's Algorithm G, after Zaks and Richards. It lifts out the last non-increasing run of inner
// nodes, raises the degree before it, and puts the rest back as far right as they can go.
template <class Storage>
class ForestSuccessor : public GuardedDegrees<Storage> {
 public:
  explicit ForestSuccessor(const Object& degrees)
      : GuardedDegrees<Storage>(degrees), lifted_(degrees.size()) {}

  bool next() {
    auto& degree = this->degree_;
    Symbol& last = this->last_inner_;
    if (last <= 1) return false;
    Symbol largest = degree[last];
    degree[last] = 0;
    Symbol at = --last;
    Symbol before = degree[at];
    if (before == 0) {
      degree[at] = largest;
      return true;
    }

    Symbol count = 0;
    lifted_[count++] = largest;
    for (; before >= largest; before = degree[--at]) {
      lifted_[count++] = largest = before;
      degree[at] = 0;
    }
    if (at == 0) return false;
    Symbol chosen = 0;
    Symbol raised = lifted_[chosen];
    while (raised <= before) raised = lifted_[++chosen];
    degree[at] = raised;
    lifted_[chosen] = before;

    Symbol place = this->nodes_;
    for (Symbol i = count - 1; i >= (before == 0 ? 1 : 0); --i) {
      const Symbol children = lifted_[i];
      place -= children;
      degree[place] = children;
      if (i == count - 1) last = place;
    }
    return true;
  }

 private:
  ArrayIn<Storage, Symbol> lifted_;  // ascending
};

}  // namespace rankwise::detail::plane_trees::given_degrees
