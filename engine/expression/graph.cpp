#include "engine/expression/graph.hpp"

#include <algorithm>
#include <utility>

#include <iterator>
#include <optional>
#include <set>
#include "engine/expression/functions.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/real.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace expression {

void Node::fail_with_right(std::int64_t b) const {
  if ((is_division(operation) || operation == Operation::real_divide) && b == 0)
    fail("division by zero in {}", quoted);
  if (operation == Operation::if_any) fail("no terms in {}", quoted);
  if (gives_real(operation)) fail("{} has no finite value", quoted);
  if (operation == Operation::power && b < 0)
    fail("a negative exponent in {}; make the base real, as in 2.0 ** -k", quoted);
  fail("64-bit overflow in {}", quoted);
}

void fail_with_current_exception(const Statistic& statistic) {
  fail("the statistic {} failed: {}", quote(statistic.name), current_error().what());
}

void fail_outside_bounds(const Statistic& statistic, std::int64_t value) {
  if (statistic.is_real) {
    if (!kFiniteReals.contains(value))
      fail("the statistic {} gave {}, which is not finite", quote(statistic.name), real_of(value));
    fail("the statistic {} gave {}, outside its bounds of {} to {}", quote(statistic.name),
         real_of(value), real_of(statistic.bounds.least), real_of(statistic.bounds.most));
  }
  fail("the statistic {} gave {}, outside its bounds of {} to {}", quote(statistic.name), value,
       statistic.bounds.least, statistic.bounds.most);
}

}  // namespace expression

namespace {

// Rough times for a lane, in vector passes.
constexpr std::int64_t kFoldCost = 8;
constexpr std::int64_t kScalarCost = 64;
constexpr std::int64_t kObjectCost = 1024;
// A shared node counts once for each use, so sums would overflow without a cap.
constexpr std::int64_t kHighestCost = std::int64_t{1} << 40;

}  // namespace

Program::Id Program::Graph::intern(Node node) {
  // An empty family may declare bounds that hold nothing.
  node.bounds.most = std::max(node.bounds.least, node.bounds.most);
  if (node.bounds.spread() == 0 && !node.fallible) node = {.bounds = node.bounds};
  const std::tuple key(node.operation, node.left, node.right, node.statistic, node.otherwise,
                       node.bounds.least, node.is_wide);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  if (nodes_.size() == expression::kMostNodes) {
    refuse("a job's expressions are limited to {} distinct parts; write this one as a plugin",
           expression::kMostNodes);
  }
  nodes_.push_back(std::move(node));
  return known_[key] = nodes_.size() - 1;
}

Program::Id Program::Graph::constant(std::int64_t value) {
  return intern({.bounds = {value, value}});
}

Program::Id Program::Graph::statistic(const Statistic& statistic) {
  const auto index = static_cast<std::size_t>(
      std::ranges::find(statistics_, statistic.name, &Statistic::name) - statistics_.begin());
  if (index == statistics_.size()) statistics_.push_back(statistic);
  const bool plain = !statistic.of_tile;
  if (is_exact && statistic.exactly && statistic.bounds.most == INT64_MAX) {
    return intern({.operation = Operation::statistic,
                   .statistic = index,
                   .bounds = Bounds::any(),
                   .is_wide = true});
  }
  return intern({.operation = Operation::statistic,
                 .statistic = index,
                 .bounds = statistic.bounds,
                 .may_fail = plain,
                 .fallible = plain,
                 .cost = plain ? kObjectCost : kFoldCost * statistic.cost});
}

const Order& Program::Graph::order() const {
  const auto named = std::ranges::find(family_.orders, options_.order, &Order::name);
  return named != family_.orders.end() ? *named : family_.order();
}

std::size_t Program::Graph::array(ArrayStatistic array) {
  const auto index = static_cast<std::size_t>(
      std::ranges::find(arrays_, array.name, &ArrayStatistic::name) - arrays_.begin());
  if (index == arrays_.size()) arrays_.push_back(std::move(array));
  return index;
}

// Like a statistic without a kernel, it counts as one that may fail.
Program::Id Program::Graph::element(std::size_t array, Id position) {
  const Node& index = nodes_[position];
  const ArrayStatistic& source = arrays_[array];
  const bool inside = index.bounds.least >= 1 && index.bounds.most <= source.length.least;
  return intern({.operation = Operation::element,
                 .left = position,
                 .statistic = array,
                 .bounds = inside ? source.numbers : source.numbers.hull({0, 0}),
                 .fallible = true,
                 .risky = index.risky,
                 .cost = std::min(index.cost + kObjectCost, kHighestCost)});
}

