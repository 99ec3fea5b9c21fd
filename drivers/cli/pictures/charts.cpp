#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include "drivers/cli/pictures/pictures.hpp"
#include "engine/value_text.hpp"
#include "kernels/base/bounds.hpp"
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

// A key column as numbers. Arrays are numbered in ascending order.
struct KeyColumn {
  std::string name;
  std::vector<std::int64_t> values = {};  // for each row
  std::vector<std::string> arrays = {};
};

KeyColumn key_column(const TextTable& table, std::size_t index) {
  KeyColumn column{.name = std::string(table.cells(table.header)[index])};
  std::vector<Integers> cells;
  cells.reserve(table.rows.size());
  for (const std::string& row : table.rows) cells.push_back(read_cell(table.cells(row)[index]));
  if (table.kinds[index] != TextTable::kArray) {
    for (const Integers& cell : cells) column.values.push_back(cell.front());
    return column;
  }
  std::map<Integers, std::int64_t> places;
  for (const Integers& cell : cells) places.emplace(cell, 0);
  for (auto& [array, place] : places) {
    place = std::ssize(column.arrays);
    column.arrays.push_back(cell_text(array));
  }
  for (const Integers& cell : cells) column.values.push_back(places.at(cell));
  return column;
}

BigInt count_in(const TextTable& table, std::size_t row) {
  return parse_natural(table.cells(table.rows[row])[table.key_columns()], "a count");
}

std::string count_label(const BigInt& count) {
  if (count.fits_ulong_p()) return rounded(count.get_d());
  const std::string digits = count.get_str();
  return fmt::format("{}.{}e{}", digits[0], digits[1], digits.size() - 1);
}

// One column's values, gathered into at most so many cells of equal width.
class Axis {
 public:
  Axis(KeyColumn column, std::uint64_t most_cells, double length)
      : column_(std::move(column)),
        bounds_{std::ranges::min(column_.values), std::ranges::max(column_.values)},
        length_(length),
        width_(bounds_.spread() / most_cells + 1) {}

  std::uint64_t cell_of_row(std::size_t row) const { return cell_of(column_.values[row]); }
  std::uint64_t cell_of(std::int64_t value) const {
    return Bounds{bounds_.least, value}.spread() / width_;
  }
  double cell_length() const { return length_ / static_cast<double>(cell_of(bounds_.most) + 1); }
  double start_of(std::uint64_t cell) const { return static_cast<double>(cell) * cell_length(); }

  std::string range_of(std::uint64_t cell) const {
    const BigInt first = bounds_.least + BigInt(cell) * width_;
    return label_of(first) + (width_ == 1 ? "" : " to " + label_of(first + width_ - 1));
  }
  std::string title() const {
    return width_ == 1 ? column_.name : fmt::format("{}, in groups of {}", column_.name, width_);
  }

  // Round values, and how far along each stands. Labels of arrays that stand one above another need
  // only their height.
  std::vector<std::pair<std::string, double>> ticks(bool is_upright) const {
    double label = std::max(Drawing::width_of(std::to_string(bounds_.least)),
                            Drawing::width_of(std::to_string(bounds_.most)));
    for (const std::string& array : column_.arrays)
      label = is_upright ? 0 : std::max(label, Drawing::width_of(array));
    const auto most = static_cast<std::uint64_t>(column_.arrays.empty()
                                                     ? std::max(4.0, length_ / (label + 2 * kGap))
                                                     : std::max(1.0, length_ / (label + kGap)));
    const std::uint64_t step = round_step(bounds_.spread() / most + 1);
    std::vector<std::pair<std::string, double>> all;
    BigInt value = BigInt(bounds_.least) / step * step;
    for (value += value < bounds_.least ? step : 0; value <= bounds_.most; value += step) {
      const double cells =
          (BigInt(value - bounds_.least).get_d() + 0.5) / static_cast<double>(width_);
      all.emplace_back(label_of(value), cells * cell_length());
    }
    return all;
  }

 private:
  std::string label_of(const BigInt& value) const {
    if (column_.arrays.empty()) return value.get_str();
    return column_.arrays[std::min(value.get_ui(), column_.arrays.size() - 1)];
  }

  KeyColumn column_;
  Bounds bounds_;
  double length_;
  std::uint64_t width_;
};

// The plot stands on y = 0, and rises to -kPlot.y.
void label_axes(Drawing& chart, const Axis& across, const std::string& up_title) {
  chart.line({0, 0}, {kPlot.x, 0}, ink::kDark);
  for (const auto& [label, x] : across.ticks(false)) {
    chart.line({x, 0}, {x, 4}, ink::kDark);
    chart.text({x, kGap}, label);
  }
  chart.text({kPlot.x / 2, 2.2 * kGap}, across.title());
  chart.text({0, -kPlot.y - kGap}, up_title, Anchor::start);
}

template <class Cells>
BigInt highest_count(const Cells& cells) {
  return std::ranges::max_element(cells, {}, &Cells::value_type::second)->second;
}

std::string count_name(const TextTable& table) {
  return std::string(table.cells(table.header)[table.key_columns()]);
}

