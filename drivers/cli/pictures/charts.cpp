#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "drivers/cli/pictures/pictures.hpp"
#include "engine/expression/program.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using Anchor = Drawing::Anchor;
constexpr Point kPlot{600, 300};
constexpr double kGap = 16;

// The least of 1, 2, 5, 10, 20, ... that is at least `least`.
template <class Number>
Number round_step(const Number& least) {
  for (Number power = 1;; power *= 10) {
    for (const std::uint64_t digit : {1, 2, 5}) {
      if (digit * power >= least) return digit * power;
    }
  }
}

// One column's values, gathered into at most so many cells of equal width.
class Axis {
 public:
  Axis(const Histogram& table, std::size_t column, std::uint64_t most_cells, double length)
      : bounds_{table.values[column], table.values[column]}, length_(length) {
    for (std::size_t i = column; i < table.values.size(); i += table.columns) {
      bounds_ = bounds_.hull({table.values[i], table.values[i]});
    }
    width_ = bounds_.spread() / most_cells + 1;
  }

  std::uint64_t cell_of(std::int64_t value) const {
    return Bounds{bounds_.least, value}.spread() / width_;
  }
  double cell_length() const { return length_ / static_cast<double>(cell_of(bounds_.most) + 1); }
  double start_of(std::uint64_t cell) const { return static_cast<double>(cell) * cell_length(); }

  std::string range_of(std::uint64_t cell) const {
    const BigInt first = bounds_.least + BigInt(cell) * width_;
    return first.get_str() + (width_ == 1 ? "" : " to " + BigInt(first + width_ - 1).get_str());
  }
  std::string title(const std::string& name) const {
    return width_ == 1 ? name : fmt::format("{}, in groups of {}", name, width_);
  }

  // Round values, and how far along each stands.
  std::vector<std::pair<std::string, double>> ticks() const {
    const double label = std::max(Drawing::width_of(std::to_string(bounds_.least)),
                                  Drawing::width_of(std::to_string(bounds_.most)));
    const auto most = static_cast<std::uint64_t>(std::max(4.0, length_ / (label + 2 * kGap)));
    const std::uint64_t step = round_step(bounds_.spread() / most + 1);
    std::vector<std::pair<std::string, double>> all;
    BigInt value = BigInt(bounds_.least) / step * step;
    for (value += value < bounds_.least ? step : 0; value <= bounds_.most; value += step) {
      const double cells =
          (BigInt(value - bounds_.least).get_d() + 0.5) / static_cast<double>(width_);
      all.emplace_back(value.get_str(), cells * cell_length());
    }
    return all;
  }

 private:
  Bounds bounds_;
  double length_;
  std::uint64_t width_;
};

// The plot stands on y = 0, and rises to -kPlot.y.
void label_axes(Drawing& chart, const Axis& across, const std::string& across_name,
                const std::string& up_title) {
  chart.line({0, 0}, {kPlot.x, 0}, ink::kDark);
  for (const auto& [label, x] : across.ticks()) {
    chart.line({x, 0}, {x, 4}, ink::kDark);
    chart.text({x, kGap}, label);
  }
  chart.text({kPlot.x / 2, 2.2 * kGap}, across.title(across_name));
  chart.text({0, -kPlot.y - kGap}, up_title, Anchor::start);
}

template <class Cells>
BigInt highest_count(const Cells& cells) {
  return std::ranges::max_element(cells, {}, &Cells::value_type::second)->second;
}

Drawing bar_chart(const Histogram& table, const std::string& name) {
  const Axis axis(table, 0, 600, kPlot.x);
  std::map<std::uint64_t, BigInt> bars;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    bars[axis.cell_of(table.values[bin])] += table.count(bin);
  }
  const BigInt highest = highest_count(bars);
  const auto height_of = [&](const BigInt& count) {
    return kPlot.y * mpq_class(count, highest).get_d();
  };
  Drawing chart;
  const BigInt step = round_step<BigInt>(highest / 6 + 1);
  for (BigInt count = 0; count <= highest; count += step) {
    chart.line({0, -height_of(count)}, {kPlot.x, -height_of(count)}, ink::kFaint);
    chart.text({-8, -height_of(count)},
               count.fits_ulong_p() ? rounded(count.get_d()) : grouped(count), Anchor::end);
  }
  const double inset = axis.cell_length() > 6 ? axis.cell_length() / 10 : 0;
  for (const auto& [cell, count] : bars) {
    // A count too small to see must still differ from none.
    const double height = std::max(1.5, height_of(count));
    chart.box({axis.start_of(cell) + inset, -height}, {axis.cell_length() - 2 * inset, height},
              ink::kAccent, "none", fmt::format("{}: {}", axis.range_of(cell), count.get_str()));
  }
  label_axes(chart, axis, name, "count");
  return chart;
}

