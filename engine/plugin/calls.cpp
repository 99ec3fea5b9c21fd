#include "engine/plugin/calls.hpp"

#include <cmath>

#include "kernels/base/error.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {
namespace {

static_assert(plugin::detail::kFiniteKeys.most == kFiniteReals.most &&
              plugin::detail::key_of_real(-0.3) == real_key(-0.3));

std::string held_value_text(std::int64_t value, bool is_real) {
  if (!is_real) return std::to_string(value);
  return std::isnan(real_of(value)) ? "nan" : fmt::to_string(real_of(value));
}

}  // namespace

std::string cause_of(const plugin::detail::Fault& fault) {
  if (fault.kind != plugin::detail::Fault::Kind::missing_parameter) return fault.text;
  return fmt::format("the family has no integer parameter {}", quote(fault.text));
}

DeclaredValues::DeclaredValues(const char* its_name, plugin::detail::Range range, bool real,
                               const plugin::detail::Fault& fault)
    : bounds{range.least, range.most}, is_real(real) {
  if (fault.kind != plugin::detail::Fault::Kind::none) {
    refuse("the bounds of the statistic {} failed: {}", quote(its_name), cause_of(fault));
  }
  if (bounds.least > bounds.most) {
    refuse("the bounds of the statistic {} are {} to {}, which holds no value of its type",
           quote(its_name), held_value_text(bounds.least, real),
           held_value_text(bounds.most, real));
  }
}

std::string DeclaredValues::outside(std::int64_t value) const {
  if (is_real && !kFiniteReals.contains(value))
    return fmt::format("gave {}, which is not finite", held_value_text(value, true));
  return fmt::format("gave {}, outside its bounds of {} to {}", held_value_text(value, is_real),
                     held_value_text(bounds.least, is_real), held_value_text(bounds.most, is_real));
}

}  // namespace rankwise::detail
