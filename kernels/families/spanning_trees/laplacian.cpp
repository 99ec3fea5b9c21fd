#include "kernels/families/spanning_trees/laplacian.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <queue>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

using EdgeEnds = std::vector<graphs::Graph::Edge>;

constexpr int kPrimeBits = 52;
constexpr double kMostEliminationSteps = 5e11;
constexpr double kStepsPerInverse = 200;
constexpr std::size_t kMostLaplacianEntries = 50'000'000;
// Below this many vertices, or above this degree, choosing an order costs more than it saves.
constexpr Symbol kFewestToReorder = 64;
constexpr Symbol kDenseDegree = 100;

// A tree picks an edge at each vertex but 0; or it picks the edges that it leaves out.
std::size_t bits_of_count(Symbol vertices, const EdgeEnds& edges) {
  Object degrees(vertices);
  for (const auto [from, to] : edges) {
    ++degrees[from];
    ++degrees[to];
  }
  double by_vertex = 0;
  for (Symbol vertex = 1; vertex < vertices; ++vertex) by_vertex += std::log2(degrees[vertex]);
  const auto size = static_cast<double>(edges.size());
  const double by_omission = (size - vertices + 1) * std::log2(size + 1);
  return static_cast<std::size_t>(std::min(by_vertex, by_omission)) + 2;  // 1 is for rounding
}

// Adds up the work of an elimination while it is planned, and refuses as soon as it is too much.
class Effort {
 public:
  Effort(Symbol vertices, const EdgeEnds& edges)
      : primes_(Laplacian::primes_for(vertices, edges)), steps_((vertices - 1) * kStepsPerInverse) {
    add_column(0);
  }

  std::size_t entries() const { return entries_; }
  void add_column(std::size_t size) {
    steps_ += static_cast<double>(size * size) / 2;
    entries_ += size;
    if (steps_ * primes_ <= kMostEliminationSteps && entries_ <= kMostLaplacianEntries) return;
    refuse(
        "counting spanning trees is limited to {:.0e} steps of elimination and {} matrix entries, "
        "and this graph needs more; sample needs no count",
        kMostEliminationSteps, kMostLaplacianEntries);
  }

 private:
  double primes_;
  double steps_;  // for each prime
  std::size_t entries_ = 0;
};

// A hash set of vertices other than 0, in one block: it takes most of the time of ordering.
class VertexSet {
 public:
  // Empty slots hold 0.
  const Object& slots() const { return slots_; }
  // Whether it is new.
  bool insert(Symbol vertex) {
    if (2 * size_ >= slots_.size()) grow();
    Symbol& slot = slot_for(vertex);
    if (slot == vertex) return false;
    slot = vertex;
    ++size_;
    return true;
  }

 private:
  static constexpr std::size_t kFewestSlots = 8;

  Symbol& slot_for(Symbol vertex) {
    const std::size_t last = slots_.size() - 1;
    std::size_t at = vertex * std::uint64_t{0x9E37'79B9'7F4A'7C15} >> std::countl_zero(last);
    while (slots_[at] != 0 && slots_[at] != vertex) at = (at + 1) & last;
    return slots_[at];
  }
  void grow() {
    const Object old = std::exchange(slots_, Object(std::max(2 * slots_.size(), kFewestSlots)));
    for (const Symbol vertex : old) slot_for(vertex) = vertex;
  }

  Object slots_;
  std::size_t size_ = 0;
};

// Renumbers the vertices so that each, when its turn comes, has the fewest neighbours.
EdgeEnds by_least_degree(Symbol vertices, EdgeEnds edges) {
  Effort effort(vertices, edges);
  std::vector<VertexSet> around(vertices);  // the eliminated neighbours too
  Object degrees(vertices);
  const auto link = [&](Symbol from, Symbol to) {
    if (from != to && around[from].insert(to)) ++degrees[from];
  };
  for (const auto [from, to] : edges) {
    if (from == 0) continue;
    link(from, to);
    link(to, from);
  }
  using Turn = std::pair<Symbol, Symbol>;  // a degree that the vertex once had, and the vertex
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> waiting;
  for (Symbol vertex = 1; vertex < vertices; ++vertex) waiting.emplace(degrees[vertex], vertex);
  Object number(vertices);
  Object clique;
  for (Symbol left = vertices - 1; left > 0;) {
    const auto [degree, vertex] = waiting.top();
    waiting.pop();
    if (number[vertex] != 0 || degree != degrees[vertex]) continue;
    number[vertex] = left--;
    if (degree > kDenseDegree || effort.entries() > kMostLaplacianEntries / 10) continue;
    effort.add_column(degree);
    clique.clear();
    for (const Symbol other : around[vertex].slots()) {
      if (other != 0 && number[other] == 0) clique.push_back(other);
    }
    around[vertex] = {};
    for (const Symbol neighbour : clique) {
      const Symbol before = degrees[neighbour]--;
      for (const Symbol other : clique) link(neighbour, other);
      if (degrees[neighbour] != before) waiting.emplace(degrees[neighbour], neighbour);
    }
  }
  for (auto& [from, to] : edges) {
    from = number[from];
    to = number[to];
    if (from > to) std::swap(from, to);
  }
  return edges;
}

}  // namespace

