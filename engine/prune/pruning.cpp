#include "engine/prune/pruning.hpp"

#include <algorithm>
#include <set>

#include "engine/prune/linear_form.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using expression::Operation;
using Id = Program::Id;
using Graph = Program::Graph;

bool prefixes_tell_of(const Graph& graph, Id root) {
  return std::ranges::any_of(graph.parts_of(root), [&](Id id) {
    const Graph::Node& node = graph.nodes()[id];
    if (node.operation == Operation::statistic)
      return static_cast<bool>(graph.statistic_of(node).on_prefixes);
    return node.operation == Operation::number || node.operation == Operation::length;
  });
}

class Sorter {
 public:
  Sorter(const Graph& graph, const Prefixes& prefixes, Pruning& pruning)
      : graph_(graph), family_(graph.family()), prefixes_(prefixes), pruning_(pruning) {}

  // Whether the Sifter takes the term.
  bool sift(Id term) {
    const Bounds numbers = family_.numbers;
    if (!prefixes_.appends || family_.length.most > Pruning::kLongestSifted || numbers.least < 0 ||
        numbers.most > Pruning::kLargestSifted)
      return false;
    if (!as_sieve(term) && !as_pair(term) && !as_singles(term) && !as_linear(term)) return false;
    pruning_.mask_bits = std::max<std::size_t>(pruning_.mask_bits, numbers.most + 1);
    return true;
  }

 private:
  const Graph::Node& node(Id id) const { return graph_.nodes()[id]; }

  // Adds the indices of x that it reads. False if it reads more than x and len(x), or is large.
  bool find_indices(Id id, std::set<std::size_t>& indices, int& room) const {
    const Graph::Node& at = node(id);
    if (--room < 0 || at.fallible || at.operation == Operation::statistic ||
        at.operation == Operation::all_different)
      return false;
    if (at.operation == Operation::number) {
      indices.insert(static_cast<std::size_t>(node(at.left).bounds.least));
      return node(at.left).is_constant();
    }
    return !has_right(at.operation) ||
           (find_indices(at.left, indices, room) && find_indices(at.right, indices, room));
  }

  // Empty if it is no such expression.
  std::set<std::size_t> indices_of(Id id) const {
    std::set<std::size_t> indices;
    int room = 100;
    return find_indices(id, indices, room) ? indices : std::set<std::size_t>{};
  }

  bool as_sieve(Id term) {
    std::int64_t wanted = 1;
    const Graph::Node* flag = &node(term);
    if ((flag->operation == Operation::equal || flag->operation == Operation::not_equal) &&
        node(flag->right).is_constant()) {
      const std::int64_t other = node(flag->right).bounds.least;
      if (other != 0 && other != 1) return false;
      wanted = flag->operation == Operation::equal ? other : 1 - other;
      flag = &node(flag->left);
    }
    if (flag->operation != Operation::statistic) return false;
    const Statistic& statistic = graph_.statistic_of(*flag);
    if (!statistic.make_sieve || statistic.sieved_value != wanted) return false;
    pruning_.sieves.push_back(&statistic);
    return true;
  }

  // The Sifter keeps a mask for each value of the earlier number and each index up to the later.
  bool has_room_for_masks(std::size_t earlier, std::size_t later) {
    constexpr std::int64_t kMostBits = std::int64_t{1} << 29;
    reach_ = std::max(reach_, later - earlier);
    const std::int64_t values = family_.numbers.most + 1;
    return family_.length.most * static_cast<std::int64_t>(reach_ + 8) * values *
               std::max<std::int64_t>(values, 64) <=
           kMostBits;
  }

  bool as_pair(Id term) {
    const std::set<std::size_t> indices = indices_of(term);
    if (indices.empty() || indices.size() > 2 ||
        !has_room_for_masks(*indices.begin(), *indices.rbegin()))
      return false;
    pruning_.pairs.push_back({.id = term,
                              .earlier = indices.size() == 2 ? *indices.begin() : 0,
                              .later = *indices.rbegin()});
    return true;
  }

  bool is_plain_all_different(Id term) const {
    return node(term).operation == Operation::all_different && family_.length.spread() == 0 &&
           std::ranges::all_of(graph_.terms_of(node(term)), [&](const expression::Term& each) {
             return node(each.guard).is_constant();
           });
  }

  bool as_singles(Id term) {
    if (!is_plain_all_different(term)) return false;
    std::vector<Pruning::Single> singles;
    std::set<std::size_t> all;
    for (const expression::Term& each : graph_.terms_of(node(term))) {
      const std::set<std::size_t> indices = indices_of(each.value);
      if (indices.size() != 1 || !all.insert(*indices.begin()).second) return false;
      singles.push_back({.id = each.value, .index = *indices.begin()});
    }
    if (!has_room_for_masks(*all.begin(), *all.rbegin())) return false;
    pruning_.different_singles.push_back(std::move(singles));
    return true;
  }

  // Of x[later] + sign * x[earlier].
  Bounds range_of(const Pruning::Linear& term) const {
    const auto [least, most] = family_.numbers;
    if (term.sign >= 0) return {(1 + term.sign) * least, (1 + term.sign) * most};
    return {prefixes_.trend == Prefixes::Trend::increasing ? 1 : least - most, most - least};
  }

