#pragma once

#include <nlohmann/json.hpp>

#include "drivers/cli/output/streams.hpp"

namespace rankwise::detail {

using Json = nlohmann::ordered_json;

inline void print_json(const Json& tree) {
  write_out(tree.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace rankwise::detail
