#include "engine/merge/product.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <map>
#include "engine/merge/comparisons.hpp"
#include "engine/merge/sum_condition.hpp"
#include "kernels/base/words.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {
namespace {

using expression::Operation;

class ProductMaker {
  using Id = Program::Id;
  using Index = Product::Index;
  using Node = expression::Node;

 public:
  ProductMaker(const Program& program, std::size_t machine)
      : graph_(program.graph()),
        obstacles_(graph_.nodes().size()),
        cell_of_(graph_.nodes().size(), kNoCell) {
    const Family& family = program.family();
    product_.machine_index = machine;
    product_.machine = family.machines[machine];
    product_.length = family.length;
    product_.numbers = family.numbers;
    if (product_.machine.appends && product_.machine.sequence != MachineType::Sequence::none)
      product_.trend = family.order().prefixes.trend;
    for (Id id = 0; id < obstacles_.size(); ++id) obstacles_[id] = obstacle_in(node(id));
  }

  Product make(const Product::Request& request) {
    product_.is_ranked = request.is_ranked;
    std::vector<Index> flags;
    const std::vector<Id> terms = terms_to_merge(request);
    if (product_.machine.names_places) compare_places(terms, request.columns);
    add_columns(request.columns);
    const auto is_risky = [&](Id id) { return node(id).risky; };
    const bool may_defer = !request.is_ranked && std::ranges::none_of(terms, is_risky) &&
                           std::ranges::none_of(request.columns, is_risky);
    for (const Id term : terms) {
      if (may_defer && defer(term)) continue;
      const Index cell = cell_of(term);
      flags.push_back(node(term).is_flag() ? cell : flag(Operation::not_equal, cell, constant(0)));
    }
    product_.filter = connect(Operation::both, flags);
    ++product_.cells[product_.filter].users;
    for (Product::Folded& fold : product_.folds) {
      if (fold.cell) fold.modulus = modulus_of(*fold.cell);
    }
    return std::move(product_);
  }

 private:
  static constexpr Index kNoCell = UINT32_MAX;
  static constexpr std::size_t kMostDifferent = 8;

  const Node& node(Id id) const { return graph_.nodes()[id]; }

  // 0 unless it is len(x) less a constant.
  std::int64_t place_from_end(Id index) const {
    constexpr Bounds kNearEnd{0, 64};
    const Node& at = node(index);
    if (at.operation == Operation::length) return 1;
    return at.operation == Operation::subtract && node(at.left).operation == Operation::length &&
                   node(at.right).is_constant() && kNearEnd.contains(node(at.right).bounds.least)
               ? 1 + node(at.right).bounds.least
               : 0;
  }

  // Empty if it can merge.
  std::string obstacle_in(const Node& at) const {
    const bool spells = product_.machine.appends || product_.machine.numbers;
    switch (at.operation) {
      case Operation::constant: return {};
      case Operation::statistic: {
        const Statistic& statistic = graph_.statistic_of(at);
        if (folds_along(statistic, product_.machine_index)) return {};
        return fmt::format("{} is known only for a whole object", quote(statistic.name));
      }
      case Operation::element:
        return fmt::format("{} is known only for a whole object",
                           quote(graph_.arrays()[at.statistic].name));
      case Operation::length:
      case Operation::number:
        if (!spells) return "this family's states do not decide x from left to right";
        if (at.operation == Operation::length || node(at.left).is_constant() ||
            place_from_end(at.left) > 0)
          return {};
        return "an index of x depends on the object";
      case Operation::all_different:
        if (graph_.terms_of(at).size() > kMostDifferent || at.risky)
          return "all_different must remember every term";
        for (const auto& [guard, value] : graph_.terms_of(at)) {
          if (!obstacles_[guard].empty()) return obstacles_[guard];
          if (!obstacles_[value].empty()) return obstacles_[value];
        }
        return {};
      default: return obstacles_[obstacles_[at.left].empty() ? at.right : at.left];
    }
  }

  std::vector<Id> terms_to_merge(const Product::Request& request) {
    std::vector<Id> terms;
    std::string obstacle;
    bool is_safe = true;  // no term so far that was left out can fail
    for (const Id condition : request.conditions) {
      for (const Id term : graph_.links_of(Operation::both, condition)) {
        if (obstacles_[term].empty() && is_safe) {
          terms.push_back(term);
          continue;
        }
        if (obstacle.empty()) obstacle = obstacles_[term];
        is_safe = is_safe && !node(term).risky;
      }
    }
    product_.is_exact = obstacle.empty();
    if (!obstacle.empty() && (!request.may_relax || terms.empty())) throw CannotMerge(obstacle);
    return terms;
  }

  void compare_places(std::vector<Id> expressions, const std::vector<Id>& columns) {
    expressions.insert(expressions.end(), columns.begin(), columns.end());
    comparisons_ = Comparisons::in(graph_, expressions);
    if (!comparisons_) return;
    product_.machine.numbers = comparisons_->fold();
    product_.numbers = {0, (std::int64_t{1} << comparisons_->most_bits()) - 1};
  }

