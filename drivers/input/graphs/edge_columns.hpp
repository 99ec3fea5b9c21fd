#pragma once

// Where an edge list starts, and what its columns hold.

#include "drivers/input/graphs/formats.hpp"

namespace rankwise::detail::graph_files {

struct EdgeColumns {
  Rows titles = {};
  Rows body = {};                        // it may begin with the sizes
  std::vector<std::string> header = {};  // if there is one
  std::size_t header_line = 0;
  std::size_t from = 0;
  std::size_t to = 1;
  std::string remark = {};
};

EdgeColumns find_edge_columns(const Source& source);

// If a row near the top names the columns of both ends.
std::optional<EdgeColumns> named_columns(const Source& source, const Table& table);

// Whether a column of this name only counts or dates the rows.
bool names_a_key(std::string_view name);
bool names_prerequisites(std::string_view name);
// Whether a poset's header could be these two, in either order.
bool name_both_ends(const std::vector<std::string>& names);
// Whether the ends are headed like `user_id` and `item_id`, unlike `user_id` and `friend_id`.
bool names_two_kinds(const EdgeColumns& columns);

}  // namespace rankwise::detail::graph_files
