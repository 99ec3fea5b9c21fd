#include "kernels/families/catalog.hpp"

namespace rankwise::detail {

const std::vector<FamilyType>& built_in_families() {
  static const std::vector<FamilyType> families = {
#define RANKWISE_FAMILY(name) name##_family(),
#include "kernels/families/families.inc"
#undef RANKWISE_FAMILY
  };
  return families;
}

}  // namespace rankwise::detail
