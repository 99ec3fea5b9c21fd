#include "kernels/model/number_rows.hpp"

#include "kernels/model/form.hpp"

namespace rankwise::detail {

std::vector<Object> read_number_rows(std::string_view text) {
  std::vector<Object> rows;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find_first_of("/|;])}", start), text.size());
    Object row = Spelling{}.read(text.substr(start, end - start));
    if (!row.empty()) rows.push_back(std::move(row));
    start = end + 1;
  }
  return rows;
}

}  // namespace rankwise::detail
