// Family 4 of Nijenhuis and Wilf's chapter 13. The last column of a reduced echelon matrix is any
// of q^k vectors, or else holds the last row's pivot:
//     [n, k] = q^k [n - 1, k] + [n - 1, k - 1].
// So the k by n - k box of open entries loses either its last column or its last row.

#include <array>
#include <cmath>

#include "kernels/base/assertion.hpp"
#include "kernels/families/subspaces/patched_tiles.hpp"
#include "kernels/families/subspaces/subspaces.hpp"
#include "kernels/methods/appending/rule_folds.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/methods/state_graph/graph_tree.hpp"
#include "kernels/structures/exact/balanced_product.hpp"

namespace rankwise::detail::subspaces {
namespace {

constexpr std::int64_t kMostCountedBits = 200'000'000;
constexpr std::int64_t kMostRankedBits = 2'000'000;
constexpr std::int64_t kLongestRanked = 5000;
// Tiles keep a branch for each element of the field.
constexpr Symbol kLargestTiledField = 1 << 17;
// Finding a table's patches decodes all of its lanes, which a short listing must not wait for.
constexpr std::int64_t kMostPatchedEntries = 4096;

// A column or a row leaves the box one entry at a time, so that no state has q^k edges.
struct EchelonGraph {
  struct State {
    std::int64_t remaining;
    Symbol rows;  // of the box, without the line that is leaving
    Symbol columns;
    bool in_row = false;
    auto operator<=>(const State&) const = default;

    bool between_lines() const { return remaining == std::int64_t{rows} * columns; }

    void write_key(KeyBuffer& key) const {
      key.put(remaining);
      key.put(std::array{rows, columns, in_row ? 1 : 0});
    }
    void read_key(KeyView key) {
      read_state(key, remaining);
      const auto box = state_from<std::array<Symbol, 3>>(key.substr(sizeof remaining));
      *this = {remaining, box[0], box[1], box[2] == 1};
    }
  };

  Space space;

  State start() const { return {space.open_entries(), space.k, space.n - space.k}; }
  std::size_t degree(State state) const {
    return state.in_row ? 1 : static_cast<std::size_t>(space.q) + (state.between_lines() ? 1 : 0);
  }
  Edge<State> edge(State state, std::size_t index) const {
    const bool in_row = state.in_row || std::cmp_equal(index, space.q);
    if (state.between_lines()) --(in_row ? state.rows : state.columns);
    --state.remaining;
    state.in_row = in_row && !state.between_lines();
    return {in_row ? kBeforePivot : kFirstElement + static_cast<Symbol>(index), state};
  }
  std::size_t edge_index(State state, Symbol symbol) const {
    if (state.in_row) return 0;
    return symbol == kBeforePivot ? space.q : symbol - kFirstElement;
  }

  // In place of the general search, which would try up to q edges.
  friend std::size_t find_edge(const EchelonGraph& graph, const State& state, Symbol symbol) {
    return symbol == kBeforePivot ? graph.degree(state) - 1 : symbol - kFirstElement;
  }
};

// The code's symbols do not ascend along a state's edges, so paths are the edges' indices.
struct EchelonEdges {
  using State = EchelonGraph::State;

  EchelonGraph graph;

  State start() const { return graph.start(); }
  void append(State& state, Symbol index) const { state = graph.edge(state, index).target; }
  Children children(State state) const {
    if (state.remaining == 0) return {};
    return children_between(0, static_cast<std::int64_t>(graph.degree(state)) - 1);
  }
};

void encode(Space space, ObjectView matrix, Object& code) {
  code.clear();
  Symbol column = space.n - 1;
  for (Symbol rows = space.k; rows > 0; --rows, --column) {
    for (const Symbol pivot = space.pivot(matrix, rows - 1); column > pivot; --column) {
      for (Symbol row = 0; row < rows; ++row) {
        code.push_back(kFirstElement + matrix[space.at(row, column)]);
      }
    }
    code.insert(code.end(), column + 1 - rows, kBeforePivot);
  }
}

void decode(Space space, ObjectView code, Object& matrix) {
  matrix.assign(space.entries(), 0);
  const Symbol* symbol = code.data();
  Symbol column = space.n - 1;
  for (Symbol rows = space.k; rows > 0; --rows, --column) {
    for (; column >= rows && *symbol != kBeforePivot; --column) {
      for (Symbol row = 0; row < rows; ++row) {
        matrix[space.at(row, column)] = *symbol++ - kFirstElement;
      }
    }
    matrix[space.at(rows - 1, column)] = 1;
    symbol += column + 1 - rows;
  }
}

BigInt field_power(Space space, std::uint64_t exponent) {
  BigInt result;
  mpz_ui_pow_ui(result.get_mpz_t(), space.q, exponent);
  return result;
}

void require_bits(Space space, std::int64_t most, std::string_view work) {
  const auto bits = std::llround(static_cast<double>(space.open_entries()) * std::log2(space.q));
  if (bits > most) {
    refuse("{} subspaces is limited to counts of {} bits, and this one has about {}", work, most,
           bits);
  }
}

// Goes from the last column towards the first, with the Gaussian binomial of what is left.
class ColumnWalk {
 public:
  ColumnWalk(Space space, BigInt count) : left_(space), count_(std::move(count)) { divide(); }

  bool done() const { return left_.open_entries() == 0; }
  Symbol rows() const { return left_.k; }
  Symbol columns() const { return left_.n - left_.k; }
  // The subspaces that end in any one vector, and those that end in some vector and not a pivot.
  const BigInt& for_each_vector() const { return each_; }
  const BigInt& for_all_vectors() const { return all_; }

