#include <algorithm>
#include <cmath>

#include "drivers/cli/command.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::int64_t kMostOnSheet = 2000;
constexpr std::int64_t kMostNumbersDrawn = 1'000'000;
constexpr double kSpacing = 24;

Interval ranks_to_draw(const std::vector<std::string>& words, const Family& family) {
  if (words.size() != 1)
    refuse("draw takes one rank, or a range A..B, after the family's parameters");
  const std::string_view text = words.front();
  const std::size_t mark = text.find("..");
  const Interval ranks{
      parse_natural(text.substr(0, mark), "a rank"),
      parse_natural(mark == std::string::npos ? text : text.substr(mark + 2), "a rank") + 1};
  if (ranks.empty()) refuse("in the range A..B, A must not be above B");
  if (const BigInt count = family.count(); ranks.to > count) {
    refuse("{} is out of range; ranks count from 0, and must be below {} in {}", quote(text),
           quote(count.get_str()), family.title());
  }
  if (ranks.size() > kMostOnSheet || ranks.size() * family.length.most > kMostNumbersDrawn) {
    refuse("a sheet is limited to {} objects and {} of their numbers; draw fewer", kMostOnSheet,
           kMostNumbersDrawn);
  }
  return ranks;
}

// Where a figure rests in its cell: 0 hangs it from the top, and 1 stands it on the bottom.
double gravity_of(const Figure& figure) {
  if (const auto* tree = std::get_if<TreeFigure>(&figure)) return tree->rooted ? 0 : 0.5;
  return std::holds_alternative<CellsFigure>(figure) ? 0 : 1;
}

// A grid of equal cells, half again as wide as high, each with its rank below.
Drawing sheet_of(const std::vector<Drawing>& drawings, const BigInt& first_rank, double gravity) {
  const auto count = static_cast<double>(drawings.size());
  Point cell{Drawing::width_of(BigInt(first_rank + drawings.size()).get_str()), 0};
  for (const Drawing& drawing : drawings) {
    cell = {std::max(cell.x, drawing.size().x), std::max(cell.y, drawing.size().y)};
  }
  const Point pitch{cell.x + kSpacing, cell.y + 2 * kSpacing};
  const auto columns =
      static_cast<std::size_t>(std::ceil(std::sqrt(1.5 * count * pitch.y / pitch.x)));
  Drawing sheet;
  for (std::size_t i = 0; i < drawings.size(); ++i) {
    const std::size_t row = i / columns;
    const Point middle{static_cast<double>(i % columns) * pitch.x,
                       static_cast<double>(row) * pitch.y};
    const Point size = drawings[i].size();
    sheet.place(drawings[i],
                {middle.x - size.x / 2, middle.y - size.y - (1 - gravity) * (cell.y - size.y)});
    sheet.text({middle.x, middle.y + Drawing::kFontSize + 2}, BigInt(first_rank + i).get_str());
  }
  return sheet;
}

ExitStatus do_draw(const Request& request) {
  std::vector<std::string> words;
  const Family family = request.family(&words);
  const Order& order = request.ranked_order(family);
  const Interval ranks = ranks_to_draw(words, family);

  std::vector<Drawing> drawings;
  double gravity = 0;
  const auto cursor = order.steps.cursor(ranks.from);
  while (drawings.size() < ranks.size()) {
    const Figure figure = family.figure(cursor->next().value());
    gravity = gravity_of(figure);
    drawings.push_back(draw_figure(figure));
  }
  write_picture(drawings.size() == 1 ? drawings.front() : sheet_of(drawings, ranks.from, gravity),
                request.has("svg") ? request.text("svg") : "-");
  return ExitStatus::finished;
}

}  // namespace

Command draw_command() {
  return {.name = "draw",
          .operands = "FAMILY PARAMETER... RANK",
          .summary = "Print an object as SVG, or a sheet of the ranks A..B.",
          .option_names = "order svg",
          .examples = {"dyck 4 0..13 --svg paths.svg", "set-partitions 12 1000000"},
          .run = do_draw};
}

}  // namespace rankwise::detail
