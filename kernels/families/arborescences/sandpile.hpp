#pragma once

// Sand on a digraph (Knuth, section 7.2.1.6, exercise 103). A vertex with as many grains as exits
// topples, and sends one along each. The root is the sink, and grains there are lost.

#include "kernels/base/random.hpp"
#include "kernels/families/arborescences/rooted_digraph.hpp"

namespace rankwise::detail::arborescences {

class Sandpile {
 public:
  explicit Sandpile(SharedDigraph digraph);

  const RootedDigraph& digraph() const { return *digraph_; }
  // Else no state is recurrent, and nothing below may be called.
  bool drains() const { return drains_; }
  Symbol exits_at(std::size_t vertex) const {
    return static_cast<Symbol>(digraph_->exits[vertex].size());
  }

  // Of a stable state: whether its first grains, with the most that can stay on each later vertex,
  // are recurrent. More grains keep a state recurrent. `grains` is scratch space.
  bool can_recur(ObjectView first, Integers& grains) const;
  // The same for a whole state, by the exercise's part (c).
  bool recurs_by_definition(ObjectView state) const;
  // The recurrent states are a group of this order, and a uniform vector has a uniform class.
  void sample(const BigInt& order, Random& random, Object& state) const;

 private:
  void stabilize(Integers& grains) const;
  Integers toppled_from_full() const;

  SharedDigraph digraph_;
  bool drains_ = true;
  Integers burning_;  // a recurrent state takes these grains, and comes back to itself
};

}  // namespace rankwise::detail::arborescences
