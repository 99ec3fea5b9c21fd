#pragma once

// Kirchhoff: the trees number the determinant of the Laplacian without vertex 0. It is found by
// sparse elimination modulo enough primes for their product to pass a proven bound.

#include <gmpxx.h>

// After gmpxx.h, or FLINT 3 leaves out its functions on GMP's numbers.
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#include <optional>
#include <vector>

#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

using Residue = mp_limb_t;
// With primes near 2^52, it holds a product of two residues for each vertex.
__extension__ using ProductSum = unsigned __int128;

inline Residue reduced(ProductSum sum, nmod_t prime) {
  return n_ll_mod_preinv(static_cast<Residue>(sum >> 64), static_cast<Residue>(sum), prime.n,
                         prime.ninv);
}

Residue usual_first_prime();

// What elimination leaves modulo one prime.
struct Factorization {
  nmod_t prime;
  Residue determinant = 1;
  std::vector<Residue> inverse_pivots = {};  // for each vertex
  std::vector<Residue> shares = {};          // for each entry: its conductance over the pivot

  BigInt earlier_primes = 1;  // their product
  Residue inverse_of_earlier = 1;

  // Makes a number that is right modulo the earlier primes right modulo this one too.
  void lift(BigInt& number, Residue residue) const;
};

// Eliminates the vertices from the last down to 1. Each has an entry for every lower vertex, save
// 0, that is its neighbour by then.
class Laplacian {
 public:
  // The graph is connected, and each edge has from < to. Refuses work that is out of reach.
  Laplacian(Symbol vertices, const std::vector<graphs::Graph::Edge>& edges);

  // About how many primes the determinant of such a graph takes.
  static double primes_for(Symbol vertices, const std::vector<graphs::Graph::Edge>& edges);

  std::size_t first_entry(Symbol vertex) const { return columns_[vertex].first; }
  ObjectView neighbours(Symbol vertex) const {
    return ObjectView(neighbours_).subspan(columns_[vertex].first, columns_[vertex].size);
  }

  BigInt determinant(Residue first_prime, std::vector<Factorization>* kept = nullptr) const;

 private:
  struct Column {
    std::size_t first = 0;
    std::size_t size = 0;
    Symbol degree = 0;
    Symbol last_mention = -1;  // the last entry that names this vertex
  };
  struct Entry {
    Symbol owner;
    Symbol edges;             // of the graph itself
    Symbol previous_mention;  // of the same neighbour
  };

  // Nothing if the prime divides a pivot.
  std::optional<Factorization> factor(Residue modulus) const;

  std::size_t bits_;
  std::vector<Column> columns_;
  std::vector<Entry> entries_;
  Object neighbours_;  // for each entry; a column's ascend
};

BigInt count_by_determinant(const Sweep& sweep);

}  // namespace rankwise::detail::spanning_trees
