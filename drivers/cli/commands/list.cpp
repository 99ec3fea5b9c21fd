#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/plugin/plugin.hpp"
#include "engine/run/listing.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_list(const Request& request) {
  Family family = request.family();
  add_plugins(family, request.texts("plugin"));
  const Order& order = request.serial_order(request.order(family));
  write_listing(family, order,
                {.window = request.window(family, order).part,
                 .form = request.text("as"),
                 .where = request.text("where"),
                 .with = request.expressions("with"),
                 .ranks = request.has("ranks"),
                 .limit = request.number("limit", UINT64_MAX),
                 .threads = request.threads()},
                [](std::string_view lines) {
                  write_out(lines);
                  flush_out();
                });
  return ExitStatus::finished;
}

}  // namespace

Command list_command() {
  return {.name = "list",
          .operands = "FAMILY PARAMETER...",
          .summary = "Print the objects in order, one a line.",
          .option_names = "limit as ranks with where plugin order from to part",
          .examples = {"dyck 4 --ranks --with area,height",
                       "permutations 30 --from 1000000000000 --limit 5",
                       "set-partitions 6 --blocks 3 --where 'singletons == 0' --as blocks"},
          .run = do_list};
}

}  // namespace rankwise::detail
