#include "kernels/families/spanning_trees/sweep_ranks.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

constexpr double kMostRankingSteps = 2e11;
constexpr double kMostRankingResidues = 3e8;
// A remembered prefix has this many trees at most: an hour's work, and one prime.
constexpr std::uint64_t kTreesOfRecentPrefix = std::uint64_t{1} << 44;

}  // namespace

// Modulo one prime. Row v ends at the diagonal, and reaches back at least to the front's start.
struct SweepRanks::Inverse {
  std::vector<std::vector<Residue>> rows;
  Residue count;

  Residue at(Symbol u, Symbol v) const {
    if (u < v) std::swap(u, v);
    return v == 0 ? 0 : rows[u].end()[v - u - 1];
  }
};

struct SweepRanks::Prefix {
  Object code;
  std::size_t digits = 0;
  Symbol newest = 0;  // the last vertex on the front
  BigInt first = 0;   // the rank of its first tree
  BigInt count;
  std::vector<Inverse> inverses = {};  // for as many primes as the count needs
  // Scratch.
  BigInt with_edge = 0;
  BigInt split = 0;
  std::vector<Residue> resistances = {};
  std::vector<Residue> potentials = {};
};

Object SweepRanks::front_starts(const Sweep& sweep) {
  Object starts(sweep.edges.size() + 1, sweep.vertices);
  for (std::size_t position = sweep.edges.size(); position-- > 0;) {
    const auto [from, to] = sweep.edges[position];
    starts[position] = std::min(starts[position + 1], from == 0 ? to : from);
  }
  double steps = 0;
  double residues = 0;
  Symbol newest = 0;
  for (std::size_t position = 0; position < sweep.edges.size(); ++position) {
    const bool joins = sweep.edges[position].to > newest;
    newest += joins ? 1 : 0;
    const double width = newest - starts[position] + 1;
    steps += width * width / 2;
    residues += joins ? width + 4 : 0;
  }
  const double primes = Laplacian::primes_for(sweep.vertices, sweep.edges);
  if (steps * primes > kMostRankingSteps || residues * primes > kMostRankingResidues) {
    refuse(
        "the order sweep is limited to {:.0e} steps and {:.0e} words for a rank, and this graph "
        "needs {:.1e} and {:.1e}; use sample or --order revolving-door",
        kMostRankingSteps, kMostRankingResidues, steps * primes, residues * primes);
  }
  return starts;
}

SweepRanks::SweepRanks(std::shared_ptr<const Sweep> sweep, Residue first_prime)
    : sweep_(std::move(sweep)),
      front_starts_(front_starts(*sweep_)),
      laplacian_(sweep_->vertices, sweep_->edges),
      count_(laplacian_.determinant(first_prime, &factors_)) {}

SweepRanks SweepRanks::with_other_primes() const {
  return SweepRanks(sweep_, n_nextprime(factors_.back().prime.n, 1));
}

std::shared_ptr<const SweepRanks::Prefix> SweepRanks::empty_prefix() const {
  Prefix prefix{.code = Object(sweep_->symbols()), .count = count_};
  for (const Factorization& factors : factors_) {
    prefix.inverses.push_back({{{}}, factors.determinant});
  }
  return std::make_shared<const Prefix>(std::move(prefix));
}

// No edge at the new vertex or beyond has been decided, so its column of the factors still holds.
void SweepRanks::admit(Prefix& prefix) const {
  const Symbol vertex = ++prefix.newest;
  const Symbol start = front_starts_[prefix.digits];
  const ObjectView neighbours = laplacian_.neighbours(vertex);
  for (std::size_t i = 0; i < prefix.inverses.size(); ++i) {
    Inverse& inverse = prefix.inverses[i];
    const Factorization& factors = factors_[i];
    const Residue* const shares = factors.shares.data() + laplacian_.first_entry(vertex);
    inverse.rows.emplace_back(vertex - start + 1);
    for (Symbol other = start; other <= vertex; ++other) {
      ProductSum sum = other == vertex ? factors.inverse_pivots[vertex] : 0;
      for (std::size_t k = 0; k < neighbours.size(); ++k) {
        sum += ProductSum{shares[k]} * inverse.at(neighbours[k], other);
      }
      inverse.rows[vertex][other - start] = reduced(sum, factors.prime);
    }
  }
}

