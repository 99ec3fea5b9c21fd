#include "drivers/cli/pictures/drawing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

namespace rankwise::detail {
namespace {

constexpr double kMargin = 12;
constexpr std::string_view kReplacement = "\uFFFD";

// XML 1.0 forbids most control characters, U+FFFE and U+FFFF. The JSON library replaces the rest
// for us: broken UTF-8, surrogates, and numbers past U+10FFFF.
std::string escaped(std::string_view text) {
  using nlohmann::json;
  std::string safe;
  const std::string valid =
      json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::replace));
  for (const char letter : valid) {
    if (letter == '&' || letter == '<' || letter == '>') {
      safe += letter == '&' ? "&amp;" : letter == '<' ? "&lt;" : "&gt;";
    } else {
      safe += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
    if (safe.ends_with("\uFFFE") || safe.ends_with("\uFFFF"))
      safe.replace(safe.size() - kReplacement.size(), kReplacement.size(), kReplacement);
  }
  return safe;
}

}  // namespace

void Drawing::include(Point centre, Point reach) {
  least_ = {std::min(least_.x, centre.x - reach.x), std::min(least_.y, centre.y - reach.y)};
  most_ = {std::max(most_.x, centre.x + reach.x), std::max(most_.y, centre.y + reach.y)};
}

void Drawing::line(std::span<const Point> points, std::string_view colour, double width) {
  shapes_ += "<polyline points=\"";
  for (const Point point : points) {
    shapes_ += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
    include(point);
  }
  shapes_ += fmt::format("\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\"/>\n", colour, width);
}

void Drawing::line(Point from, Point to, std::string_view colour, double width) {
  line(std::array{from, to}, colour, width);
}

void Drawing::arch(Point from, Point to, double height) {
  shapes_ += fmt::format(
      "<path d=\"M{:.1f},{:.1f} A{:.1f},{:.1f} 0 0 1 {:.1f},{:.1f}\" fill=\"none\" stroke=\"{}\" "
      "stroke-width=\"1.5\"/>\n",
      from.x, from.y, (to.x - from.x) / 2, height, to.x, to.y, ink::kAccent);
  include({from.x, from.y - height});
  include(to);
}

void Drawing::circle(Point centre, double radius, std::string_view fill) {
  shapes_ +=
      fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" fill=\"{}\" stroke=\"{}\"/>\n",
                  centre.x, centre.y, radius, fill, ink::kAccent);
  include(centre, {radius, radius});
}

void Drawing::box(Point corner, Point size, std::string_view fill, std::string_view edge,
                  std::string_view tip) {
  shapes_ += fmt::format(
      "<rect x=\"{:.2f}\" y=\"{:.2f}\" width=\"{:.2f}\" height=\"{:.2f}\" fill=\"{}\" "
      "stroke=\"{}\" "
      "shape-rendering=\"crispEdges\"{}\n",
      corner.x, corner.y, size.x, size.y, fill, edge,
      tip.empty() ? "/>" : "><title>" + escaped(tip) + "</title></rect>");
  include(corner);
  include({corner.x + size.x, corner.y + size.y});
}

// The viewer chooses the font, so these suit a wide one. A letter beyond ASCII counts by its bytes.
double Drawing::width_of(std::string_view words) {
  constexpr std::string_view kWidest = "mwMW@%";
  double ems = 0;
  for (const char letter : words) {
    const bool is_capital = letter >= 'A' && letter <= 'Z';
    ems += kWidest.find(letter) != kWidest.npos ? 1 : is_capital ? 0.78 : 0.62;
  }
  return ems * kFontSize;
}

void Drawing::text(Point at, std::string_view words, Anchor anchor) {
  constexpr std::array kAnchors = {"start", "middle", "end"};
  const auto side = static_cast<int>(anchor);
  shapes_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", at.x,
                         at.y + 0.35 * kFontSize, kAnchors.at(side), escaped(words));
  const double half = width_of(words) / 2;
  include({at.x + (1 - side) * half, at.y}, {half, kFontSize / 2});
}

void Drawing::place(const Drawing& other, Point corner) {
  if (other.shapes_.empty()) return;
  shapes_ += fmt::format("<g transform=\"translate({:.1f} {:.1f})\">\n{}</g>\n",
                         corner.x - other.least_.x, corner.y - other.least_.y, other.shapes_);
  include(corner);
  include({corner.x + other.size().x, corner.y + other.size().y});
}

Point Drawing::size() const {
  return shapes_.empty() ? Point{} : Point{most_.x - least_.x, most_.y - least_.y};
}

std::string Drawing::document() const {
  Drawing page;
  page.place(*this, {kMargin, kMargin});
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\" "
      "font-family=\"sans-serif\" font-size=\"{2}\" fill=\"{3}\" stroke-linejoin=\"round\" "
      "stroke-linecap=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"{4}\"/>\n{5}</svg>\n",
      std::ceil(size().x + 2 * kMargin), std::ceil(size().y + 2 * kMargin), kFontSize, ink::kDark,
      ink::kPaper, page.shapes_);
}

}  // namespace rankwise::detail
