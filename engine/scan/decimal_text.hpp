#pragma once

// Numbers as text, four digits at a time, for loops over a tile's lanes. Each writer returns the
// end of its text, and needs a PackedList's slack after it.

#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>

#include "kernels/base/big.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

class DecimalText {
 public:
  static constexpr std::size_t kLongestValue = 20;

  DecimalText() {
    for (std::size_t group = 0; group < kGroups; ++group) {
      for (std::size_t rest = group, at = kDigits; at-- > 0; rest /= 10) {
        groups_[kDigits * group + at] = static_cast<char>('0' + rest % 10);
      }
    }
  }

  char* write_value(std::int64_t value, char* out) const {
    const auto group = static_cast<std::uint64_t>(value);
    if (group >= kGroups) return std::to_chars(out, out + kLongestValue, value).ptr;
    return write_group(group, group < 100 ? (group < 10 ? 1 : 2) : (group < 1000 ? 3 : 4), out);
  }

  // Of lane 0.
  void set_first_rank(const BigInt& rank) {
    BigInt high;
    first_group_ = mpz_fdiv_q_ui(high.get_mpz_t(), rank.get_mpz_t(), kGroups);
    if (high == high_) return;
    high_ = high;
    leads_.clear();
    leads_.push_back(high == 0 ? std::string() : high.get_str());
    leads_.push_back(BigInt(high + 1).get_str());
  }
  std::size_t longest_rank() const { return leads_.longest() + kDigits; }

  char* write_rank(Lane lane, char* out) const {
    const std::size_t sum = first_group_ + lane;
    const bool carries = sum >= kGroups;
    const std::span<const char> lead = leads_[carries ? 1 : 0];
    if (lead.empty()) return write_value(static_cast<std::int64_t>(sum), out);
    out = copy_in_blocks(lead.data(), lead.size(), out);
    return write_group(carries ? sum - kGroups : sum, kDigits, out);
  }

 private:
  static constexpr std::size_t kDigits = 4;
  static constexpr std::size_t kGroups = 10'000;
  static_assert(kTileLanes <= kGroups, "a tile's ranks may carry only once");

  char* write_group(std::size_t group, std::size_t digits, char* out) const {
    std::memcpy(out, &groups_[kDigits * (group + 1) - digits], kDigits);
    return out + digits;
  }

  std::array<char, kDigits*(kGroups + 1)> groups_{};  // 0000 to 9999, and slack
  // A rank is `high_` or its successor, whose texts are the two leads, and then one group.
  BigInt high_ = -1;
  PackedList<char> leads_;
  std::size_t first_group_ = 0;
};

}  // namespace rankwise::detail
