// A matrix is square, weights survive their plain form, and a b-file has terms.

#include "drivers/input/b_file.hpp"
#include "drivers/input/matrix_file.hpp"
#include "drivers/input/weights.hpp"
#include "tests/fuzz/readers.hpp"

namespace rankwise::detail {

void try_reader(unsigned choice, const Text& text) {
  constexpr std::size_t kLargestOrder = 64;
  if (choice % 16 == 15) return insist(!read_b_file(text).empty());
  if (choice % 2 == 0) {
    const MatrixFile file(text, kLargestOrder);
    for (const auto& row : file.rows) insist(row.size() == file.rows.size());
    return;
  }
  const std::string weights = WeightList(text).weights;
  insist(WeightList(Text::from_bytes("f", '[' + weights + ']')).weights == weights);
}

}  // namespace rankwise::detail
