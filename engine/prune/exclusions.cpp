#include "engine/prune/exclusions.hpp"

#include <cstdlib>
#include <utility>

namespace rankwise::detail {
namespace {

struct ExcludedValue {
  std::size_t index;
  LinearForm value;
};

std::optional<ExcludedValue> excluded_by(const Program::Graph& graph, Program::Id term) {
  constexpr std::int64_t kLargestConstant = 1 << 20;
  std::optional<LinearForm> form = LinearForm::of_inequality(graph, term);
  if (!form || form->factors.empty() || std::abs(form->constant) > kLargestConstant)
    return std::nullopt;
  const auto [index, sign] = *form->factors.rbegin();
  if (std::abs(sign) != 1) return std::nullopt;
  form->factors.erase(index);
  for (auto& [earlier, factor] : form->factors) factor *= -sign;
  form->constant *= -sign;
  return ExcludedValue{.index = index, .value = std::move(*form)};
}

}  // namespace

std::optional<Exclusions> Exclusions::of(const Program::Graph& graph, const Pruning& pruning) {
  Exclusions found;
  for (const Program::Id term : pruning.bounded) {
    const std::optional<ExcludedValue> excluded = excluded_by(graph, term);
    if (!excluded) return std::nullopt;
    found.indices[excluded->value].insert(excluded->index);
  }
  // A pair that holds for only some indices looks further ahead as a table.
  auto with_pairs = found.indices;
  for (const Pruning::Pair& pair : pruning.pairs) {
    if (const auto excluded = excluded_by(graph, pair.id))
      with_pairs[excluded->value].insert(excluded->index);
  }
  const auto length = static_cast<std::size_t>(graph.family().length.most);
  for (const Pruning::Pair& pair : pruning.pairs) {
    const auto excluded = excluded_by(graph, pair.id);
    if (excluded && known_at(excluded->value) + with_pairs[excluded->value].size() == length) {
      found.indices[excluded->value].insert(excluded->index);
    } else {
      found.other_pairs.push_back(pair);
    }
  }
  return found;
}

}  // namespace rankwise::detail
