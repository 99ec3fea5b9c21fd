#pragma once

// The pieces of the family of a grammar's parse trees with N terminals.

#include <memory>
#include <vector>

#include "kernels/base/lazy.hpp"
#include "kernels/families/derivations/counts.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::derivations {

Order by_size_order(const std::shared_ptr<const Shapes>& shapes, const Lazy<Counts>& counts);
// `order` is that one, with its ranks.
Prefixes option_prefixes(const std::shared_ptr<const Shapes>& shapes, const Lazy<Counts>& counts,
                         const Order& order);
BoundsFunction height_on_options(const std::shared_ptr<const Shapes>& shapes);
void add_machines(Family& family, const std::shared_ptr<const Shapes>& shapes,
                  const Lazy<Counts>& counts);

Form sentence_form(const Grammar& grammar);
Form tree_form(const std::shared_ptr<const Grammar>& grammar);
Form rules_form(const Grammar& grammar);

std::vector<Statistic> statistics(const Grammar& grammar,
                                  const std::shared_ptr<const Shapes>& shapes);

struct Kernels {
  TileKernel height;
  void (&nodes)(const Tile&, Column&, Symbol terminals);
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::derivations
