// The order of Nijenhuis and Wilf's NEXYTB. The largest entry stands in a corner of the shape, and
// the others fill what is left, so a tableau is a path down through subshapes, top corners first.
// Subshapes are too many for a table, so ranks carry one count from each to the next.
//
// For the shape 2,2: 1 3 / 2 4, 1 2 / 3 4.

#include "kernels/base/assertion.hpp"
#include "kernels/families/tableaux/tableaux.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/methods/state_graph/graph_tree.hpp"

namespace rankwise::detail::tableaux {
namespace {

constexpr std::int64_t kMostRankedCells = 100'000;
// A step's cost grows with the corners, which are at most twice the side of the Durfee square.
constexpr std::int64_t kMostCellsTimesSide = 1'000'000;

struct Corner {
  Symbol row;
  Symbol column;
  auto operator<=>(const Corner&) const = default;
};

// A shape as its corners from the top, which are few even when the rows are many.
struct Subshape {
  Symbol remaining;
  std::vector<Corner> corners;
  auto operator<=>(const Subshape&) const = default;

  Symbol column_after(std::size_t index) const {
    return index + 1 < corners.size() ? corners[index + 1].column : 0;
  }

  // The cells to the left of a corner and above it may become corners in its place.
  void remove(std::size_t index) {
    const auto [row, column] = corners[index];
    const bool left = column - 1 > column_after(index);
    const bool above = row - 1 > (index > 0 ? corners[index - 1].row : 0);
    auto place = corners.erase(corners.begin() + static_cast<std::ptrdiff_t>(index));
    if (left) place = corners.insert(place, {row, column - 1});
    if (above) corners.insert(place, {row - 1, column});
    --remaining;
  }
};

struct CornerGraph {
  using State = Subshape;

  Subshape whole;

  explicit CornerGraph(const Shape& shape) : whole{shape.cells(), {}} {
    for (Symbol row = 1; row <= shape.height(); ++row) {
      if (row == shape.height() || shape.rows[row] < shape.rows[row - 1]) {
        whole.corners.push_back({row, shape.rows[row - 1]});
      }
    }
  }

  State start() const { return whole; }
  static std::size_t degree(const State& state) { return state.corners.size(); }
  static Edge<State> edge(State state, std::size_t index) {
    const Symbol row = state.corners[index].row;
    state.remove(index);
    return {row, std::move(state)};
  }
};

// Gathers factors below 2^24 in a word before it touches the big integer.
class SmallFactors {
 public:
  void restart(Symbol factor) {
    big_ = 1;
    word_ = factor;
  }
  void times(Symbol factor) {
    if (word_ >> 40 != 0) big_ *= std::exchange(word_, 1);
    word_ *= std::abs(factor);
  }
  const BigInt& product() { return big_ *= std::exchange(word_, 1); }

 private:
  BigInt big_;
  std::uint64_t word_ = 1;
};

// A path down from the whole shape, with the number of tableaux of the subshape that it reached.
class Descent {
 public:
  Descent(Subshape shape, BigInt count) : shape_(std::move(shape)), count_(std::move(count)) {}

  // Goes past each corner for which skip(its row, its tableaux) holds, removes the next one, and
  // returns its row.
  template <class Skip>
  Symbol step(const Skip& skip) {
    std::size_t index = 0;
    rest_ = count_;
    for (; index + 1 < shape_.corners.size(); ++index) {
      count_share(index);
      if (!skip(shape_.corners[index].row, share_)) break;
      rest_ -= share_;
    }
    count_.swap(index + 1 < shape_.corners.size() ? share_ : rest_);
    const Symbol row = shape_.corners[index].row;
    shape_.remove(index);
    return row;
  }

 private:
  // The tableaux with their largest entry in this corner. In the ratio of two hook formulas, all
  // cancels but the diagonal distances to the notches and to the other corners.
  void count_share(std::size_t index) {
    const std::vector<Corner>& corners = shape_.corners;
    const Symbol diagonal = corners[index].column - corners[index].row;
    to_notches_.restart(corners.front().column - diagonal);
    to_corners_.restart(shape_.remaining);
    for (std::size_t i = 0; i < corners.size(); ++i) {
      to_notches_.times(shape_.column_after(i) - corners[i].row - diagonal);
      if (i != index) to_corners_.times(corners[i].column - corners[i].row - diagonal);
    }
    share_ = count_ * to_notches_.product();
    mpz_divexact(share_.get_mpz_t(), share_.get_mpz_t(), to_corners_.product().get_mpz_t());
  }