  bool is_compared_by_places(const Node& at) const {
    return comparisons_ && is_comparison(at.operation) &&
           node(at.left).operation == Operation::number;
  }

  // Where the two numbers rise, they compare as their indices do.
  Index by_places(const Node& at, const Comparisons& comparisons) {
    const std::int64_t left = node(node(at.left).left).bounds.least;
    const std::int64_t right = node(node(at.right).left).bounds.least;
    const auto [earlier, later] = std::minmax(left, right);
    const Node bit{.operation = Operation::number, .bounds = {0, 1}};
    const Index rises = add({.node = bit,
                             .first_index = later,
                             .last_index = later,
                             .bit = comparisons.bit_of(earlier, later)});
    const auto if_rising = apply(at.operation, left, right);
    const auto if_falling = apply(at.operation, right, left);
    if (if_rising == if_falling) return constant(if_rising.value_or(0));
    return if_rising == 1 ? rises : flag(Operation::equal, rises, constant(0));
  }

  // A bare statistic stays out of the states, while the polynomials are not too long for that.
  bool add_digit(Id id) {
    constexpr std::uint64_t kMostTerms = 1 << 24;
    const Bounds bounds = node(id).bounds;
    if (node(id).operation != Operation::statistic || bounds.spread() >= kMostTerms / stride_)
      return false;
    product_.folds[fold_of(id)].stride += stride_;
    digit_of_[id] = product_.columns.size();
    product_.columns.push_back({.bounds = bounds, .stride = stride_});
    stride_ *= bounds.spread() + 1;
    return true;
  }

  void add_columns(const std::vector<Id>& columns) {
    for (const Id id : columns) {
      if (!obstacles_[id].empty()) throw CannotMerge(obstacles_[id]);
      if (add_digit(id)) continue;
      const Index cell = cell_of(id);
      ++product_.cells[cell].users;
      product_.columns.push_back({.cell = cell});
    }
  }

  // Whether the term can be left until the paths have been counted by its statistic.
  bool defer(Id term) {
    std::optional<SumCondition> test = as_sum_condition(graph_, term, product_.machine_index);
    if (!test) return false;
    if (!digit_of_.contains(test->statistic)) {
      if (!test->is_loose || !add_digit(test->statistic)) return false;
      product_.columns.back().is_shown = false;
    } else if (!test->is_loose && product_.columns[digit_of_[test->statistic]].is_shown) {
      return false;
    }
    std::vector<bool>& passes = product_.columns[digit_of_[test->statistic]].passes;
    for (std::size_t i = 0; i < passes.size(); ++i) test->passes[i] = test->passes[i] && passes[i];
    passes = std::move(test->passes);
    return true;
  }

  std::size_t fold_of(Id statistic) {
    const auto index =
        static_cast<std::size_t>(std::ranges::find(folded_, statistic) - folded_.begin());
    if (index == folded_.size()) {
      folded_.push_back(statistic);
      product_.folds.push_back(
          {.make = graph_.statistic_of(node(statistic)).folds[product_.machine_index]});
    }
    return index;
  }

  std::int64_t modulus_of(Index statistic) const {
    constexpr std::int64_t kLargestModulus = 1 << 30;
    const std::vector<Product::Cell>& cells = product_.cells;
    std::int64_t modulus = 1;
    std::size_t users = 0;
    for (const Product::Cell& cell : cells) {
      if (cell.node.operation != Operation::remainder || cell.node.left != statistic) continue;
      const Node& divisor = cells[cell.node.right].node;
      if (!divisor.is_constant() || !Bounds{1, kLargestModulus}.contains(divisor.bounds.least) ||
          (modulus = std::lcm(modulus, divisor.bounds.least)) > kLargestModulus)
        return 0;
      ++users;
    }
    return users == cells[statistic].users ? modulus : 0;
  }

  Index add(Product::Cell cell) {
    cell.node.quoted.clear();
    if (has_right(cell.node.operation)) {
      for (const Id operand : {cell.node.left, cell.node.right}) {
        Product::Cell& below = product_.cells[operand];
        ++below.users;
        cell.first_index = std::min(cell.first_index, below.first_index);
        cell.last_index = std::max(cell.last_index, below.last_index);
        cell.node.risky = cell.node.risky || below.node.risky;
      }
    }
    product_.cells.push_back(std::move(cell));
    return static_cast<Index>(product_.cells.size() - 1);
  }
  Index constant(std::int64_t value) { return add({.node = {.bounds = {value, value}}}); }
  Index flag(Operation operation, Index left, Index right) {
    return add({.node = {.operation = operation,
                         .left = left,
                         .right = right,
                         .otherwise = deciding_value(operation),
                         .bounds = {0, 1}}});
  }

  // In the sequence in which they are decided, so that one value stands for all that are.
  Index connect(Operation connective, std::vector<Index> flags) {
    if (flags.empty()) return constant(1 - deciding_value(connective));
    const auto is_risky = [&](Index cell) { return product_.cells[cell].node.risky; };
    for (auto run = flags.begin(); run != flags.end();) {
      const auto end = std::find_if(run, flags.end(), is_risky);
      std::ranges::stable_sort(run, end, {}, [&](Index cell) {
        const Product::Cell& at = product_.cells[cell];
        return std::pair(at.last_index, at.first_index);
      });
      run = end == flags.end() ? end : end + 1;
    }
    return std::accumulate(flags.begin() + 1, flags.end(), flags.front(),
                           [&](Index chain, Index next) { return flag(connective, chain, next); });
  }

