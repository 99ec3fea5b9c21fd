#pragma once

// Ranks with no table of states. The share of the trees that hold an edge is the resistance between
// its ends, which three entries of the Laplacian's inverse give. Deleting or contracting the edge
// changes the inverse by a matrix of rank one. Only the vertices on the sweep's front need entries,
// and a vertex that joins the front gets its own from the factorization (Takahashi's equations).

#include <memory>
#include <mutex>
#include <vector>

#include "kernels/families/spanning_trees/laplacian.hpp"

namespace rankwise::detail::spanning_trees {

class SweepRanks {
 public:
  explicit SweepRanks(std::shared_ptr<const Sweep> sweep,
                      Residue first_prime = usual_first_prime());

  BigInt rank(ObjectView code) const;
  Object code_at(const BigInt& rank) const;

 private:
  struct Inverse;
  struct Prefix;

  // The first vertex on the front at each position.
  static Object front_starts(const Sweep& sweep);
  std::shared_ptr<const Prefix> empty_prefix() const;
  void admit(Prefix& prefix) const;
  // Adds a digit: take(the first rank that has a 1 there). False if a prime divides the new count.
  template <class Take>
  bool extend(Prefix& prefix, Take take) const;
  SweepRanks with_other_primes() const;

  std::shared_ptr<const Sweep> sweep_;
  Object front_starts_;
  Laplacian laplacian_;
  std::vector<Factorization> factors_;
  BigInt count_;

  // A run seeks again and again among ranks that share all but their last digits.
  struct Recent {
    std::mutex mutex;
    std::shared_ptr<const Prefix> prefix;
  };
  std::unique_ptr<Recent> recent_ = std::make_unique<Recent>();
};

}  // namespace rankwise::detail::spanning_trees