  bool as_linear(Id term) {
    constexpr std::int64_t kWidestSet = 128;
    if (!is_plain_all_different(term)) return false;
    std::vector<std::pair<std::size_t, Pruning::Linear>> terms;
    std::int64_t flip = 0;  // all terms may be negated
    std::optional<Bounds> values;
    for (const expression::Term& each : graph_.terms_of(node(term))) {
      const std::optional<LinearForm> sum = LinearForm::of(graph_, each.value);
      if (!sum || sum->factors.empty() || sum->factors.size() > 2) return false;
      auto [later, factor] = std::pair(*sum->factors.rbegin());
      auto [earlier, other] = std::pair(*sum->factors.begin());
      const bool is_doubled = earlier == later && std::abs(factor) == 2;
      if (is_doubled) other = factor /= 2;
      if (flip == 0) flip = factor;
      if (std::abs(factor) != 1 || std::abs(other) != 1 || factor != flip) return false;
      const bool has_two = earlier < later || is_doubled;
      const Pruning::Linear linear{.set = pruning_.linear_sets,
                                   .earlier = has_two ? earlier : 0,
                                   .sign = has_two ? flip * other : 0,
                                   .offset = flip * sum->constant};
      const Bounds own{range_of(linear).least + linear.offset,
                       range_of(linear).most + linear.offset};
      values = values.value_or(own).hull(own);
      terms.emplace_back(later, linear);
    }
    const Bounds all = values.value_or(Bounds{});
    std::int64_t bias = pruning_.bias;
    for (auto& [later, linear] : terms) {
      linear.offset -= all.least;
      bias =
          std::max(bias, linear.offset + linear.sign * (linear.sign > 0 ? family_.numbers.most
                                                                        : family_.numbers.least));
    }
    const std::int64_t bits = std::max(all.most - all.least, family_.numbers.most + bias + 1) + 1;
    if (bits > kWidestSet) return false;
    pruning_.bias = bias;
    pruning_.mask_bits = std::max<std::size_t>(pruning_.mask_bits, bits);
    pruning_.linear.resize(family_.length.most + 1);
    for (const auto& [later, linear] : terms) pruning_.linear[later].push_back(linear);
    ++pruning_.linear_sets;
    return true;
  }

  const Graph& graph_;
  const Family& family_;
  const Prefixes& prefixes_;
  Pruning& pruning_;
  std::size_t reach_ = 0;
};

}  // namespace

std::optional<Pruning> Pruning::of(const Program& program, const Order& order,
                                   std::optional<Id> where, std::optional<Objective> objective) {
  // The statistics' bounds are for the default order's prefixes.
  if (!order.prefixes.make_tree || order.name != program.family().order().name) return std::nullopt;
  const Graph& graph = program.graph();
  Pruning pruning{.objective = objective};
  Sorter sorter(graph, order.prefixes, pruning);
  bool can_refute = objective && prefixes_tell_of(graph, objective->id);
  bool is_safe = true;
  for (const Id term : where ? graph.links_of(Operation::both, *where) : std::vector<Id>{}) {
    const Graph::Node& node = graph.nodes()[term];
    is_safe = is_safe && !node.risky;
    if (is_safe && sorter.sift(term)) continue;
    pruning.sifts_all = false;
    const bool tells = prefixes_tell_of(graph, term) || node.bounds == Bounds{0, 0};
    if (tells || node.risky) pruning.bounded.push_back(term);
    pruning.uses_all = pruning.uses_all && (tells || node.risky);
    can_refute = can_refute || (tells && !(node.is_constant() && node.bounds.least != 0));
  }
  return can_refute || pruning.mask_bits > 0 ? std::optional(std::move(pruning)) : std::nullopt;
}

std::string Pruning::obstacle(const Program& program, const Order& order, Id expression) {
  if (order.name != program.family().order().name)
    return fmt::format("only the default order is pruned, and not {}", quote(order.name));
  if (!order.prefixes.make_tree) return "this family is not pruned at this size";
  const Graph& graph = program.graph();
  const std::vector<Graph::Written>& terms = graph.written.at(expression);
  for (const auto& [id, text] : terms) {
    if (graph.nodes()[id].risky && &text != &terms.back().text) {
      return fmt::format(
          "{} might overflow or divide by zero, which must not be skipped; write it last",
          quote(text));
    }
  }
  for (const auto& [id, text] : terms) {
    for (const Id part : graph.parts_of(id)) {
      const Graph::Node& node = graph.nodes()[part];
      const bool is_array = node.operation == Operation::element;
      if (!is_array &&
          (node.operation != Operation::statistic || graph.statistic_of(node).on_prefixes))
        continue;
      return fmt::format(
          "{} needs {}, which is known only for a whole object", quote(text),
          quote(is_array ? graph.arrays()[node.statistic].name : graph.statistic_of(node).name));
    }
  }
  std::vector<std::string> texts;
  texts.reserve(terms.size());
  for (const Graph::Written& term : terms) texts.push_back(quote(term.text));
  return fmt::format("few prefixes rule out {}", join(texts, " or "));
}

}  // namespace rankwise::detail
