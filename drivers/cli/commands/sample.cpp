#include <random>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/plugin/plugin.hpp"
#include "engine/run/listing.hpp"
#include "kernels/model/sampling.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_sample(const Request& request) {
  Family family = request.family();
  add_plugins(family, request.texts("plugin"));
  request.order(family);
  const std::uint64_t seed = request.number("seed", std::random_device()());
  write_listing(family, sample_order(family, seed),
                {.window = request.window(request.number("count", 1)).part,
                 .form = request.text("as"),
                 .with = request.expressions("with"),
                 .threads = request.threads()},
                write_out);
  if (!request.has("seed")) note(fmt::format("--seed {} gives these again", seed));
  return ExitStatus::finished;
}

}  // namespace

Command sample_command() {
  return {.name = "sample",
          .operands = "FAMILY PARAMETER...",
          .summary = "Print exactly uniform random objects.",
          .option_names = "count seed as with plugin part order",
          .examples = {"permutations 10 --count 3 --seed 1 --with cycles", "dyck 1000 --as levels"},
          .run = do_sample};
}

}  // namespace rankwise::detail