template <class Take>
bool SweepRanks::extend(Prefix& prefix, Take take) const {
  const auto [from, to] = sweep_->edges[prefix.digits];
  if (to > prefix.newest) admit(prefix);
  prefix.with_edge = 0;
  prefix.resistances.clear();
  for (std::size_t i = 0; i < prefix.inverses.size(); ++i) {
    const Inverse& inverse = prefix.inverses[i];
    const nmod_t prime = factors_[i].prime;
    const Residue across = inverse.at(from, to);
    prefix.resistances.push_back(nmod_add(nmod_sub(inverse.at(from, from), across, prime),
                                          nmod_sub(inverse.at(to, to), across, prime), prime));
    factors_[i].lift(prefix.with_edge, nmod_mul(inverse.count, prefix.resistances[i], prime));
  }
  // An edge that has become a loop or a bridge alters no other edge's resistance.
  const bool forced = prefix.with_edge == 0 || prefix.with_edge == prefix.count;
  prefix.count -= prefix.with_edge;
  prefix.split = prefix.first + prefix.count;
  const bool taken = take(prefix.split);
  if (taken) {
    flip_digit(prefix.code, prefix.digits);
    prefix.first = prefix.split;
    prefix.count = prefix.with_edge;
  }
  while (factors_[prefix.inverses.size() - 1].earlier_primes > prefix.count) {
    prefix.inverses.pop_back();
  }

  const Symbol old_start = front_starts_[prefix.digits];
  const Symbol start = std::min(front_starts_[++prefix.digits], prefix.newest + 1);
  for (std::size_t i = 0; i < prefix.inverses.size(); ++i) {
    Inverse& inverse = prefix.inverses[i];
    if (!forced) {
      const nmod_t prime = factors_[i].prime;
      const Residue kept =
          taken ? prefix.resistances[i] : nmod_sub(1, prefix.resistances[i], prime);
      if (kept == 0) return false;
      inverse.count = nmod_mul(inverse.count, kept, prime);
      const Residue scale = n_invmod(taken ? nmod_neg(kept, prime) : kept, prime.n);
      std::vector<Residue>& potentials = prefix.potentials;
      potentials.clear();
      for (Symbol vertex = start; vertex <= prefix.newest; ++vertex) {
        potentials.push_back(nmod_sub(inverse.at(from, vertex), inverse.at(to, vertex), prime));
      }
      for (Symbol size = 1; size <= std::ssize(potentials); ++size) {
        if (potentials[size - 1] == 0) continue;
        _nmod_vec_scalar_addmul_nmod(&inverse.rows[start + size - 1].end()[-size],
                                     potentials.data(), size,
                                     nmod_mul(potentials[size - 1], scale, prime), prime);
      }
    }
    for (Symbol gone = old_start; gone < start; ++gone) inverse.rows[gone] = std::vector<Residue>();
  }
  return true;
}

BigInt SweepRanks::rank(ObjectView code) const {
  Prefix prefix = *empty_prefix();
  const auto take = [&](const BigInt&) { return digit_at(code, prefix.digits); };
  while (prefix.count > 1) {
    if (!extend(prefix, take)) return with_other_primes().rank(code);
  }
  return prefix.first;
}

Object SweepRanks::code_at(const BigInt& rank) const {
  std::unique_lock lock(recent_->mutex);
  std::shared_ptr<const Prefix> known = recent_->prefix;
  lock.unlock();
  bool remembered = known && known->first <= rank && rank < known->first + known->count;
  Prefix prefix = *(remembered ? known : empty_prefix());
  const auto take = [&](const BigInt& split) { return rank >= split; };
  while (prefix.digits < sweep_->edges.size()) {
    if (!remembered && prefix.count <= kTreesOfRecentPrefix) {
      known = std::make_shared<const Prefix>(prefix);
      const std::scoped_lock writing(recent_->mutex);
      recent_->prefix = known;
      remembered = true;
    }
    if (!extend(prefix, take)) return with_other_primes().code_at(rank);
  }
  return std::move(prefix.code);
}

}  // namespace rankwise::detail::spanning_trees