  Index pairs_differ(const Node& at) {
    const Program::Graph::Terms& terms = graph_.terms_of(at);
    std::vector<Index> flags;
    for (auto later = terms.begin(); later != terms.end(); ++later) {
      for (auto earlier = terms.begin(); earlier != later; ++earlier) {
        const Index both = flag(Operation::both, cell_of(earlier->guard), cell_of(later->guard));
        flags.push_back(
            flag(Operation::either, flag(Operation::equal, both, constant(0)),
                 flag(Operation::not_equal, cell_of(earlier->value), cell_of(later->value))));
      }
    }
    return connect(Operation::both, flags);
  }

  Index leaf_of(Id id) {
    const Node& at = node(id);
    if (at.operation == Operation::statistic) {
      const Index cell = add({.node = at, .first_index = 0});
      product_.folds[fold_of(id)].cell = cell;
      return cell;
    }
    if (at.operation != Operation::number) return add({.node = at});
    if (const std::int64_t index = node(at.left).bounds.least; node(at.left).is_constant())
      return add({.node = at, .first_index = index, .last_index = index});
    const std::int64_t from_end = place_from_end(at.left);
    product_.numbers_from_end = std::max(product_.numbers_from_end, from_end);
    return add({.node = at, .first_index = 0, .last_index = Product::kNever, .from_end = from_end});
  }

  // It loops down the left operands, since chains are long.
  Index cell_of(Id root) {
    std::vector<Id> chain;
    Id id = root;
    const auto is_plain = [&](const Node& at) {
      return has_right(at.operation) && at.operation != Operation::both &&
             at.operation != Operation::either && !is_compared_by_places(at);
    };
    for (; cell_of_[id] == kNoCell && is_plain(node(id)); id = node(id).left) chain.push_back(id);
    if (const Operation operation = node(id).operation; cell_of_[id] != kNoCell) {
      // It is known.
    } else if (comparisons_ && is_compared_by_places(node(id))) {
      cell_of_[id] = by_places(node(id), *comparisons_);
    } else if (has_right(operation)) {
      std::vector<Index> flags;
      for (const Id link : graph_.links_of(operation, id)) flags.push_back(cell_of(link));
      cell_of_[id] = connect(operation, flags);
    } else {
      cell_of_[id] = operation == Operation::all_different ? pairs_differ(node(id)) : leaf_of(id);
    }
    for (; !chain.empty(); chain.pop_back()) {
      Node copy = node(chain.back());
      copy.left = cell_of_[copy.left];
      copy.right = cell_of(copy.right);
      cell_of_[chain.back()] = add({.node = std::move(copy)});
    }
    return cell_of_[root];
  }

  const Program::Graph& graph_;
  std::vector<std::string> obstacles_;  // by node
  std::vector<Index> cell_of_;
  std::optional<Comparisons> comparisons_;
  std::vector<Id> folded_;
  std::map<Id, std::size_t> digit_of_;  // the column of a statistic
  std::uint64_t stride_ = 1;
  Product product_;
};

}  // namespace

bool folds_along(const Statistic& statistic, std::size_t machine) {
  return machine < statistic.folds.size() && statistic.folds[machine];
}

Product Product::of(const Program& program, const Request& request) {
  const std::vector<MachineType>& machines = program.family().machines;
  std::string obstacle = request.is_ranked ? "this family's order has no states to merge here"
                                           : "this family has no states to merge here";
  for (std::size_t machine = 0; machine < machines.size(); ++machine) {
    if (request.is_ranked && machines[machine].sequence == MachineType::Sequence::none) continue;
    try {
      return ProductMaker(program, machine).make(request);
    } catch (const CannotMerge& error) {
      obstacle = error.what();
    }
  }
  throw CannotMerge(obstacle);
}

bool Product::has_labels() const {
  return std::ranges::any_of(columns, [](const Column& column) { return !column.cell; });
}

std::optional<std::vector<std::int64_t>> Product::row_of(
    const std::vector<std::int64_t>& bin) const {
  auto digits = static_cast<std::uint64_t>(bin.back());
  for (const Column& column : columns)
    digits -= column.stride * static_cast<std::uint64_t>(column.bounds.least);
  std::vector<std::int64_t> row;
  row.reserve(columns.size());
  auto carried = bin.begin();
  for (const Column& column : columns) {
    if (column.cell) {
      row.push_back(*carried++);
      continue;
    }
    const std::uint64_t digit = digits / column.stride % (column.bounds.spread() + 1);
    if (!column.passes.empty() && !column.passes[digit]) return std::nullopt;
    if (column.is_shown) row.push_back(column.bounds.least + static_cast<std::int64_t>(digit));
  }
  return row;
}

}  // namespace rankwise::detail
