#include "kernels/base/quantities.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace rankwise::detail {

std::string grouped(const BigInt& number) {
  constexpr std::size_t kMostDigits = 30;
  std::string digits = number.get_str();
  if (digits.size() > kMostDigits) {
    return fmt::format("about {}.{}e{}", digits[0], digits[1], digits.size() - 1);
  }
  for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(at, ",");
  return digits;
}

std::string counted(const BigInt& number, std::string_view thing) {
  return fmt::format("{} {}{}", grouped(number), thing, number == 1 ? "" : "s");
}

std::string rounded(double number) {
  constexpr std::array kNames = {"", " thousand", " million", " billion", " trillion"};
  if (number >= 999.5e12) return fmt::format("{:.3g}", number);
  std::size_t name = 0;
  for (; number >= 999.5 && name + 1 < kNames.size(); ++name) number /= 1000;
  return fmt::format("{:.3g}{}", number, kNames.at(name));
}

std::string duration_text(double seconds) {
  constexpr double kYear = 365.25 * 86400;
  if (seconds < 60) return fmt::format("{:.{}f} s", seconds, seconds < 10 ? 2 : 0);
  if (seconds > kYear) return rounded(seconds / kYear) + " years";
  const long whole = std::lround(seconds);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  if (whole < 86400) return fmt::format("{} h {} min", whole / 3600, whole / 60 % 60);
  return fmt::format("{} d {} h", whole / 86400, whole / 3600 % 24);
}

}  // namespace rankwise::detail