Program::Id Program::Graph::length() {
  return intern({.operation = Operation::length, .bounds = family_.length, .cost = kScalarCost});
}

Program::Id Program::Graph::number(Id position) {
  const Node& index = nodes_[position];
  const bool inside = index.bounds.least >= 1 && index.bounds.most <= family_.length.least;
  const bool outside = index.bounds.most < 1 || index.bounds.least > family_.length.most;
  const Bounds some = inside ? family_.numbers : family_.numbers.hull({0, 0});
  const std::int64_t fixed_cost = family_.coding.is_the_object() ? 1 : kScalarCost;
  return intern({.operation = Operation::number,
                 .left = position,
                 .bounds = outside ? Bounds{} : some,
                 .fallible = index.fallible,
                 .risky = index.risky,
                 .cost = index.is_constant() ? fixed_cost : index.cost + kObjectCost});
}

Program::Graph::Node Program::Graph::combine(Operation operation, Id left, Id right) const {
  const Node& a = nodes_[left];
  const Node& b = nodes_[right];
  const bool is_wide = a.is_wide || b.is_wide;
  const auto [bounds, may_fail] =
      is_wide ? expression::Outcomes{} : outcomes(operation, a.bounds, b.bounds);
  Node node{.operation = operation,
            .left = left,
            .right = right,
            .otherwise = is_connective(operation) ? deciding_value(operation) : 0,
            .bounds = bounds,
            .may_fail = may_fail};
  const bool grows = operation <= Operation::multiply || operation == Operation::power;
  if (is_wide || (is_exact && may_fail && grows)) widen(node);
  node.fallible = node.may_fail || a.fallible || b.fallible;
  node.risky = node.may_fail || a.risky || b.risky;
  const bool is_slow = may_fail || is_function(operation);
  node.cost = std::min(a.cost + b.cost + (is_slow ? kScalarCost : 1), kHighestCost);
  return node;
}

// Bounds of 64 bits say nothing of it, unless it is a flag.
void Program::Graph::widen(Node& node) const {
  const Operation operation = node.operation;
  const Bounds right = nodes_[node.right].bounds;
  node.is_wide = true;
  node.bounds =
      is_comparison(operation) || operation > Operation::when ? Bounds{0, 1} : Bounds::any();
  node.may_fail = (is_division(operation) && right.contains(0)) ||
                  (operation == Operation::power && right.least < 0) || involves_reals(operation);
}

Program::Id Program::Graph::binary(Operation operation, Id left, Id right, std::string_view text) {
  Node node = combine(operation, left, right);
  if (node.may_fail || node.is_wide) node.quoted = quote(text);
  if (operation == Operation::multiply && left == right) {
    node.bounds.least = std::max<std::int64_t>(node.bounds.least, 0);
  }
  return intern(std::move(node));
}

Program::Id Program::Graph::absolute(Id operand, std::string_view text) {
  if (nodes_[operand].bounds.least >= 0) return operand;
  const Id negated = binary(Operation::subtract, constant(0), operand, text);
  Node node = combine(Operation::maximum, operand, negated);
  node.bounds.least = std::max<std::int64_t>(node.bounds.least, 0);
  return intern(std::move(node));
}

std::vector<Program::Id> Program::Graph::links_of(Operation connective, Id chain) const {
  std::vector<Id> links;
  for (; nodes_[chain].operation == connective; chain = nodes_[chain].left)
    links.push_back(nodes_[chain].right);
  links.push_back(chain);
  std::ranges::reverse(links);
  return links;
}

std::vector<Program::Id> Program::Graph::parts_of(Id root) const {
  std::set<Id> seen;
  for (std::vector<Id> pending = {root}; !pending.empty();) {
    const Id id = pending.back();
    pending.pop_back();
    if (!seen.insert(id).second) continue;
    const Node& node = nodes_[id];
    if (has_left(node.operation)) pending.push_back(node.left);
    if (has_right(node.operation)) pending.push_back(node.right);
    if (node.operation != Operation::all_different) continue;
    for (const auto& [guard, value] : terms_of(node)) pending.insert(pending.end(), {guard, value});
  }
  return {seen.begin(), seen.end()};
}

