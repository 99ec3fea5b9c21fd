#pragma once

// The checks that every built-in family joins, in each of its orders, through FamilyType::trials.
// To run one family's: test_kernels --gtest_filter='*dyck*'

#include <gtest/gtest.h>

#include <functional>
#include <random>
#include <span>
#include <string>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

using Objects = std::vector<Object>;

// Consecutive objects as the cursor gives them, which every other path must match.
struct Window {
  BigInt position;
  Objects objects;
  bool reaches_end = false;  // of the family, or of the shard
};

Window walk(const Order& order, const BigInt& position, std::size_t most);
Objects listing(const Family& family, const Order& order);

class Conformance : public testing::TestWithParam<std::string> {
 protected:
  enum class Trials : std::uint8_t { small, large, all };
  using FamilyCheck = std::function<void(const Family&)>;
  using OrderCheck = std::function<void(const Family&, const Order&)>;
  using TileCheck = std::function<void(const Tile&, std::size_t offset_in_window)>;

  static const FamilyType& type();
  // These three stop at the first fatal failure.
  static void each_family(Trials trials, const FamilyCheck& check);
  static void each_order(Trials trials, const OrderCheck& check);
  // Seeks to the window and takes it in tiles, some of them cut short.
  void each_tile(TileStream& stream, const Window& window, const TileCheck& check);

  // The start, the end and seeded places, not in order. None if the family is empty.
  std::vector<Window> windows(const Family& family, const Order& order);

  std::size_t below(std::size_t limit) { return random_() % limit; }
  BigInt big_below(const BigInt& limit);

 private:
  std::mt19937_64 random_{20'060'204};
};

}  // namespace rankwise::detail
