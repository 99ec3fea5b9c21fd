#include "kernels/base/decimal.hpp"

#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace rankwise::detail {
namespace {

static_assert(std::endian::native == std::endian::little);

constexpr std::size_t kBlock = 8;

// Eight numbers in two vectors.
class Block {
 public:
  explicit Block(const Symbol* numbers) {
    std::memcpy(&low_, numbers, sizeof(Four));
    std::memcpy(&high_, numbers + kBlock / 2, sizeof(Four));
  }

  bool is_below(std::uint32_t limit) const {
    const auto over =
        std::bit_cast<std::array<std::uint64_t, 2>>((low_ >= limit) | (high_ >= limit));
    return (over[0] | over[1]) == 0;
  }

  // For numbers below 10. Each 16-bit lane becomes a digit and a space.
  void write_digits(char zero, char* out) const {
    const Eight digits = __builtin_shufflevector(
        std::bit_cast<Eight>(low_), std::bit_cast<Eight>(high_), 0, 2, 4, 6, 8, 10, 12, 14);
    constexpr std::int16_t kSpacedZero = ' ' << 8 | '0';
    const Eight text =
        digits + kSpacedZero + ((digits == 0) & static_cast<std::int16_t>(zero - '0'));
    std::memcpy(out, &text, sizeof(text));
  }

 private:
  using Four [[gnu::vector_size(16)]] = std::uint32_t;
  using Eight [[gnu::vector_size(16)]] = std::int16_t;

  Four low_{};
  Four high_{};
};

}  // namespace

constinit const Decimals kDecimals('0');

char* Decimals::write_singly(ObjectView numbers, char* out) const {
  for (const Symbol number : numbers) {
    if (const auto index = static_cast<std::uint32_t>(number); index < kTabled) {
      out = put_entry(std::bit_cast<std::uint64_t>(texts_[index]), out);
    } else {
      out = std::to_chars(out, out + kLongest, number).ptr;
      *out++ = ' ';
    }
  }
  return out;
}

char* Decimals::write(ObjectView numbers, char* out) const {
  const char zero = texts_[0][0];
  ObjectView left = numbers;
  for (; left.size() >= kBlock; left = left.subspan(kBlock)) {
    if (const Block block(left.data()); block.is_below(10)) {
      block.write_digits(zero, out);
      out += 2 * kBlock;
    } else {
      out = write_few<kBlock>([left](std::size_t i) { return left[i]; }, out);
    }
  }
  if (numbers.size() > kBlock && !left.empty()) {
    // This block overlaps the one before, and writes some of its digits again.
    if (const Block block(numbers.last(kBlock).data()); block.is_below(10)) {
      out += 2 * left.size();
      block.write_digits(zero, out - 2 * kBlock);
      return out;
    }
  }
  return write_singly(left, out);
}

void Decimals::append(ObjectView numbers, std::string& text) const {
  if (numbers.empty()) return;
  append_written(text, numbers.size() * kLongest,
                 [&](char* out) { return write(numbers, out) - 1; });
}

}  // namespace rankwise::detail