Program::Id Program::Graph::when(Id guard, Id value, std::int64_t otherwise) {
  if (nodes_[guard].is_constant())
    return nodes_[guard].bounds.least != 0 ? value : constant(otherwise);
  Node node = combine(Operation::when, guard, value);
  node.otherwise = otherwise;
  node.bounds = node.bounds.hull({otherwise, otherwise});
  return intern(std::move(node));
}

Program::Id Program::Graph::reduce(Operation operation, const Terms& terms, std::string_view text) {
  std::vector<Id> links;
  links.reserve(terms.size());
  if (is_connective(operation)) {
    for (const auto& [guard, value] : terms) {
      links.push_back(
          operation == Operation::either
              ? connect(Operation::both, {guard, value})
              : connect(Operation::either, {binary(Operation::equal, guard, constant(0)), value}));
    }
    return connect(operation, links);
  }
  // A term that does not count has a value which changes nothing.
  std::optional<Bounds> all;
  for (const auto& [guard, value] : terms) {
    all = all.value_or(nodes_[value].bounds).hull(nodes_[value].bounds);
    links.push_back(guard);
  }
  const Bounds range = all.value_or(Bounds{});
  const bool adds = operation == Operation::add || operation == Operation::real_add;
  const std::int64_t neutral = adds                              ? 0
                               : operation == Operation::minimum ? range.most
                                                                 : range.least;
  std::optional<Id> result;
  for (const auto& [guard, value] : terms) {
    const Id term = when(guard, value, neutral);
    result = result ? binary(operation, *result, term, text) : term;
  }
  const Id value = result ? *result : constant(0);
  if (adds) return value;
  const Id any = connect(Operation::either, links);
  return nodes_[any].bounds.least == 1 ? value : binary(Operation::if_any, any, value, text);
}

Program::Id Program::Graph::all_different(Terms terms) {
  Node node{.operation = Operation::all_different, .bounds = {terms.size() < 2 ? 1 : 0, 1}};
  for (const auto& [guard, value] : terms) {
    for (const Id part : {guard, value}) {
      node.fallible = node.fallible || nodes_[part].fallible;
      node.risky = node.risky || nodes_[part].risky;
      node.cost = std::min(node.cost + nodes_[part].cost + kFoldCost, kHighestCost);
    }
  }
  const auto [known, is_new] = known_lists_.try_emplace(terms, lists_.size());
  if (is_new) lists_.push_back(std::move(terms));
  node.statistic = known->second;
  return intern(std::move(node));
}

// The terms as flags, with those that are themselves this connective opened up.
std::vector<Program::Id> Program::Graph::flatten(Operation connective,
                                                 const std::vector<Id>& terms) {
  std::vector<Id> flags;
  for (Id term : terms) {
    if (!nodes_[term].is_flag()) term = binary(Operation::not_equal, term, constant(0));
    std::ranges::copy(links_of(connective, term), std::back_inserter(flags));
  }
  return flags;
}

Program::Id Program::Graph::connect(Operation connective, const std::vector<Id>& terms) {
  const std::int64_t deciding = deciding_value(connective);
  const Id neutral = constant(1 - deciding);
  std::vector<Id> flags = flatten(connective, terms);
  std::erase(flags, neutral);
  if (flags.empty()) return neutral;

  // A term that can fail must be reached by just the objects that reach it as written. But under
  // pruning a user's statistic need not see what the other terms rule out, and so it never does.
  const bool defers_users = options_.prunes && connective == Operation::both;
  for (auto run = flags.begin(); run != flags.end();) {
    const auto end = std::find_if(run, flags.end(), [&](Id id) {
      return defers_users ? nodes_[id].risky : nodes_[id].fallible;
    });
    const auto safe_end =
        std::stable_partition(run, end, [&](Id id) { return !nodes_[id].fallible; });
    std::ranges::sort(run, safe_end, {}, [&](Id id) { return std::pair(nodes_[id].cost, id); });
    run = end == flags.end() ? end : end + 1;
  }

  Id chain = flags.front();
  for (std::size_t i = 1; i < flags.size(); ++i) {
    if (nodes_[chain].bounds == Bounds{deciding, deciding}) break;
    chain = binary(connective, chain, flags[i]);
  }
  return chain;
}

}  // namespace rankwise::detail
