#pragma once

// Values as the commands print them. A real has the fewest digits that give it back exactly, and an
// array has spaces between its numbers.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/aggregate/witnesses.hpp"
#include "engine/job.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail {

// An array, or one number.
using ValueCell = std::span<const std::int64_t>;

std::string cell_text(ValueCell cell, ValueKind kind = ValueKind::array);
inline std::string number_text(std::int64_t number, ValueKind kind) {
  return cell_text({&number, 1}, kind);
}
// Refuses other text.
Integers read_cell(std::string_view text, ValueKind kind = ValueKind::array);
// Fails if a real sum is beyond a double.
std::string sum_text(const BigInt& sum, ValueKind kind);

// A witness's rank, which is empty in an order that has none, and its object's text.
struct WitnessLabel {
  std::string rank;
  std::string_view object;
};
WitnessLabel label_of(const Witness& witness, const Job& job);

// The kinds of Job::witness_columns, and a witness's value for each.
std::vector<ValueKind> witness_kinds(const Job& job);
std::vector<ValueCell> cells_of(const Witness& witness, std::span<const ValueKind> kinds);
// The same as lists of its own, for the kinds of its group.
std::vector<Integers> group_of(const Witness& witness, std::span<const ValueKind> kinds);

}  // namespace rankwise::detail
