#pragma once

#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail {

// Sets the table cache's budget for as long as it lives.
class TableBudget {
 public:
  explicit TableBudget(std::size_t bytes) { set_table_budget(bytes); }
  TableBudget(const TableBudget&) = delete;
  TableBudget& operator=(const TableBudget&) = delete;
  ~TableBudget() { set_table_budget(std::nullopt); }
};

}  // namespace rankwise::detail
