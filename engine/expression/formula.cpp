#include "engine/expression/formula.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/expression/functions.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail::expression {
namespace {

double bits_of(const BigInt& value) {
  return static_cast<double>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

double values_in(Bounds bounds) { return static_cast<double>(bounds.spread()) + 1; }

void raise_exactly(const Node& node, const BigInt& base, const BigInt& exponent, BigInt& out) {
  if (abs(base) == 1) {
    out = mpz_odd_p(exponent.get_mpz_t()) ? base : 1;
  } else if (exponent < 0) {
    node.fail_with_right(-1);
  } else if (base == 0) {
    out = exponent == 0 ? 1 : 0;
  } else if (exponent > Formula::kMostBits ||
             bits_of(base) * exponent.get_d() > Formula::kMostBits) {
    fail("{} is too large; a term is limited to {} bits", node.quoted, Formula::kMostBits);
  } else {
    mpz_pow_ui(out.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  }
}

// GMP's own conversion truncates. The lowest kept bit stands for all that are cut off.
double nearest_double(const BigInt& value) {
  const std::size_t cut = std::max<std::size_t>(bits_of(value), 64) - 64;
  const BigInt top = abs(value) >> cut;
  const bool is_inexact = cut > 0 && mpz_scan1(value.get_mpz_t(), 0) < cut;
  return sgn(value) * std::ldexp(static_cast<double>(top.get_ui() | (is_inexact ? 1 : 0)),
                                 static_cast<int>(cut));
}

}  // namespace

Formula::Formula(const Program::Graph& graph, Id root) : graph_(graph) {
  const std::vector<Node>& nodes = graph.nodes();
  std::map<Id, bool> parts;  // whether each is computed here
  bool guards_failure = false;
  for (std::vector<Id> pending = {root}; !pending.empty();) {
    const Id id = pending.back();
    pending.pop_back();
    if (parts.contains(id) || !(parts[id] = is_computed_here(id))) continue;
    const Node& node = nodes[id];
    pending.insert(pending.end(), {node.left, node.right});
    guards_failure =
        guards_failure || (is_connective(node.operation) && nodes[node.right].fallible);
  }
  std::map<Id, std::size_t> cell_of;
  for (const auto& [id, is_computed] : parts) {
    const Node& node = nodes[id];
    Cell cell{.id = id, .source = Source::input, .left = inputs_.size()};
    if (is_computed) {
      cell = {.id = id,
              .source = Source::operands,
              .left = cell_of[node.left],
              .right = cell_of[node.right]};
    } else if (node.is_constant()) {
      cell = {.id = id, .source = Source::constant, .value = node.bounds.least};
    } else if (node.is_wide || (guards_failure && node.fallible)) {
      // An input is computed for every object, and this one must see only those that reach it.
      cell.source = Source::object;
    } else {
      inputs_.push_back(id);
    }
    needs_only_inputs_ =
        needs_only_inputs_ && cell.source != Source::object && !(is_computed && node.may_fail);
    cell_of[id] = cells_.size();
    cells_.push_back(std::move(cell));
  }
  if (needs_only_inputs_) check_sizes();
}

// Besides all that is wide: arithmetic on statistics whose own table is no larger.
bool Formula::is_computed_here(Id id) const {
  constexpr double kSmallTable = 4096;
  const Node& node = graph_.nodes()[id];
  if (!has_right(node.operation) || node.is_wide || node.fallible)
    return has_right(node.operation) && node.is_wide;
  double rows = 1;
  for (const Id part : graph_.parts_of(id)) {
    const Node& below = graph_.nodes()[part];
    if (has_right(below.operation) || below.is_constant()) continue;
    if (below.operation != Operation::statistic) return false;
    rows *= values_in(below.bounds);
  }
  return rows <= std::max(kSmallTable, values_in(node.bounds));
}

// A power that might pass the limit can fail.
void Formula::check_sizes() {
  std::vector<double> bits(cells_.size(), 64);
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    const Node& node = graph_.nodes()[cell.id];
    if (!node.is_wide) continue;
    const double left = bits[cell.left];
    const double right = bits[cell.right];
    bits[i] = node.operation == Operation::power
                  ? left * static_cast<double>(graph_.nodes()[node.right].bounds.most) + 1
              : node.operation == Operation::multiply ? left + right
                                                      : std::max(left, right) + 1;
    needs_only_inputs_ = needs_only_inputs_ && bits[i] <= kMostBits;
  }
}

const BigInt& Formula::evaluate(std::span<const std::int64_t> inputs,
                                const std::function<ObjectView()>& object) {
  ++call_;
  given_ = inputs;
  object_ = &object;
  pending_.clear();
  return value_of(cells_.size() - 1);
}

const BigInt& Formula::value_of(std::size_t root) {
  const std::size_t base = pending_.size();
  for (std::size_t at = root; cells_[at].known_in != call_; at = cells_[at].left) {
    pending_.push_back(at);
    if (cells_[at].source != Source::operands) break;
  }
  while (pending_.size() > base) {
    Cell& cell = cells_[pending_.back()];
    pending_.pop_back();
    compute(cell);
    cell.known_in = call_;
  }
  return cells_[root].value;
}

void Formula::compute(Cell& cell) {
  const Node& node = graph_.nodes()[cell.id];
  if (cell.source == Source::input) {
    cell.value = given_[cell.left];
  } else if (cell.source == Source::object) {
    cell.value = node.is_wide ? graph_.statistic_of(node).exactly((*object_)())
                              : BigInt(plain_value(graph_, cell.id, (*object_)()));
  } else if (cell.source == Source::operands) {
    const BigInt& left = cells_[cell.left].value;
    if (is_connective(node.operation) && left == deciding_value(node.operation)) {
      cell.value = node.otherwise;
    } else {
      calculate(node, left, value_of(cell.right), cell.value);
    }
  }
}

void Formula::calculate(const Node& node, const BigInt& a, const BigInt& b, BigInt& out) const {
  const Operation operation = node.operation;
  if (a.fits_slong_p() && b.fits_slong_p()) {
    if (const std::optional<std::int64_t> value = apply(operation, a.get_si(), b.get_si())) {
      out = *value;
      return;
    }
    if (involves_reals(operation)) node.fail_with_right(b.get_si());
  }
  if (is_division(operation) && b == 0) node.fail_with_right(0);
  switch (operation) {
    case Operation::add: out = a + b; break;
    case Operation::subtract: out = a - b; break;
    case Operation::multiply:
      if (bits_of(a) + bits_of(b) > kMostBits)
        fail("{} is too large; a term is limited to {} bits", node.quoted, kMostBits);
      out = a * b;
      break;
    case Operation::divide: mpz_fdiv_q(out.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); break;
    case Operation::remainder: mpz_fdiv_r(out.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t()); break;
    case Operation::power: raise_exactly(node, a, b, out); break;
    case Operation::gcd: out = gcd(a, b); break;
    case Operation::minimum: out = std::min(a, b); break;
    case Operation::maximum: out = std::max(a, b); break;
    case Operation::when: out = b; break;
    case Operation::to_real:
      out = real_key(nearest_double(a));
      if (!kFiniteReals.contains(out.get_si())) node.fail_with_right(0);
      break;
    default: out = node.value(cmp(a, b), 0);
  }
}

}  // namespace rankwise::detail::expression
