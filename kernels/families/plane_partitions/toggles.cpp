#include "kernels/families/plane_partitions/toggles.hpp"

namespace rankwise::detail::plane_partitions {

void from_nearby_matrix(prefab::TermView matrix, Object& partition) {
  if (!matrix.empty() && matrix.front().prime.weight > kHeaviestToggled) {
    from_matrix(matrix, partition);
    return;
  }
  constexpr std::ptrdiff_t kStride = Toggles<Symbol>::kStride;
  thread_local Toggles<Symbol> toggles;
  thread_local Object rows(kStride * kStride);
  toggles.change_to(matrix);

  Symbol* out = rows.data();
  for (const Symbol* row = toggles.first_row(); *row > 0; row += kStride) {
    const Symbol* entry = row;
    do {
      *out++ = *entry++;
    } while (*entry > 0);
    *out++ = kRowBreak;
  }
  partition.assign(rows.data(), out == rows.data() ? out : out - 1);
}

}  // namespace rankwise::detail::plane_partitions