  void take_vector() {
    count_.swap(each_);
    --left_.n;
    divide();
  }
  void take_pivot() {
    count_ -= all_;
    --left_.n;
    --left_.k;
    divide();
  }

 private:
  void divide() {
    if (done()) return;
    const BigInt divisor = field_power(left_, left_.n) - 1;
    each_ = count_ * (field_power(left_, columns()) - 1);
    mpz_divexact(each_.get_mpz_t(), each_.get_mpz_t(), divisor.get_mpz_t());
    all_ = each_ * field_power(left_, left_.k);
  }

  Space left_;
  BigInt count_;
  BigInt each_;
  BigInt all_;
};

BigInt rank_of_code(ColumnWalk walk, Symbol q, ObjectView code) {
  BigInt rank = 0;
  for (const Symbol* symbol = code.data(); !walk.done();) {
    if (*symbol == kBeforePivot) {
      symbol += walk.columns();
      rank += walk.for_all_vectors();
      walk.take_pivot();
    } else {
      BigInt vector = 0;
      for (Symbol row = 0; row < walk.rows(); ++row)
        vector = vector * q + (*symbol++ - kFirstElement);
      rank += vector * walk.for_each_vector();
      walk.take_vector();
    }
  }
  return rank;
}

Object code_of_rank(ColumnWalk walk, Symbol q, BigInt rank) {
  Object code;
  for (BigInt vector; !walk.done();) {
    if (rank >= walk.for_all_vectors()) {
      code.insert(code.end(), walk.columns(), kBeforePivot);
      rank -= walk.for_all_vectors();
      walk.take_pivot();
    } else {
      mpz_tdiv_qr(vector.get_mpz_t(), rank.get_mpz_t(), rank.get_mpz_t(),
                  walk.for_each_vector().get_mpz_t());
      code.insert(code.end(), walk.rows(), kFirstElement);
      for (auto digit = code.rbegin(); vector != 0; ++digit) {
        *digit += static_cast<Symbol>(mpz_tdiv_q_ui(vector.get_mpz_t(), vector.get_mpz_t(), q));
      }
      walk.take_vector();
    }
  }
  RANKWISE_ASSERT(rank == 0);
  return code;
}

}  // namespace

Coding coding(Space space) {
  return {.length = static_cast<std::size_t>(space.open_entries()),
          .largest = space.q,
          .encode = std::bind_front(encode, space),
          .decode = std::bind_front(decode, space)};
}

BigInt gaussian_binomial(Space space) {
  if (space.k > space.n) return 0;
  require_bits(space, kMostCountedBits, "counting");
  const auto product_down_from = [&](Symbol top) {
    return balanced_product(0, std::min(space.k, space.n - space.k), [&](std::size_t i) -> BigInt {
      return field_power(space, top - i) - 1;
    });
  };
  const BigInt divisor = product_down_from(std::min(space.k, space.n - space.k));
  BigInt count = product_down_from(space.n);
  mpz_divexact(count.get_mpz_t(), count.get_mpz_t(), divisor.get_mpz_t());
  return count;
}

Order select_order(Space space, const Coding& coding, std::function<BigInt()> count) {
  const Lazy<ColumnWalk> start([space, count = std::move(count)] {
    require_size(space.n, kLongestRanked, "ranking subspaces");
    require_bits(space, kMostRankedBits, "ranking");
    return ColumnWalk(space, count());
  });
  Order order = graph_order(
      {.name = "select",
       .definition = "By the last column, then the one before it, and so on. Columns without a "
                     "leading 1 come first, as numbers in base Q read downwards (after Nijenhuis "
                     "and Wilf, chapter 13).",
       .rank =
           [=](ObjectView matrix) {
             return rank_of_code(*start, space.q, code_of(coding, {matrix.begin(), matrix.end()}));
           },
       .unrank =
           [=](const BigInt& rank) {
             return object_of(coding, code_of_rank(*start, space.q, rank));
           }},
      EchelonGraph{space}, coding);
  branch_on_edges(order, EchelonGraph{space}, coding);
  if (space.q > kLargestTiledField) {
    order.tiles = {};
  } else if (space.entries() <= kMostPatchedEntries) {
    order.tiles = [coding, tiles = order.tiles] { return with_patching_decoder(tiles(), coding); };
  }
  return order;
}

// Each step decides one open entry: edges 1 to q - 1 make it nonzero, and the others 0.
void add_select_machine(Family& family, Space space) {
  const EchelonGraph graph{space};
  MachineType type = counting_machine(EchelonEdges{graph});
  type.sequence = MachineType::Sequence::ascending;
  type.object_of = [graph](ObjectView path, Object& matrix) {
    decode(graph.space, code_of_edges(graph, {path.begin(), path.end()}), matrix);
  };
  type.path_of = [graph](ObjectView matrix) {
    Object code;
    encode(graph.space, matrix, code);
    return edges_of_code(graph, std::move(code));
  };
  family.machines.push_back(std::move(type));

  using State = EchelonGraph::State;
  const auto is_nonzero = [q = space.q](State, Symbol index) {
    return one_if(index > 0 && index < q);
  };
  const auto with_pivots = [k = space.k](State state) { return Bounds{k, k + state.remaining}; };
  give_fold(family, "nonzeros", sum_over(EchelonEdges{graph}, is_nonzero, with_pivots));
  if (space.k > space.n) remove_all_paths(family);
}

}  // namespace rankwise::detail::subspaces