Drawing bar_chart(const TextTable& table) {
  const Axis axis(key_column(table, 0), 600, kPlot.x);
  std::map<std::uint64_t, BigInt> bars;
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    bars[axis.cell_of_row(row)] += count_in(table, row);
  const BigInt highest = std::max<BigInt>(highest_count(bars), 1);
  const auto height_of = [&](const BigInt& count) {
    return kPlot.y * mpq_class(count, highest).get_d();
  };
  Drawing chart;
  const BigInt step = round_step<BigInt>(highest / 6 + 1);
  for (BigInt count = 0; count <= highest; count += step) {
    chart.line({0, -height_of(count)}, {kPlot.x, -height_of(count)}, ink::kFaint);
    chart.text({-8, -height_of(count)}, count_label(count), Anchor::end);
  }
  const double inset = axis.cell_length() > 6 ? axis.cell_length() / 10 : 0;
  for (const auto& [cell, count] : bars) {
    // A count too small to see must still differ from none.
    const double height = count == 0 ? 0 : std::max(1.5, height_of(count));
    chart.box({axis.start_of(cell) + inset, -height}, {axis.cell_length() - 2 * inset, height},
              ink::kAccent, "none", fmt::format("{}: {}", axis.range_of(cell), count.get_str()));
  }
  label_axes(chart, axis, count_name(table));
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

void add_legend(Drawing& chart, double decades, const std::string& title) {
  constexpr int kBands = 50;
  constexpr double kLeft = kPlot.x + kGap;
  for (int band = 0; band < kBands; ++band) {
    chart.box({kLeft, -kPlot.y * (band + 1) / kBands}, {kGap, kPlot.y / kBands},
              shade((band + 0.5) / kBands));
  }
  const int step = decades > 12 ? 3 * static_cast<int>(std::ceil(decades / 36)) : 1;
  for (int power = 0; power <= decades; power += step) {
    chart.text({kLeft + kGap + 6, -kPlot.y * power / decades},
               count_label(BigInt('1' + std::string(power, '0'))), Anchor::start);
  }
  chart.text({kLeft, -kPlot.y - kGap}, title, Anchor::start);
}

double decades_of(const BigInt& count) {
  if (count.fits_ulong_p()) return std::log10(static_cast<double>(count.get_ui()));
  long bits = 0;
  const double fraction = mpz_get_d_2exp(&bits, count.get_mpz_t());
  return std::log10(fraction) + static_cast<double>(bits) * std::log10(2.0);
}

// The colour is logarithmic, since counts span many decades.
Drawing heat_map(const TextTable& table) {
  const Axis across(key_column(table, 0), 200, kPlot.x);
  const Axis up(key_column(table, 1), 150, kPlot.y);
  std::map<std::pair<std::uint64_t, std::uint64_t>, BigInt> cells;
  for (std::size_t row = 0; row < table.rows.size(); ++row)
    cells[{across.cell_of_row(row), up.cell_of_row(row)}] += count_in(table, row);
  const double decades = std::max(1.0, decades_of(highest_count(cells)));
  Drawing chart;
  for (const auto& [cell, count] : cells) {
    const auto [x, y] = cell;
    chart.box({across.start_of(x), -up.start_of(y + 1)}, {across.cell_length(), up.cell_length()},
              shade(decades_of(count) / decades), "none",
              fmt::format("{}, {}: {}", across.range_of(x), up.range_of(y), count.get_str()));
  }
  chart.line({0, 0}, {0, -kPlot.y}, ink::kDark);
  for (const auto& [label, y] : up.ticks(true)) {
    chart.line({-4, -y}, {0, -y}, ink::kDark);
    chart.text({-8, -y}, label, Anchor::end);
  }
  label_axes(chart, across, up.title());
  add_legend(chart, decades, count_name(table));
  return chart;
}

std::string keys_text(const TextTable& table) {
  std::vector<std::string_view> names = table.cells(table.header);
  names.resize(table.key_columns());
  return fmt::to_string(fmt::join(names, ","));
}

}  // namespace

std::string chart_heading(const Result& result) {
  std::string text = result.job.title();
  if (result.job.sampling) text += ", " + counted(result.tally.visited, "sample");
  if (result.window.size() != result.total) text += ", ranks " + result.window.text();
  if (!result.job.where.empty()) text += ", where " + result.job.where;
  return text;
}

void require_drawable(const TextTable& table, const std::string& label) {
  if (table.key_columns() == 0) refuse("there is no table to plot; run stats or count with --by");
  if (table.key_columns() <= 2) return;
  refuse("a plot shows one or two columns{}, and {} has {}; split it into several --by",
         label.empty() ? "" : ", of which " + label + " is one", quote(keys_text(table)),
         table.key_columns());
}

Drawing draw_charts(const std::vector<TextTable>& tables, const std::string& heading) {
  if (tables.front().key_columns() == 0)
    refuse("this result has no table to plot; run stats with --by");
  Drawing page;
  page.text({0, Drawing::kFontSize / 2}, heading, Anchor::start);
  for (const TextTable& table : tables) {
    Drawing chart;
    if (table.rows.empty() || table.key_columns() > 2) {
      chart.text({}, keys_text(table) + (table.rows.empty()
                                             ? ": no objects"
                                             : ": more than two columns cannot be plotted"));
    } else {
      chart = table.key_columns() == 1 ? bar_chart(table) : heat_map(table);
    }
    page.place(chart, {0, page.size().y + kGap});
  }
  return page;
}

Drawing draw_charts(const Result& result) {
  return draw_charts(text_tables(result),
                     (result.complete() ? "" : "UNFINISHED: ") + chart_heading(result));
}

}  // namespace rankwise::detail
