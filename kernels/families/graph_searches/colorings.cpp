#include <limits>
#include <map>

#include "kernels/base/error.hpp"
#include "kernels/families/graph_searches/coloring_machines.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"
#include "kernels/families/graph_searches/vector_statistics.hpp"
#include "kernels/methods/frontier/chromatic.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/graphs/names.hpp"

namespace rankwise::detail::graph_searches {
namespace {

Objection coloring_objection(const SharedGraph& graph, Symbol colors, ObjectView coloring) {
  if (colors == 0 && !coloring.empty()) return "there are no colors";
  for (const auto [from, to] : graph->edges) {
    if (coloring[from] == coloring[to]) {
      return fmt::format("an edge joins the vertices {} and {}, and both have color {}", from + 1,
                         to + 1, coloring[to]);
    }
  }
  return std::nullopt;
}

struct ColorClasses {
  Symbol count = 0;
  Symbol largest = 0;
};

ColorClasses color_classes(ObjectView coloring) {
  thread_local Object sizes;  // all 0 between calls
  constexpr Symbol kMostTabled = 1 << 20;
  ColorClasses classes;
  if (coloring.empty()) return classes;
  const auto count_in = [&](Symbol size) {
    classes = {classes.count + (size == 1 ? 1 : 0), std::max(classes.largest, size)};
  };
  if (const Symbol highest = std::ranges::max(coloring); highest <= kMostTabled) {
    if (std::ssize(sizes) <= highest) sizes.resize(highest + 1);
    for (const Symbol color : coloring) count_in(++sizes[color]);
    for (const Symbol color : coloring) sizes[color] = 0;
  } else {
    std::map<Symbol, Symbol> sparse_sizes;
    for (const Symbol color : coloring) count_in(++sparse_sizes[color]);
  }
  return classes;
}

// The color classes of the first vertices. Each later vertex adds at most one to either statistic.
class ClassBounds {
 public:
  ClassBounds(ClassStatistic statistic, Symbol n, Symbol colors)
      : statistic_(statistic), n_(n), colors_(std::max(colors, 1)) {}

  Bounds operator()(const Prefix& prefix) {
    const std::size_t depth = prefix.path.size();
    if (depth > 0) {
      for (; colored_.size() >= depth; colored_.pop_back()) --sizes_[colored_.back().color];
      const Symbol color = prefix.path.back();
      if (std::ssize(sizes_) <= color) sizes_.resize(color + 1);
      const Symbol size = ++sizes_[color];
      const ColorClasses before = depth > 1 ? colored_.back().classes : ColorClasses();
      colored_.push_back(
          {color, {before.count + (size == 1 ? 1 : 0), std::max(before.largest, size)}});
    }
    const ColorClasses classes = depth > 0 ? colored_.back().classes : ColorClasses();
    const std::int64_t left = n_ - std::ssize(prefix.path);
    if (statistic_ == ClassStatistic::count) {
      return {classes.count, std::min(classes.count + left, colors_)};
    }
    return {std::max<std::int64_t>(classes.largest, (n_ + colors_ - 1) / colors_),
            classes.largest + left};
  }

 private:
  struct Colored {
    Symbol color;
    ColorClasses classes;  // up to this vertex
  };

  ClassStatistic statistic_;
  std::int64_t n_;
  std::int64_t colors_;
  std::vector<Colored> colored_;
  Object sizes_;  // by color
};

std::vector<Statistic> coloring_statistics(Symbol n, Symbol colors) {
  const Symbol least = std::min(n, 1);
  const auto kernel = search_kernels().color_classes;
  constexpr int kCost = 4;
  return {{.name = "colors_used",
           .definition = "The number of different colors.",
           .bounds = {least, std::clamp(colors, least, n)},
           .of_object = [](ObjectView x) { return color_classes(x).count; },
           .of_tile = std::bind_front(kernel, ClassStatistic::count, colors),
           .largest_working_value = n,
           .cost = kCost,
           .on_prefixes = each_thread(ClassBounds(ClassStatistic::count, n, colors))},
          {.name = "largest_class",
           .definition = "The most vertices of one color.",
           .bounds = {least, n},
           .of_object = [](ObjectView x) { return color_classes(x).largest; },
           .of_tile = std::bind_front(kernel, ClassStatistic::largest, colors),
           .largest_working_value = n,
           .cost = kCost,
           .on_prefixes = each_thread(ClassBounds(ClassStatistic::largest, n, colors))}};
}

Form named_colors_form(const SharedGraph& graph) {
  const Lazy<graphs::Names> names([graph] { return graphs::Names(*graph); });
  return {.name = "names",
          .definition = "Each vertex's name, `=` and its color.",
          .write = [names](ObjectView coloring, std::string& text) {
            const graphs::Names& name = *names;
            for (Symbol v = 0; v < std::ssize(coloring); ++v) {
              text.append(v == 0 ? "" : " ").append(name[v]).append("=") +=
                  std::to_string(coloring[v]);
            }
          }};
}

Family make_colorings(const Arguments& arguments) {
  const auto graph = std::make_shared<const Graph>(graphs::graph_of(arguments));
  const auto colors = static_cast<Symbol>(arguments.integer("k"));
  const Symbol n = graph->vertices;
  backtrack::Searched search = coloring_search(graph, colors);
  const auto quick_count = [=] { return graphs::count_colorings(*graph, colors); };
  Family family{.count = count_or_search(quick_count, search),
                .quick_count = quick_count,
                .objection = std::bind_front(coloring_objection, graph, colors),
                .length = {n, n},
                .numbers = {1, std::max(colors, 1)},
                .coding = {.length = static_cast<std::size_t>(n), .largest = std::max(colors, 1)},
                .orders = {std::move(search.order)},
                .forms = {numbers_form("colors", "Each vertex's color, from 1 to K.", colors),
                          named_colors_form(graph)},
                .statistics = coloring_statistics(n, colors)};
  add_coloring_machines(family, *graph, colors);
  return family;
}

}  // namespace

FamilyType colorings_family() {
  return {
      .name = "colorings",
      .definition =
          "Ways to give each vertex one of K colors, so that the ends of every edge differ. Not "
          "every color need be used, and directions and repeated edges do not matter. A graph with "
          "a loop has none. One with no vertices has the empty coloring, even if K is 0.",
      .parameters = {graphs::graph_parameter(),
                     {.name = "k",
                      .definition = "the number of colors",
                      .bounds = {0, std::numeric_limits<Symbol>::max() - 1}}},
      .make = make_colorings,
      .trials = {.example = "cycle:4 3",
                 .small = {"'graph 0' 0", "'graph 0' 2", "'graph 1' 0", "'graph 1' 1",
                           "'graph 3' 1", "path:2 1", "'graph 2 1-2 2-2' 3",
                           "'digraph 5 1-2 2-1 4-2 1-4 1-4' 3", "complete:4 3", "complete:4 5",
                           "cycle:7 2", "path:70 2", "path:2 65", "petersen 3", "wheel:6 4"},
                 .large = {"path:3 255", "path:3 256", "cycle:64 3", "'graph 256' 2"},
                 .benchmark = "grid:4x5 4"}};
}

}  // namespace rankwise::detail::graph_searches
