#pragma once

// A function for each built-in family, with the parameters of its command line.
// Generated from the program, by the build target `regenerate`.

#include <cstdint>
#include <optional>
#include <rankwise/detail/typed_argument.hpp>
#include <rankwise/family.hpp>
#include <string_view>
#include <vector>

// clang-format off
namespace rankwise {

// dyck N
inline Family dyck(std::int64_t n) {
  return detail::named_family("dyck", {n});
}
// binary-trees N
inline Family binary_trees(std::int64_t n) {
  return detail::named_family("binary-trees", {n});
}
// permutations N
inline Family permutations(std::int64_t n) {
  return detail::named_family("permutations", {n});
}
// set-partitions N [--blocks K]
inline Family set_partitions(std::int64_t n, std::optional<std::int64_t> blocks = {}) {
  return detail::named_family("set-partitions", {n, {"--blocks", blocks}});
}
// labeled-trees N
inline Family labeled_trees(std::int64_t n) {
  return detail::named_family("labeled-trees", {n});
}
// ballot ONES ZEROS
inline Family ballot(std::int64_t ones, std::int64_t zeros) {
  return detail::named_family("ballot", {ones, zeros});
}
// lukasiewicz D,D,...
inline Family lukasiewicz(const std::vector<std::int64_t>& d) {
  return detail::named_family("lukasiewicz", {d});
}
// motzkin N [--ups U]
inline Family motzkin(std::int64_t n, std::optional<std::int64_t> ups = {}) {
  return detail::named_family("motzkin", {n, {"--ups", ups}});
}
// schroder-paths N
inline Family schroder_paths(std::int64_t n) {
  return detail::named_family("schroder-paths", {n});
}
// chains N
inline Family chains(std::int64_t n) {
  return detail::named_family("chains", {n});
}
// ordered-trees N
inline Family ordered_trees(std::int64_t n) {
  return detail::named_family("ordered-trees", {n});
}
// kary-trees N K
inline Family kary_trees(std::int64_t n, std::int64_t k) {
  return detail::named_family("kary-trees", {n, k});
}
// forests-by-degree DEGREES,DEGREES,...
inline Family forests_by_degree(const std::vector<std::int64_t>& degrees) {
  return detail::named_family("forests-by-degree", {degrees});
}
// schroder-trees N
inline Family schroder_trees(std::int64_t n) {
  return detail::named_family("schroder-trees", {n});
}
// rooted-trees N
inline Family rooted_trees(std::int64_t n) {
  return detail::named_family("rooted-trees", {n});
}
// free-trees N
inline Family free_trees(std::int64_t n) {
  return detail::named_family("free-trees", {n});
}
// subsets N [--weights FILE]
inline Family subsets(std::int64_t n, const std::vector<std::int64_t>& weights = {}) {
  return detail::named_family("subsets", {n, {"--weights", weights}});
}
// combinations N K [--weights FILE]
inline Family combinations(std::int64_t n,
                           std::int64_t k,
                           const std::vector<std::int64_t>& weights = {}) {
  return detail::named_family("combinations", {n, k, {"--weights", weights}});
}
// compositions N K
inline Family compositions(std::int64_t n, std::int64_t k) {
  return detail::named_family("compositions", {n, k});
}
// partitions N [--largest K]
inline Family partitions(std::int64_t n, std::optional<std::int64_t> largest = {}) {
  return detail::named_family("partitions", {n, {"--largest", largest}});
}
// plane-partitions N
inline Family plane_partitions(std::int64_t n) {
  return detail::named_family("plane-partitions", {n});
}
// multiset-permutations A,A,...
inline Family multiset_permutations(const std::vector<std::int64_t>& a) {
  return detail::named_family("multiset-permutations", {a});
}
// permutations-by-cycles N K
inline Family permutations_by_cycles(std::int64_t n, std::int64_t k) {
  return detail::named_family("permutations-by-cycles", {n, k});
}
// permutations-by-runs N K
inline Family permutations_by_runs(std::int64_t n, std::int64_t k) {
  return detail::named_family("permutations-by-runs", {n, k});
}
// tableaux R,R,...
inline Family tableaux(const std::vector<std::int64_t>& r) {
  return detail::named_family("tableaux", {r});
}
// subspaces N K Q
inline Family subspaces(std::int64_t n, std::int64_t k, std::int64_t q) {
  return detail::named_family("subspaces", {n, k, q});
}
// spanning-trees GRAPH [--weight-scale SCALE]
inline Family spanning_trees(std::string_view graph,
                             std::optional<std::int64_t> weight_scale = {}) {
  return detail::named_family("spanning-trees", {graph, {"--weight-scale", weight_scale}});
}
// colorings GRAPH K
inline Family colorings(std::string_view graph, std::int64_t k) {
  return detail::named_family("colorings", {graph, k});
}
// hamilton-cycles GRAPH [--weight-scale SCALE]
inline Family hamilton_cycles(std::string_view graph,
                              std::optional<std::int64_t> weight_scale = {}) {
  return detail::named_family("hamilton-cycles", {graph, {"--weight-scale", weight_scale}});
}
// euler-circuits GRAPH
inline Family euler_circuits(std::string_view graph) {
  return detail::named_family("euler-circuits", {graph});
}
// derivations GRAMMAR N
inline Family derivations(std::string_view grammar, std::int64_t n) {
  return detail::named_family("derivations", {grammar, n});
}

}  // namespace rankwise