// From pale to dark as the share goes from 0 to 1.
std::string shade(double share) {
  constexpr std::array<std::array<double, 3>, 3> kStops{
      {{228, 240, 214}, {64, 160, 190}, {14, 34, 92}}};
  const std::size_t low = share < 0.5 ? 0 : 1;
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const double level = std::lerp(kStops[low][channel], kStops[low + 1][channel],
                                   2 * share - static_cast<double>(low));
    colour += fmt::format("{:02x}", std::lround(level));
  }
  return colour;
}

void add_legend(Drawing& chart, double decades) {
  constexpr int kBands = 50;
  constexpr double kLeft = kPlot.x + kGap;
  for (int band = 0; band < kBands; ++band) {
    chart.box({kLeft, -kPlot.y * (band + 1) / kBands}, {kGap, kPlot.y / kBands},
              shade((band + 0.5) / kBands));
  }
  for (int power = 0; power <= decades; power += decades > 12 ? 3 : 1) {
    chart.text({kLeft + kGap + 6, -kPlot.y * power / decades}, rounded(std::pow(10, power)),
               Anchor::start);
  }
  chart.text({kLeft, -kPlot.y - kGap}, "count", Anchor::start);
}

double decades_of(const BigInt& count) {
  if (count.fits_ulong_p()) return std::log10(static_cast<double>(count.get_ui()));
  long bits = 0;
  const double fraction = mpz_get_d_2exp(&bits, count.get_mpz_t());
  return std::log10(fraction) + static_cast<double>(bits) * std::log10(2.0);
}

// The colour is logarithmic, since counts span many decades.
Drawing heat_map(const Histogram& table, const std::vector<std::string>& names) {
  const Axis across(table, 0, 200, kPlot.x);
  const Axis up(table, 1, 150, kPlot.y);
  std::map<std::pair<std::uint64_t, std::uint64_t>, BigInt> cells;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    cells[{across.cell_of(table.values[2 * bin]), up.cell_of(table.values[2 * bin + 1])}] +=
        table.count(bin);
  }
  const double decades = std::max(1.0, decades_of(highest_count(cells)));
  Drawing chart;
  for (const auto& [cell, count] : cells) {
    const auto [x, y] = cell;
    chart.box({across.start_of(x), -up.start_of(y + 1)}, {across.cell_length(), up.cell_length()},
              shade(decades_of(count) / decades), "none",
              fmt::format("{}, {}: {}", across.range_of(x), up.range_of(y), count.get_str()));
  }
  chart.line({0, 0}, {0, -kPlot.y}, ink::kDark);
  for (const auto& [label, y] : up.ticks()) {
    chart.line({-4, -y}, {0, -y}, ink::kDark);
    chart.text({-8, -y}, label, Anchor::end);
  }
  label_axes(chart, across, names[0], up.title(names[1]));
  add_legend(chart, decades);
  return chart;
}

std::string heading(const Result& result) {
  std::string text = result.job.title();
  if (result.job.sampling) text += ", " + counted(result.tally.visited, "sample");
  if (result.window.size() != result.total) text += ", ranks " + result.window.text();
  if (!result.job.where.empty()) text += ", where " + result.job.where;
  return result.complete() ? text : "UNFINISHED: " + text;
}

}  // namespace

Drawing draw_charts(const Result& result) {
  if (result.job.by.empty()) refuse("this result has no table to plot; run stats with --by");
  Drawing page;
  page.text({0, Drawing::kFontSize / 2}, heading(result), Anchor::start);
  for (std::size_t i = 0; i < result.job.by.size(); ++i) {
    const Histogram& table = result.tally.histograms[i];
    const std::vector<std::string> names = split_expressions(result.job.by[i]);
    Drawing chart;
    if (table.counts.empty() || table.columns > 2) {
      chart.text({}, result.job.by[i] + (table.counts.empty()
                                             ? ": no objects"
                                             : ": more than two columns cannot be plotted"));
    } else {
      chart = table.columns == 1 ? bar_chart(table, names[0]) : heat_map(table, names);
    }
    page.place(chart, {0, page.size().y + kGap});
  }
  return page;
}

}  // namespace rankwise::detail