  Subshape shape_;
  BigInt count_;
  BigInt share_;
  BigInt rest_;
  SmallFactors to_notches_;
  SmallFactors to_corners_;
};

void require_ranks(const Shape& shape) {
  require_size(shape.cells(), kMostRankedCells, "ranking tableaux");
  std::int64_t side = 0;
  while (side < shape.height() && shape.rows[side] > side) ++side;
  require_size(shape.cells(), kMostCellsTimesSide / std::max<std::int64_t>(side, 1),
               fmt::format("ranking tableaux that hold a square of side {}", side));
}

// When few cells lie off the longest line, the first of them often holds an entry too large for a
// tail. Tiles then have one lane, and the successor is quicker.
bool is_thin(const Shape& shape) {
  const std::size_t cells = shape.cells();
  const std::size_t off_the_line = cells - std::max(shape.width(), shape.height());
  return cells > kDeepestTail && cells > off_the_line * kDeepestTail / 2;
}

BigInt rank(Descent descent, ObjectView tableau) {
  BigInt rank = 0;
  for (std::size_t entry = tableau.size(); entry-- > 0;) {
    descent.step([&](Symbol row, const BigInt& share) {
      if (row == tableau[entry]) return false;
      rank += share;
      return true;
    });
  }
  return rank;
}

Object unrank(Descent descent, std::size_t cells, BigInt rank) {
  Object tableau(cells);
  for (std::size_t entry = cells; entry-- > 0;) {
    tableau[entry] = descent.step([&](Symbol, const BigInt& share) {
      if (rank < share) return false;
      rank -= share;
      return true;
    });
  }
  RANKWISE_ASSERT(rank == 0);
  return tableau;
}

// The graph's own successor would copy a subshape at each step.
template <class Storage>
class CornerSuccessor {
 public:
  CornerSuccessor(const Object& tableau, Symbol height) : row_(tableau), length_(height + 2) {}

  // The first entry that stands higher than the one before it moves to the next corner of the
  // subshape that it completes, and the smaller entries start again, column by column.
  bool next() {
    std::size_t moved = 0;
    Symbol row = 0;
    for (Symbol previous = 0; row >= previous; ++moved) {
      if (moved == row_.size()) return false;
      previous = std::exchange(row, row_[moved]);
      ++length_[row];
    }
    const Symbol length = length_[++row];
    while (length_[row + 1] == length) ++row;
    row_[--moved] = row;
    length_[row] = length - 1;

    row = 1;
    for (std::size_t entry = 0; entry < moved; ++entry, ++row) {
      Symbol left = length_[row];
      if (left == 0) left = length_[row = 1];
      length_[row] = left - 1;
      row_[entry] = row;
    }
    return true;
  }

  ObjectView object() const { return {row_.data(), row_.size()}; }

 private:
  ArrayIn<Storage, Symbol> row_;     // of each entry
  ArrayIn<Storage, Symbol> length_;  // of each row of the subshape; all 0 between steps
};

}  // namespace

Order corner_order(const Shape& shape, const Coding& coding, std::function<BigInt()> count) {
  const CornerGraph graph(shape);
  const Lazy<Descent> start([shape, graph, count = std::move(count)] {
    require_ranks(shape);
    return Descent(graph.start(), count());
  });
  const auto at = [start, cells = coding.length](const BigInt& rank) {
    return unrank(*start, cells, rank);
  };
  Order order = graph_order(
      {.name = "corner",
       .definition = "By the row of the largest entry, top first, then of the next largest, and so "
                     "on (Nijenhuis and Wilf's NEXYTB).",
       .rank = [start](ObjectView tableau) { return rank(*start, tableau); },
       .unrank = at,
       .steps = stepping([at, height = shape.height()]<class Storage>(Storage, const BigInt& rank) {
         return CornerSuccessor<Storage>(at(rank), height);
       })},
      graph, coding);
  branch_on_edges(order, graph, coding, [](ObjectView rows, Object& room, Prefix& prefix) {
    room.assign(rows.rbegin(), rows.rend());
    prefix.back = room;
  });
  if (is_thin(shape)) order.tiles = {};
  return order;
}

}  // namespace rankwise::detail::tableaux