Residue usual_first_prime() {
  static const Residue prime = n_nextprime(Residue{1} << kPrimeBits, 1);
  return prime;
}

void Factorization::lift(BigInt& number, Residue residue) const {
  const Residue missing = nmod_sub(residue, mpz_fdiv_ui(number.get_mpz_t(), prime.n), prime);
  mpz_addmul_ui(number.get_mpz_t(), earlier_primes.get_mpz_t(),
                nmod_mul(missing, inverse_of_earlier, prime));
}

double Laplacian::primes_for(Symbol vertices, const EdgeEnds& edges) {
  return std::ceil(static_cast<double>(bits_of_count(vertices, edges)) / kPrimeBits);
}

Laplacian::Laplacian(Symbol vertices, const EdgeEnds& edges)
    : bits_(bits_of_count(vertices, edges)), columns_(vertices) {
  const EdgesAt edges_at(vertices, edges);
  Effort effort(vertices, edges);
  // A vertex hands its other neighbours on to the highest, which is eliminated first.
  std::vector<Object> inherited(vertices);
  Object parallel(vertices);
  for (Symbol vertex = vertices - 1; vertex > 0; --vertex) {
    Object lower = std::move(inherited[vertex]);
    for (const Symbol edge : edges_at[vertex]) {
      const Symbol from = edges[edge].from;
      if (from != vertex && from != 0 && parallel[from]++ == 0) lower.push_back(from);
    }
    std::ranges::sort(lower);
    lower.erase(std::unique(lower.begin(), lower.end()), lower.end());
    effort.add_column(lower.size());

    columns_[vertex].first = entries_.size();
    columns_[vertex].size = lower.size();
    columns_[vertex].degree = static_cast<Symbol>(edges_at[vertex].size());
    for (const Symbol neighbour : lower) {
      const auto entry = static_cast<Symbol>(entries_.size());
      entries_.push_back({vertex, std::exchange(parallel[neighbour], 0),
                          std::exchange(columns_[neighbour].last_mention, entry)});
      neighbours_.push_back(neighbour);
    }
    if (lower.empty()) continue;
    Object& heir = inherited[lower.back()];
    heir.insert(heir.end(), lower.begin(), lower.end() - 1);
  }
}

std::optional<Factorization> Laplacian::factor(Residue modulus) const {
  nmod_t prime;
  nmod_init(&prime, modulus);
  Factorization result{.prime = prime,
                       .inverse_pivots = std::vector<Residue>(columns_.size()),
                       .shares = std::vector<Residue>(entries_.size())};
  std::vector<Residue> pivots(columns_.size());
  std::vector<ProductSum> gained(columns_.size());  // conductance through the eliminated vertices
  for (std::size_t vertex = columns_.size() - 1; vertex > 0; --vertex) {
    const Column& column = columns_[vertex];
    for (Symbol last = column.last_mention; last >= 0; last = entries_[last].previous_mention) {
      const Symbol owner = entries_[last].owner;
      const Residue conductance = nmod_mul(result.shares[last], pivots[owner], prime);
      for (auto entry = static_cast<Symbol>(columns_[owner].first); entry <= last; ++entry) {
        gained[neighbours_[entry]] += ProductSum{conductance} * result.shares[entry];
      }
    }
    pivots[vertex] = nmod_sub(column.degree % modulus, reduced(gained[vertex], prime), prime);
    if (pivots[vertex] == 0) return std::nullopt;
    result.determinant = nmod_mul(result.determinant, pivots[vertex], prime);
    const Residue inverse = result.inverse_pivots[vertex] = n_invmod(pivots[vertex], modulus);
    for (std::size_t entry = column.first; entry < column.first + column.size; ++entry) {
      const ProductSum sum = std::exchange(gained[neighbours_[entry]], 0) + entries_[entry].edges;
      result.shares[entry] = nmod_mul(reduced(sum, prime), inverse, prime);
    }
  }
  return result;
}

BigInt Laplacian::determinant(Residue first_prime, std::vector<Factorization>* kept) const {
  BigInt value = 0;
  BigInt product = 1;
  for (Residue prime = first_prime;; prime = n_nextprime(prime, 1)) {
    std::optional<Factorization> factors = factor(prime);
    if (!factors) continue;
    factors->earlier_primes = product;
    factors->inverse_of_earlier = n_invmod(mpz_fdiv_ui(product.get_mpz_t(), prime), prime);
    factors->lift(value, factors->determinant);
    if (kept != nullptr) kept->push_back(std::move(*factors));
    product *= prime;
    if (mpz_sizeinbase(product.get_mpz_t(), 2) > bits_) return value;
  }
}

BigInt count_by_determinant(const Sweep& sweep) {
  if (!sweep.has_trees) return 0;
  const Symbol vertices = sweep.vertices;
  const EdgeEnds edges =
      vertices < kFewestToReorder ? sweep.edges : by_least_degree(vertices, sweep.edges);
  return Laplacian(vertices, edges).determinant(usual_first_prime());
}

}  // namespace rankwise::detail::spanning_trees
