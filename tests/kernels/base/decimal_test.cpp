#include "kernels/base/decimal.hpp"

#include <gtest/gtest.h>

#include <random>

namespace rankwise::detail {
namespace {

TEST(Decimals, AgreeWithTheStandardLibraryWhereverALargerNumberStands) {
  const Decimals with_breaks('/');
  std::mt19937 random(1);
  for (const Symbol odd : {0, 9, 10, 99, 100, 511, 512, 65'536, INT32_MAX, -1, INT32_MIN}) {
    for (const std::size_t size : {1, 7, 8, 9, 15, 16, 17, 30, 345}) {
      for (std::size_t at = 0; at < size; ++at) {
        Object numbers(size);
        for (Symbol& number : numbers) number = static_cast<Symbol>(random() % 10);
        numbers[at] = odd;
        std::string plain = "x";
        std::string broken = "x";
        for (const Symbol number : numbers) {
          (plain += ' ') += std::to_string(number);
          (broken += ' ') += number == 0 ? "/" : std::to_string(number);
        }
        std::string text = "x ";
        kDecimals.append(numbers, text);
        ASSERT_EQ(text, plain);
        with_breaks.append(numbers, text = "x ");
        ASSERT_EQ(text, broken);
      }
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
