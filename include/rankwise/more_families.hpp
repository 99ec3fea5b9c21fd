#pragma once

// The functions that families.hpp lacks. rankwise.hpp leaves this header out.
// Generated from the program, by the build target `regenerate`.

#include <cstdint>
#include <optional>
#include <rankwise/detail/typed_argument.hpp>
#include <rankwise/family.hpp>
#include <string_view>
#include <vector>

// clang-format off
namespace rankwise {

// arborescences GRAPH ROOT [--toward] [--weight-scale SCALE]
inline Family arborescences(std::string_view graph,
                            std::int64_t root,
                            bool toward = {},
                            std::optional<std::int64_t> weight_scale = {}) {
  return detail::named_family("arborescences", {graph, root, {"--toward", detail::Switch{toward}}, {"--weight-scale", weight_scale}});
}
// sandpiles GRAPH SINK
inline Family sandpiles(std::string_view graph, std::int64_t sink) {
  return detail::named_family("sandpiles", {graph, sink});
}
// tuples R,R,...
inline Family tuples(const std::vector<std::int64_t>& r) {
  return detail::named_family("tuples", {r});
}
// involutions N
inline Family involutions(std::int64_t n) {
  return detail::named_family("involutions", {n});
}
// matchings N
inline Family matchings(std::int64_t n) {
  return detail::named_family("matchings", {n});
}
// rational-dyck A B
inline Family rational_dyck(std::int64_t a, std::int64_t b) {
  return detail::named_family("rational-dyck", {a, b});
}
// signed-permutations N
inline Family signed_permutations(std::int64_t n) {
  return detail::named_family("signed-permutations", {n});
}
// parking-functions N
inline Family parking_functions(std::int64_t n) {
  return detail::named_family("parking-functions", {n});
}
// necklaces N K [--lyndon]
inline Family necklaces(std::int64_t n, std::int64_t k, bool lyndon = {}) {
  return detail::named_family("necklaces", {n, k, {"--lyndon", detail::Switch{lyndon}}});
}
// linear-extensions POSET
inline Family linear_extensions(std::string_view poset) {
  return detail::named_family("linear-extensions", {poset});
}

}  // namespace rankwise
