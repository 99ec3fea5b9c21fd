#include "kernels/families/arborescences/rooted_digraph.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

Theory by_determinant(const Arguments& arguments, std::int64_t root, bool toward) {
  return {.method = "Tutte's matrix-tree theorem",
          .count =
              [arguments, root, toward] {
                return detail::arborescences::RootedDigraph(graphs::graph_of(arguments), root,
                                                            toward)
                    .count_arborescences();
              },
          .is_familys_count = true};
}

}  // namespace

Theory arborescences(const Arguments& arguments) {
  return by_determinant(arguments, arguments.integer("root"),
                        arguments.optional_integer("toward").has_value());
}

Theory sandpiles(const Arguments& arguments) {
  return by_determinant(arguments, arguments.integer("sink"), true);
}

}  // namespace rankwise::detail::theory
