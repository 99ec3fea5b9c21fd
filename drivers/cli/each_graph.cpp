#include <algorithm>
#include <memory>

#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/series.hpp"
#include "drivers/input/graphs/graph_stream.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// The request's family, for any graph.
class GraphFamilies {
 public:
  explicit GraphFamilies(const Request& request)
      : type_(request.family_type()),
        words_(request.words.begin() + 1, request.words.end()),
        flags_(request.family_flags) {
    if (type_.parameters.empty() || type_.parameters.front().name != "graph")
      refuse("{} has no graph, so it takes no --each", type_.name);
    // This refuses a bad argument before any waiting for the graphs.
    Arguments::parse(type_.parameters, words_, flags_,
                     [&](const Parameter& parameter, const std::string& typed) {
                       if (parameter.name == "graph") return Input{};
                       return others_[parameter.name] = request.input(parameter, typed);
                     });
  }

  Family of(const GraphReading& reading) const {
    const auto input = [&](const Parameter& parameter, const std::string& typed) {
      return parameter.name == "graph" ? Input{typed, reading.graph.text(), true}
                                       : others_.at(parameter.name);
    };
    return with_weights_fault(type_.at(Arguments::parse(type_.parameters, words_, flags_, input)),
                              reading.weights_fault);
  }

 private:
  const FamilyType& type_;
  std::vector<std::string> words_;
  Arguments::Flags flags_;
  std::map<std::string, Input> others_;
};

Series::Reader members_of(GraphReader graphs, std::uint64_t first,
                          const std::shared_ptr<const GraphFamilies>& families) {
  return [graphs = std::move(graphs), number = first,
          families]() mutable -> std::optional<Series::Member> {
    std::optional<PendingGraph> graph = graphs();
    if (!graph) return std::nullopt;
    if (!*graph) return Series::Member{};
    return Series::Member{.label = std::to_string(++number),
                          .make_family = [&of_graphs = *families, read = std::move(*graph)] {
                            return of_graphs.of(read());
                          }};
  };
}

// A graph's name is a file of one graph.
LineInput open_graphs(const Request& request) {
  const std::string& typed = request.words[1];
  if (!is_typed_graph(typed)) return open_on_every_rank(request, typed);
  return {.name = quote(typed),
          .read = [left = read_graph(typed).graph.text()](std::string& text) mutable {
            text = std::exchange(left, {});
            return !text.empty();
          }};
}

}  // namespace

Series each_graph(const Request& request) {
  const auto families = std::make_shared<const GraphFamilies>(request);
  // The stream's threads cannot write notes.
  const auto summary = std::make_shared<std::string>();
  const auto stream = [&request, families, summary] {
    const auto tell = [summary](std::string line) { *summary = std::move(line); };
    return members_of(
        read_graphs(open_graphs(request), request.words[1], request.graph_options(), tell), 0,
        families);
  };
  const auto index = [&request, families] {
    const GraphOptions options = request.graph_options();
    const auto graphs =
        std::make_shared<const GraphIndex>(open_graphs(request), request.words[1], options);
    if (request.context.cluster.rank() == 0) note(graphs->summary());
    return Series::Index{.size = graphs->size(),
                         .identity = fmt::format("{} {} {}", graphs->hash(), options.format,
                                                 static_cast<int>(options.direction)),
                         .read_from = [graphs, families](std::uint64_t first) {
                           return members_of(graphs->read_from(first), first, families);
                         }};
  };
  return {.column = "graph", .stream = stream, .index = index, .summary = summary};
}

}  // namespace rankwise::detail
