#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/size_range.hpp"
#include "drivers/input/graphs/graph_file.hpp"

namespace rankwise::detail {
namespace {

std::string count_of(const Request& request) {
  const Family family = request.family();
  request.order(family);
  return family.count().get_str();
}

// The word that is the family's graph, if that is a file.
const std::string* find_graph_file(const Request& request) {
  const std::vector<Parameter>& parameters = request.family_type().parameters;
  const bool has_graph = !parameters.empty() && parameters.front().name == "graph";
  return has_graph && request.words.size() > 1 && !is_typed_graph(request.words[1])
             ? &request.words[1]
             : nullptr;
}

void count_each_graph(const Request& request, const std::string& path) {
  const auto use = [&](const std::string& content) {
    request.inputs["graph"] = {path, content, true};
  };
  // A bad argument is refused before any waiting for the file.
  use("graph 1");
  request.order(request.family());
  const GraphFile file = GraphFile::open(path, request.graph_options());
  for (std::size_t index = 0; index < file.size(); ++index) {
    const GraphReading reading = file.take(index);
    if (!reading.summary.empty()) note(reading.summary);
    use(reading.graph.text());
    try {
      print("{}\n", count_of(request));
    } catch (const Error& error) {
      if (file.size() == 1) throw;
      throw Error(error.status(), fmt::format("graph {}: {}", index + 1, error.what()));
    }
  }
  if (file.size() != 1) note(file.summary());
}

void count_range(const Request& request, const SizeRange& range) {
  // Refuses a bad end before the first line.
  range.choose(range.last());
  request.family();
  for (BigInt size = range.first(); size <= range.last(); ++size) {
    range.choose(size);
    print("{} {}\n", size.get_str(), count_of(request));
    flush_out();
  }
}

ExitStatus do_count(const Request& typed) {
  Request request = typed;
  if (const std::optional<SizeRange> range = SizeRange::find(request)) {
    count_range(request, *range);
  } else if (const std::string* const path = find_graph_file(request)) {
    count_each_graph(request, *path);
  } else {
    print("{}\n", count_of(request));
  }
  return ExitStatus::finished;
}

}  // namespace

Command count_command() {
  return {.name = "count",
          .operands = "FAMILY PARAMETER...",
          .summary = "Print the exact number of objects; a parameter A..B gives an OEIS b-file.",
          .option_names = "order",
          .examples = {"dyck 50", "dyck 0..20", "set-partitions 26 --blocks 10"},
          .run = do_count};
}

}  // namespace rankwise::detail
