// A tuple's lexicographic rank is the tuple read in mixed radix. In the reflected Gray order an
// entry runs backwards where the entries before it have an odd sum.

#include "kernels/families/tuples/tuples.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::tuples {
namespace {

// The tables' index lists each state's edges.
constexpr Symbol kLargestTabledRadix = 100'000;

struct DigitGraph {
  struct State {
    Symbol remaining;
    Symbol backwards;
    auto operator<=>(const State&) const = default;
  };

  Object radices;
  bool reflects;

  State start() const { return {static_cast<Symbol>(radices.size()), 0}; }
  static std::size_t few_lanes() { return kTileLanes / 2; }
  std::size_t degree(State state) const { return radices[radices.size() - state.remaining]; }
  Edge<State> edge(State state, std::size_t index) const {
    const auto entry =
        static_cast<Symbol>(state.backwards != 0 ? degree(state) - 1 - index : index);
    return {entry, {state.remaining - 1, reflects ? (state.backwards + entry) % 2 : 0}};
  }

  BigInt rank(ObjectView tuple) const {
    BigInt rank = 0;
    bool backwards = false;
    for (std::size_t i = 0; i < tuple.size(); ++i) {
      rank *= radices[i];
      rank += backwards ? radices[i] - 1 - tuple[i] : tuple[i];
      backwards = reflects && backwards != (tuple[i] % 2 == 1);
    }
    return rank;
  }

  Object unrank(BigInt rank) const {
    Object tuple(radices.size());
    for (std::size_t i = tuple.size(); i-- > 0;) {
      tuple[i] = static_cast<Symbol>(mpz_fdiv_q_ui(rank.get_mpz_t(), rank.get_mpz_t(), radices[i]));
    }
    State state = start();
    for (Symbol& entry : tuple) {
      const Edge<State> taken = edge(state, entry);
      entry = taken.symbol;
      state = taken.target;
    }
    return tuple;
  }
};

template <class Storage>
class Odometer {
 public:
  Odometer(const Object& radices, const Object& tuple) : radices_(radices), tuple_(tuple) {}

  bool next() {
    for (std::size_t i = tuple_.size(); i-- > 0;) {
      const Symbol entry = tuple_[i];
      const bool carries = entry + 1 == radices_[i];
      tuple_[i] = carries ? 0 : entry + 1;
      if (!carries) return true;
    }
    return false;
  }
  ObjectView object() const { return {tuple_.data(), tuple_.size()}; }

 private:
  ArrayIn<Storage, Symbol> radices_;
  ArrayIn<Storage, Symbol> tuple_;
};

// Ehrlich's focus pointers (Knuth, Algorithm 7.2.1.1H). The wheels are the entries that can move,
// fastest first. One that reaches its end turns round, and rests until a slower wheel moves. The
// first of each stretch of resting wheels points past the stretch, and all others to themselves.
template <class Storage>
class FocusedWheels {
 public:
  FocusedWheels(const Object& radices, const Object& tuple) : tuple_(tuple) {
    Object places, highest, directions;
    std::vector<bool> rests;
    Symbol direction = 1;
    for (std::size_t i = 0; i < tuple.size(); ++i) {
      if (radices[i] == 1) continue;
      rests.push_back(tuple[i] == (direction > 0 ? radices[i] - 1 : 0));
      places.push_back(static_cast<Symbol>(i));
      highest.push_back(radices[i] - 1);
      directions.push_back(rests.back() ? -direction : direction);
      if (tuple[i] % 2 == 1) direction = -direction;
    }
    wheels_ = static_cast<Symbol>(places.size());
    Object focus(wheels_ + 1, wheels_);
    for (Symbol wheel = wheels_; wheel-- > 0;) {
      focus[wheel] =
          rests[wheels_ - 1 - wheel] ? std::exchange(focus[wheel + 1], wheel + 1) : wheel;
    }
    focus_ = focus;
    places_ = Object(places.rbegin(), places.rend());
    highest_ = Object(highest.rbegin(), highest.rend());
    directions_ = Object(directions.rbegin(), directions.rend());
  }

  bool next() {
    const Symbol wheel = focus_[0];
    if (wheel == wheels_) return false;
    focus_[0] = 0;
    const Symbol direction = directions_[wheel];
    const Symbol entry = tuple_[places_[wheel]] += direction;
    if (entry == 0 || entry == highest_[wheel]) {
      directions_[wheel] = -direction;
      focus_[wheel] = focus_[wheel + 1];
      focus_[wheel + 1] = wheel + 1;
    }
    return true;
  }
  ObjectView object() const { return {tuple_.data(), tuple_.size()}; }

 private:
  ArrayIn<Storage, Symbol> tuple_;
  ArrayIn<Storage, Symbol> focus_;
  ArrayIn<Storage, Symbol> places_;
  ArrayIn<Storage, Symbol> highest_;
  ArrayIn<Storage, Symbol> directions_;
  Symbol wheels_ = 0;
};

template <template <class> class Stepper>
Order digit_order(Order order, const DigitGraph& graph, const Coding& coding) {
  order.rank = std::bind_front(&DigitGraph::rank, graph);
  order.unrank = std::bind_front(&DigitGraph::unrank, graph);
  order.steps = stepping([graph]<class Storage>(Storage, const BigInt& rank) {
    return Stepper<Storage>(graph.radices, graph.unrank(rank));
  });
  if (coding.largest < kLargestTabledRadix) {
    order.tiles = [graph, largest = coding.largest, unrank = order.unrank, id = CacheId()] {
      return std::make_unique<GraphTiles<DigitGraph>>(graph, largest, unrank, id);
    };
  }
  return order;
}

}  // namespace

Order lex_order(const Object& radices, const Coding& coding) {
  return digit_order<Odometer>({.name = "lex", .definition = "Lexicographic."},
                               {.radices = radices, .reflects = false}, coding);
}

Order gray_order(const Object& radices, const Coding& coding) {
  return digit_order<FocusedWheels>(
      {.name = "gray",
       .definition = "The reflected Gray code: one entry changes by 1, and the last is fastest.",
       .loopless = true},
      {.radices = radices, .reflects = true}, coding);
}

}  // namespace rankwise::detail::tuples
