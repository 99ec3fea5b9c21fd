#include <rankwise/graphs.hpp>

#include "drivers/input/graphs/graph_file.hpp"
#include "kernels/base/public_error.hpp"
#include "kernels/calc/public_graph.hpp"

namespace rankwise::calc {

Graph read_graph(const std::string& name_or_path, const std::string& format,
                 std::optional<bool> directed) {
  return detail::with_public_errors([&] {
    using Direction = detail::GraphOptions::Direction;
    detail::GraphOptions options{format};
    if (directed) options.direction = *directed ? Direction::directed : Direction::undirected;
    detail::GraphReading reading = detail::read_graph(name_or_path, options);
    if (!reading.weights_fault.empty()) throw Error(reading.weights_fault);
    return detail::graphs::to_public(std::move(reading.graph));
  });
}

}  // namespace rankwise::calc
