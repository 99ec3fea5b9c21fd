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

  // Scratch space. Where burns_once(), `lack` has the grains that each vertex still needs to catch
  // fire, and 0 or less for one that burns.
  struct Fire {
    Integers lack;
    Object spreading;
  };

  // The fewest grains on the next vertex with which a state that begins so is recurrent. There must
  // be such a state. More grains keep a state recurrent.
  Symbol fewest_after(ObjectView first, Fire& fire) const;

  // Whether a state is recurrent just if fire from the sink reaches every vertex, as in Dhar's
  // test. That holds where no vertex has more arcs in, apart from the sink's, than out.
  bool burns_once() const { return burns_once_; }
  // Burns all it can of the first vertices, which hold these grains. Later ones are empty, and do
  // not catch fire by themselves.
  void light(ObjectView first, Fire& fire) const;
  // Burns one of those later vertices, and then all it can of the first `flammable`.
  void spread_from(Symbol vertex, Symbol flammable, Fire& fire) const;

  // By the exercise's part (c).
  bool recurs_by_definition(ObjectView state) const;
  // The recurrent states are a group of this order, and a uniform vector has a uniform class.
  void sample(const BigInt& order, Random& random, Object& state) const;

 private:
  // Of a stable state: whether its first grains, with the most that can stay on each later vertex,
  // are recurrent.
  bool can_recur(ObjectView first, Integers& grains) const;
  // From the vertices in `spreading`, to those that `is_flammable` accepts.
  template <class IsFlammable>
  void spread(std::size_t waiting, IsFlammable is_flammable, Fire& fire) const;
  void stabilize(Integers& grains) const;
  Integers toppled_from_full() const;

  SharedDigraph digraph_;
  bool drains_;
  bool burns_once_ = false;
  Integers burning_;  // a recurrent state takes these grains, and comes back to itself
};

}  // namespace rankwise::detail::arborescences
