#pragma once

#include <string_view>

#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {

inline const FamilyType& built_in(std::string_view name) {
  return find_named(built_in_families(), name, "family");
}

}  // namespace rankwise::detail
