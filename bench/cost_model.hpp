#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

// How a simulated job's cost, 1 in all, is spread over its positions.
class CostModel {
 public:
  enum class Shape : std::uint8_t {
    even,
    cliff,    // 99% of it in 0.01% of the positions
    lopsided  // 99% in one of 65,536 shards, and there split 1 to 3, either way, 16 levels deep
  };

  explicit CostModel(Shape shape) {
    constexpr double kCheapShare = 0.01;
    std::vector<double> shares = {1 - kCheapShare};
    std::mt19937 random(1);
    while (shape == Shape::lopsided && shares.size() < 1 << 16) {
      std::vector<double> halves;
      for (const double share : shares) {
        const double left = random() % 2 == 0 ? 0.25 : 0.75;
        halves.insert(halves.end(), {share * left, share * (1 - left)});
      }
      shares = std::move(halves);
    }
    if (shape != Shape::even) {
      const double start = 0.375;
      const double width =
          (shape == Shape::cliff ? 1e-4 : 1.0 / 65'536) / static_cast<double>(shares.size());
      add_corner(start, kCheapShare * start);
      for (const double share : shares)
        add_corner(places_.back() / kPositions + width, costs_.back() + share);
    }
    add_corner(1, 1);
  }

  BigInt positions() const { return kPositions; }
  double of(const Interval& interval) const {
    return follow(places_, costs_, interval.to.get_d()) -
           follow(places_, costs_, interval.from.get_d());
  }
  // How far so much work gets.
  BigInt reach(const BigInt& from, double work) const {
    const double place = follow(costs_, places_, follow(places_, costs_, from.get_d()) + work);
    return std::max(from, BigInt(place));
  }

 private:
  static constexpr double kPositions = 0x1p52;

  void add_corner(double share_of_positions, double cost_before) {
    places_.push_back(share_of_positions * kPositions);
    costs_.push_back(cost_before);
  }

  // The straight lines between the corners, in either direction.
  static double follow(const std::vector<double>& xs, const std::vector<double>& ys, double x) {
    if (x >= xs.back()) return ys.back();
    const std::size_t i = std::ranges::upper_bound(xs, x) - xs.begin();
    return std::lerp(ys[i - 1], ys[i], (x - xs[i - 1]) / (xs[i] - xs[i - 1]));
  }

  std::vector<double> places_ = {0};
  std::vector<double> costs_ = {0};
};

}  // namespace rankwise::detail
