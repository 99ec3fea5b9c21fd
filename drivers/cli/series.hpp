#pragma once

// One job on each of many families, such as those of a file's graphs, printed as one table whose
// first column tells them apart. Each thread takes whole jobs.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "drivers/cli/request.hpp"
#include "engine/result.hpp"

namespace rankwise::detail {

struct Series {
  struct Member {
    std::string label = {};
    // Runs on any thread. Empty if no member came soon, so that a run can stop.
    std::function<Family()> make_family = {};
  };
  // Nothing at the end.
  using Reader = std::function<std::optional<Member>()>;
  // What parts, checkpoints and MPI need to know first.
  struct Index {
    std::uint64_t size = 0;
    std::string identity;
    std::function<Reader(std::uint64_t first)> read_from;  // from many threads
  };

  std::string column;
  // Only one of them is called, and once.
  std::function<Reader()> stream;
  std::function<Index()> index;
  // What the stream took its input for, once it has been read.
  std::shared_ptr<const std::string> summary = {};
};

// `job` is as for description_of().
ExitStatus run_series(const Request& request, const Job& job, const Series& series);
// The series of `--each`.
Series each_graph(const Request& request);

}  // namespace rankwise::detail
