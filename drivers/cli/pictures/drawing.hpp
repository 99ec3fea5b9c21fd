#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>

namespace rankwise::detail {

// In pixels, with y downward.
struct Point {
  double x = 0;
  double y = 0;
};

namespace ink {
inline constexpr std::string_view kDark = "#1f2933";
inline constexpr std::string_view kFaint = "#d5dbe1";
inline constexpr std::string_view kAccent = "#2563a8";
inline constexpr std::string_view kTint = "#cfe0f3";
inline constexpr std::string_view kPaper = "#ffffff";
}  // namespace ink

// SVG shapes that know their extent, so that drawings can be placed beside each other.
class Drawing {
 public:
  enum class Anchor : std::uint8_t { start, middle, end };
  static constexpr double kFontSize = 12;

  void line(std::span<const Point> points, std::string_view colour, double width = 1);
  void line(Point from, Point to, std::string_view colour, double width = 1);
  // Half an ellipse above two points of equal height.
  void arch(Point from, Point to, double height);
  void circle(Point centre, double radius, std::string_view fill);
  // The tip is what a viewer shows on hovering.
  void box(Point corner, Point size, std::string_view fill, std::string_view edge = "none",
           std::string_view tip = {});
  // Centred on `at` in height. Any bytes are safe.
  void text(Point at, std::string_view words, Anchor anchor = Anchor::middle);
  static double width_of(std::string_view words);

  // Puts the top left corner of another drawing here.
  void place(const Drawing& other, Point corner);
  Point size() const;
  std::string document() const;

 private:
  void include(Point centre, Point reach = {});

  std::string shapes_;
  Point least_{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
  Point most_{std::numeric_limits<double>::lowest(), std::numeric_limits<double>::lowest()};
};

}  // namespace rankwise::detail
