#pragma once

// Any number of graphs. nauty's formats are read as their lines come, and other files whole.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "drivers/input/graphs/graph_file.hpp"
#include "engine/stream/lines.hpp"

namespace rankwise::detail {

// Decodes one graph, on any thread.
using PendingGraph = std::function<GraphReading()>;
// Gives the next graph, or an empty function if none came soon. Nothing at the end.
using GraphReader = std::function<std::optional<PendingGraph>()>;

// The path's ending may tell the format. `tell` hears what that is, before the first graph.
GraphReader read_graphs(LineInput input, const std::string& path, const GraphOptions& options,
                        std::function<void(std::string)> tell);

// Graphs that can be read from any of them on, by many threads. Making it reads the whole input.
class GraphIndex {
 public:
  GraphIndex(const LineInput& input, const std::string& path, GraphOptions options);

  std::uint64_t size() const { return size_; }
  const std::string& hash() const { return lines_.hash(); }
  const std::string& summary() const { return summary_; }
  // They count from 0. The reader must not outlive this.
  GraphReader read_from(std::uint64_t first) const;

 private:
  static constexpr std::uint64_t kGraphsBetweenMarks = 1024;

  LineFile lines_;
  GraphOptions options_;
  std::string summary_;
  std::uint64_t size_ = 0;
  std::vector<std::uint64_t> marks_;  // the lines of every so many graphs in nauty's formats
  std::vector<GraphReading> others_;  // all graphs in any other
};

}  // namespace rankwise::detail
