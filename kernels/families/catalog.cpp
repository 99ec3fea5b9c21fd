#include "kernels/families/catalog.hpp"

namespace rankwise::detail {

#define RANKWISE_FAMILY(space, name) \
  namespace space {                  \
  FamilyType name##_family();        \
  }
#include "kernels/families/families.inc"
#undef RANKWISE_FAMILY

const std::vector<FamilyType>& built_in_families() {
  static const std::vector<FamilyType> families = [] {
    std::vector<FamilyType> all = {
#define RANKWISE_FAMILY(space, name) space::name##_family(),
#include "kernels/families/families.inc"
#undef RANKWISE_FAMILY
    };
    for (std::size_t index = 0; index < all.size(); ++index) all[index].built_in = index;
    return all;
  }();
  return families;
}

}  // namespace rankwise::detail
