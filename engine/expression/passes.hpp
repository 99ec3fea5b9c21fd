#pragma once

// The vector loops behind expressions. None can fail, so all run over wanted and unwanted lanes
// alike, whatever those hold.

#include <bit>
#include <cstddef>
#include <cstdint>

#include "engine/expression/operation.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/selection.hpp"

namespace rankwise::detail::expression {

// Below this magnitude, the floor of a quotient of floats is the floor of the exact quotient.
inline constexpr std::int64_t kLargestVectorDivision = (1 << 23) - 1;

// Residues in lanes of the pass's width or, if `lanes` is null, one constant.
struct Operand {
  const void* lanes = nullptr;
  std::int64_t constant = 0;
};

constexpr bool is_power_of_two(Operand operand) {
  return operand.lanes == nullptr && operand.constant > 0 &&
         std::has_single_bit(static_cast<std::uint64_t>(operand.constant));
}

struct Pass {
  Operation operation;
  LaneWidth width;
  Operand left;
  Operand right;
  // For comparisons, minimum and maximum: both operands, less this, fit the unsigned lanes.
  std::int64_t least = 0;
  std::int64_t otherwise = 0;  // for `when`
};

// One instruction set's loops.
struct Passes {
  // Comparisons write flags, and the others write residues of the pass's width. Division takes
  // four-byte lanes, except for the remainder by a constant power of two.
  void (*binary)(const Pass& pass, std::size_t size, void* out);
  // The same values, which are at least `least`, in lanes of another width.
  void (*resize)(const void* lanes, LaneWidth from, LaneWidth to, std::int64_t least,
                 std::size_t size, void* out);
  // For all_different, in four-byte lanes: sets bit `value - least` of `seen`, if it is below 32
  // and the guard is 1 or null, and sets it in `twice` too if it was set before.
  void (*mark)(Operand values, const std::uint8_t* guard, std::int64_t least, std::size_t size,
               std::uint32_t* seen, std::uint32_t* twice);
  // Those of the lanes `among` whose flag is `value`.
  Selection (*choose)(const std::uint8_t* flags, bool value, const Selection& among,
                      std::uint8_t* out);
};

// For the instruction set in use.
extern Dispatched<const Passes&()> passes;

}  // namespace rankwise::detail::expression
