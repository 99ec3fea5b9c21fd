#pragma once

// Numbers for people to read. Data for programs is never written with these.

#include <string>
#include <string_view>

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// In seconds.
constexpr double kMinute = 60;
constexpr double kHour = 60 * kMinute;
constexpr double kDay = 24 * kHour;

// "1,234,567"; past 30 digits, "about 1.2e45".
std::string grouped(const BigInt& number);
// "1 thread", "2 threads"
std::string counted(const BigInt& number, std::string_view thing);
// "4.21 billion"
std::string rounded(double number);
// "0.35 s", "12 min 5 s", "3 d 4 h"
std::string duration_text(double seconds);

}  // namespace rankwise::detail
