#include "kernels/families/permutations/shape_machine.hpp"

namespace rankwise::detail::permutations {
namespace {

// A state has a byte for each row that has cells.
int row_length(KeyView shape, std::size_t row) {
  return row < shape.size() ? static_cast<std::uint8_t>(shape[row]) : 0;
}

class ShapeMachine final : public Machine {
 public:
  explicit ShapeMachine(Symbol n) : n_(n) {}

  void start(KeyBuffer&) override {}
  void expand(std::size_t depth, KeyView shape, Moves& moves) override {
    moves.is_object = depth == 2 * n_;
    const bool grows = depth < n_;
    for (std::size_t row = 0; row <= shape.size(); ++row) {
      const int length = row_length(shape, row) + (grows ? 1 : -1);
      if (length < row_length(shape, row + 1) || (row > 0 && length > row_length(shape, row - 1))) {
        continue;
      }
      moves.target().append(shape.substr(0, row));
      if (length > 0) moves.target().put(static_cast<std::uint8_t>(length));
      if (row < shape.size()) moves.target().append(shape.substr(row + 1));
      moves.add(static_cast<Symbol>(row));
    }
  }

 private:
  std::size_t n_;
};

class FirstRowFold final : public PathFold {
 public:
  explicit FirstRowFold(Symbol n) : n_(n) {}

  std::int64_t step(const Move& move, KeyView, KeyBuffer&) override {
    return move.depth < n_ && move.symbol == 0 ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView) override {
    return {0, static_cast<std::int64_t>(n_ - std::min(depth, n_))};
  }

 private:
  std::size_t n_;
};

}  // namespace

std::unique_ptr<Machine> shape_machine(Symbol n) { return std::make_unique<ShapeMachine>(n); }

std::unique_ptr<PathFold> first_row_fold(Symbol n) { return std::make_unique<FirstRowFold>(n); }

}  // namespace rankwise::detail::permutations
