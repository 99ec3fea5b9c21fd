// Tableaux as paths through subshapes, whose state is the length of each row.

#include "kernels/families/tableaux/tableaux.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::tableaux {
namespace {

struct RowLengths {
  Object lengths;
  Object next = {};  // the rows that the next entry can take

  std::int64_t cells() const { return std::reduce(lengths.begin(), lengths.end()); }
  void write_key(KeyBuffer& key) const { write_list_key(lengths, key); }
  void read_key(KeyView key) { read_list_key(key, lengths); }
};

Children as_children(const Object& rows) {
  return rows.empty() ? Children{} : Children{.kind = Children::Kind::list, .list = rows};
}

// From the largest entry down, which is the default order and the code.
struct Shrinking {
  using State = RowLengths;

  Shape shape;

  State start() const { return {shape.rows}; }
  static void append(State& state, Symbol row) { --state.lengths[row - 1]; }
  Children children(State& state) const {
    state.next.clear();
    for (Symbol row = 1; row <= shape.height(); ++row) {
      const Symbol below = row < shape.height() ? state.lengths[row] : 0;
      if (state.lengths[row - 1] > below) state.next.push_back(row);
    }
    return as_children(state.next);
  }
};

// From 1 up, for conditions on x.
struct Growing {
  using State = RowLengths;

  Shape shape;

  State start() const { return {Object(shape.rows.size())}; }
  static void append(State& state, Symbol row) { ++state.lengths[row - 1]; }
  Children children(State& state) const {
    state.next.clear();
    for (Symbol row = 0; row < shape.height(); ++row) {
      const Symbol limit =
          row == 0 ? shape.rows[0] : std::min(shape.rows[row], state.lengths[row - 1]);
      if (state.lengths[row] < limit) state.next.push_back(row + 1);
    }
    return as_children(state.next);
  }
};

// Both folds keep the last row. The subshape bounds its own descents as the whole shape does, and
// one more may lie between it and the entries placed.
RuleFold shrinking_descents(const Shrinking& rule, bool by_entry) {
  return merging_fold(
      rule, Symbol{0},
      [by_entry](Symbol& last, const RowLengths& before, Symbol row) {
        const bool descends = std::exchange(last, row) > row;
        return descends && by_entry ? before.cells() : one_if(descends);
      },
      [by_entry](Symbol last, const RowLengths& state) {
        const std::int64_t cells = state.cells();
        if (cells == 0) return Bounds{};
        const std::int64_t between = one_if(last > 1);
        if (!by_entry) {
          return Bounds{std::ranges::find(state.lengths, 0) - state.lengths.begin() - 1,
                        cells - state.lengths[0] + between};
        }
        Bounds sum{0, pairs_among(cells) + between * cells};
        for (std::int64_t row = 0; row < std::ssize(state.lengths); ++row) {
          sum.least += row * state.lengths[row];
          sum.most -= pairs_among(state.lengths[row]);
        }
        return sum;
      });
}

// Each entry that is still to go below the top row can end one descent.
RuleFold growing_descents(const Growing& rule, bool by_entry) {
  return merging_fold(
      rule, Symbol{1},
      [by_entry](Symbol& last, const RowLengths& before, Symbol row) {
        const bool descends = std::exchange(last, row) < row;
        return descends && by_entry ? before.cells() : one_if(descends);
      },
      [by_entry, n = rule.shape.cells(), width = rule.shape.width()](Symbol,
                                                                     const RowLengths& state) {
        const std::int64_t most = n == 0 ? 0 : n - state.cells() - (width - state.lengths[0]);
        return Bounds{0, by_entry ? most * (n - 1) - pairs_among(most) : most};
      });
}

}  // namespace

void add_machines(Family& family, const Shape& shape) {
  // Each corner's edge holds all the rows.
  if (!lists_fit(shape.height(), std::min(shape.height(), shape.width()))) return;
  const Shrinking shrinking{shape};
  family.machines.push_back(in_code(counting_machine(shrinking), family.coding));
  give_fold(family, "descents", shrinking_descents(shrinking, false));
  give_fold(family, "major_index", shrinking_descents(shrinking, true));

  const Growing growing{shape};
  family.machines.push_back(appending_machine(growing, MachineType::Sequence::none));
  give_fold(family, "descents", growing_descents(growing, false));
  give_fold(family, "major_index", growing_descents(growing, true));
}

}  // namespace rankwise::detail::tableaux
