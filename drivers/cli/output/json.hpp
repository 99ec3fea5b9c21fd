#pragma once

#include <nlohmann/json.hpp>

#include "drivers/cli/output/streams.hpp"
#include "kernels/base/big.hpp"

namespace rankwise::detail {

using Json = nlohmann::ordered_json;

// A number if a double holds it and its neighbours exactly, and else text.
inline Json integer_json(const BigInt& number) {
  constexpr std::size_t kBitsOfDouble = 53;
  return mpz_sizeinbase(number.get_mpz_t(), 2) <= kBitsOfDouble ? Json(number.get_si())
                                                                : Json(number.get_str());
}

inline void print_json(const Json& tree) {
  write_out(tree.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
}

}  // namespace rankwise::detail
