#include <cmath>

#include "kernels/families/partitions/partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::partitions {
namespace {

struct DescendingParts {
  struct State {
    Symbol left;
    Symbol cap;  // on the next part; at most `left`
  };

  Size size;

  State start() const { return {size.n, std::min(size.largest.value_or(size.n), size.n)}; }
  static void append(State& state, Symbol part) {
    state = {state.left - part, std::min(part, state.left - part)};
  }
  Children children(State state) const {
    if (state.left == 0) return {};
    return {.kind = Children::Kind::range,
            .least = state.left == size.n ? size.largest.value_or(1) : 1,
            .most = state.cap,
            .descending = true};
  }
};
using PartsSoFar = DescendingParts::State;

constexpr auto later_parts = [](PartsSoFar so_far) {
  return Bounds{ceiling_of(so_far.left, so_far.cap), so_far.left};
};

void give_first_part_folds(Family& family, const DescendingParts& rule) {
  const Symbol n = rule.size.n;
  const auto first = [n](PartsSoFar before, Symbol part) { return before.left == n ? part : 0; };
  const auto later_first = [n](PartsSoFar so_far) {
    return Bounds{0, so_far.left == n ? so_far.cap : 0};
  };
  give_fold(family, "largest", sum_over(rule, first, later_first));
  const auto rank = [first](PartsSoFar before, Symbol part) { return first(before, part) - 1; };
  const auto later_rank = [later_first](PartsSoFar so_far) {
    const Bounds parts = later_parts(so_far);
    return Bounds{-parts.most, later_first(so_far).most - parts.least};
  };
  give_fold(family, "dyson_rank", sum_over(rule, rank, later_rank));
}

// It keeps whether the cap is the last part. The smallest j different parts sum to j (j + 1) / 2.
RuleFold distinct_parts_fold(const DescendingParts& rule) {
  return fold_over(
      rule, false,
      [](bool& cap_repeats, PartsSoFar before, Symbol part) {
        const bool repeats = cap_repeats && part == before.cap;
        cap_repeats = part <= before.left - part;
        return one_if(!repeats);
      },
      [](bool cap_repeats, PartsSoFar so_far) {
        if (so_far.left == 0) return Bounds{};
        const auto most = static_cast<std::int64_t>((std::sqrt(8.0 * so_far.left + 1) - 1) / 2);
        return Bounds{one_if(!cap_repeats || so_far.left % so_far.cap != 0),
                      std::min(most, so_far.cap - one_if(cap_repeats))};
      });
}

RuleFold durfee_fold(const DescendingParts& rule) {
  return fold_over(
      rule, Symbol{0},
      [](Symbol& parts, PartsSoFar, Symbol part) { return one_if(part > parts++); },
      [](Symbol parts, PartsSoFar so_far) {
        return Bounds{0, std::clamp(so_far.cap - parts, 0, so_far.left / (parts + 1))};
      });
}

}  // namespace

Family with_prefixes(Size size, Family family) {
  add_multiplicity_machine(family, size);
  const DescendingParts rule{size};
  append_by(family, rule, Prefixes::Trend::not_increasing, MachineType::Sequence::descending);
  give_fold(family, "parts", sum_over(rule, [](PartsSoFar, Symbol) { return 1; }, later_parts));
  give_first_part_folds(family, rule);
  give_fold(family, "distinct_parts", distinct_parts_fold(rule));
  const auto is_odd = [](PartsSoFar, Symbol part) { return part % 2; };
  const auto later_odd = [](PartsSoFar so_far) {
    return Bounds{so_far.cap == 1 ? so_far.left : so_far.left % 2, so_far.left};
  };
  give_fold(family, "odd_parts", sum_over(rule, is_odd, later_odd));
  give_fold(family, "durfee", durfee_fold(rule));
  if (size.is_empty()) remove_all_paths(family);
  // One state chooses the next part, or else how many 2s there are.
  drop_machines_if_wide(family, std::max(size.bound(), size.bound() > 1 ? size.rest() / 2 : 0));
  return family;
}

}  // namespace rankwise::detail::partitions
