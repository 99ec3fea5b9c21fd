#include "kernels/families/arborescences/sandpile.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/fmpz_mat.h>

namespace rankwise::detail::arborescences {

// Speer's script: the fewest topplings, at least one of each vertex, that leave no vertex with more
// than it had. What they take away burns. In a balanced digraph that is one toppling of each.
Sandpile::Sandpile(SharedDigraph digraph)
    : digraph_(std::move(digraph)),
      drains_(digraph_->has_arborescences()),
      burning_(digraph_->root() + 1) {
  constexpr std::int64_t kMostTopplings = 10'000'000;
  std::int64_t topplings = 0;
  for (bool is_first = true, has_toppled = drains_; std::exchange(has_toppled, false);
       is_first = false) {
    for (Symbol vertex = 0; vertex < digraph_->root(); ++vertex) {
      if (!is_first && burning_[vertex] >= 0) continue;
      const std::int64_t times =
          is_first ? 1 : (exits_at(vertex) - 1 - burning_[vertex]) / exits_at(vertex);
      if ((topplings += times) > kMostTopplings)
        refuse(
            "sand leaves this digraph too slowly: one test of a state would take over {} topplings",
            kMostTopplings);
      burning_[vertex] += times * exits_at(vertex);
      for (const RootedDigraph::Exit exit : digraph_->exits[vertex]) burning_[exit.parent] -= times;
      has_toppled = true;
    }
  }
  burns_once_ = drains_ && topplings == digraph_->root();
}

template <class IsFlammable>
void Sandpile::spread(std::size_t waiting, IsFlammable is_flammable, Fire& fire) const {
  std::int64_t* const lack = fire.lack.data();
  Symbol* const spreading = fire.spreading.data();
  while (waiting > 0) {
    for (const RootedDigraph::Exit exit : digraph_->exits[spreading[--waiting]]) {
      spreading[waiting] = exit.parent;
      waiting += static_cast<std::size_t>(--lack[exit.parent] == 0) &
                 static_cast<std::size_t>(is_flammable(exit.parent));
    }
  }
}

void Sandpile::light(ObjectView first, Fire& fire) const {
  fire.lack.assign(burning_.size(), 0);
  fire.spreading.resize(burning_.size());
  std::size_t waiting = 0;
  for (Symbol vertex = 0; vertex < digraph_->root(); ++vertex) {
    fire.lack[vertex] = exits_at(vertex) - burning_[vertex];
    if (vertex < std::ssize(first) && (fire.lack[vertex] -= first[vertex]) <= 0)
      fire.spreading[waiting++] = vertex;
  }
  spread(waiting, [size = std::ssize(first)](Symbol vertex) { return vertex < size; }, fire);
}

void Sandpile::spread_from(Symbol vertex, Symbol flammable, Fire& fire) const {
  fire.spreading.front() = vertex;
  spread(1, [flammable](Symbol other) { return other < flammable; }, fire);
}

// Where one fire decides, it spreads as far as it can without the next vertex, which must then
// make up what it lacks.
Symbol Sandpile::fewest_after(ObjectView first, Fire& fire) const {
  const auto next = static_cast<Symbol>(first.size());
  if (burns_once_) {
    light(first, fire);
    std::size_t waiting = 0;
    for (Symbol later = next + 1; later < digraph_->root(); ++later) {
      if ((fire.lack[later] -= exits_at(later) - 1) <= 0) fire.spreading[waiting++] = later;
    }
    spread(waiting, [next](Symbol vertex) { return vertex != next; }, fire);
    return static_cast<Symbol>(std::max<std::int64_t>(fire.lack[next], 0));
  }
  Object state(first.begin(), first.end());
  state.push_back(0);
  Symbol enough = exits_at(next) - 1;
  for (Symbol too_few = -1; enough - too_few > 1;) {
    state.back() = (too_few + enough) / 2;
    (can_recur(state, fire.lack) ? enough : too_few) = state.back();
  }
  return enough;
}

// The sink's grains stand last.
void Sandpile::stabilize(Integers& grains) const {
  for (bool has_toppled = true; std::exchange(has_toppled, false);) {
    for (Symbol vertex = 0; vertex < digraph_->root(); ++vertex) {
      const Symbol exits = exits_at(vertex);
      if (grains[vertex] < exits) continue;
      const std::int64_t times = grains[vertex] < 2 * exits ? 1 : grains[vertex] / exits;
      grains[vertex] -= times * exits;
      for (const RootedDigraph::Exit exit : digraph_->exits[vertex]) grains[exit.parent] += times;
      has_toppled = true;
    }
  }
}

bool Sandpile::can_recur(ObjectView first, Integers& grains) const {
  const auto given = [&](std::size_t vertex) {
    return vertex < first.size() ? first[vertex] : exits_at(vertex) - 1;
  };
  grains = burning_;
  for (std::size_t vertex = 0; vertex + 1 < grains.size(); ++vertex)
    grains[vertex] += given(vertex);
  stabilize(grains);
  for (std::size_t vertex = 0; vertex + 1 < grains.size(); ++vertex) {
    if (grains[vertex] != given(vertex)) return false;
  }
  return true;
}

// What leaves when every vertex starts with as many grains as exits. Each number is positive.
Integers Sandpile::toppled_from_full() const {
  Integers grains(burning_.size());
  for (Symbol vertex = 0; vertex < digraph_->root(); ++vertex) grains[vertex] = exits_at(vertex);
  stabilize(grains);
  for (Symbol vertex = 0; vertex < digraph_->root(); ++vertex)
    grains[vertex] = exits_at(vertex) - grains[vertex];
  return grains;
}

bool Sandpile::recurs_by_definition(ObjectView state) const {
  Integers grains = toppled_from_full();
  for (std::size_t vertex = 0; vertex < state.size(); ++vertex) grains[vertex] += state[vertex];
  stabilize(grains);
  return std::equal(state.begin(), state.end(), grains.begin());
}

// Whole topplings bring the vector near 0 at once. Grains of the zero class then fill every vertex.
void Sandpile::sample(const BigInt& order, Random& random, Object& state) const {
  const Symbol size = digraph_->root();
  fmpz_mat_t laplacian;
  fmpz_mat_t vector;
  fmpz_mat_t topplings;
  fmpz_mat_init(laplacian, size, size);
  fmpz_mat_init(vector, size, 1);
  fmpz_mat_init(topplings, size, 1);
  std::vector<BigInt> drawn(size + 1);
  for (Symbol vertex = 0; vertex < size; ++vertex) {
    drawn[vertex] = random.big_below(order);
    fmpz_set_mpz(fmpz_mat_entry(vector, vertex, 0), drawn[vertex].get_mpz_t());
    fmpz_set_si(fmpz_mat_entry(laplacian, vertex, vertex), exits_at(vertex));
    for (const RootedDigraph::Exit exit : digraph_->exits[vertex]) {
      if (exit.parent != size)
        fmpz_sub_ui(fmpz_mat_entry(laplacian, exit.parent, vertex),
                    fmpz_mat_entry(laplacian, exit.parent, vertex), 1);
    }
  }
  const BigInt denominator =
      from_flint([&](fmpz* common) { fmpz_mat_solve(topplings, common, laplacian, vector); });
  for (Symbol vertex = 0; vertex < size; ++vertex) {
    const BigInt times = to_big(fmpz_mat_entry(topplings, vertex, 0)) / denominator;
    drawn[vertex] -= times * exits_at(vertex);
    for (const RootedDigraph::Exit exit : digraph_->exits[vertex]) drawn[exit.parent] += times;
  }
  for (fmpz_mat_struct* matrix : {laplacian, vector, topplings}) fmpz_mat_clear(matrix);

  Integers grains = toppled_from_full();
  std::int64_t fillings = 0;
  for (Symbol vertex = 0; vertex < size; ++vertex)
    fillings = std::max(fillings, exits_at(vertex) - drawn[vertex].get_si());
  for (Symbol vertex = 0; vertex < size; ++vertex)
    grains[vertex] = fillings * grains[vertex] + drawn[vertex].get_si();
  stabilize(grains);
  state.assign(grains.begin(), grains.end() - 1);
}

}  // namespace rankwise::detail::arborescences
