#include <algorithm>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/output/table_writer.hpp"
#include "engine/run/clock.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

// Some hours of one core.
constexpr std::uint64_t kMostMeasured = std::uint64_t{1} << 40;
constexpr double kTimedSeconds = 0.05;

// Calls walk(position, most), which returns the objects that it saw, for each stretch of a window.
template <class Walk>
std::uint64_t walk_window(const Order& order, const Interval& window, std::uint64_t limit,
                          Walk walk) {
  if (order.ranked()) {
    limit = at_most(window.size(), limit);
    return limit == 0 ? 0 : walk(window.from, limit);
  }
  std::uint64_t objects = 0;
  for (BigInt shard = window.from; shard < window.to && objects < limit; ++shard) {
    objects += walk(shard, limit - objects);
  }
  return objects;
}

TextTable cost_table(std::vector<std::string> rows = {}) {
  return {.header = "order\tobjects\tmems_per_object\tworst_step\tns_per_object\tstate_bytes",
          .kinds = {TextTable::kText, TextTable::kInteger, TextTable::kReal, TextTable::kInteger,
                    TextTable::kReal, TextTable::kInteger},
          .rows = std::move(rows)};
}

// time_walk() times one walk over the objects that `all` counted.
void print_row(TableWriter& writer, const std::string& name, const StepCost& all,
               const std::function<StepTime()>& time_walk) {
  // A small family is walked again and again, since the clock is coarser than one walk.
  StepTime time;
  for (const double end = now() + kTimedSeconds; time.objects == 0 || now() < end;) {
    const StepTime part = time_walk();
    if (part.objects == 0) break;
    time = {time.objects + part.objects, time.seconds + part.seconds};
  }

  const auto each = [](double total, std::uint64_t objects) {
    return objects == 0 ? 0 : total / static_cast<double>(objects);
  };
  writer.add(
      {cost_table({fmt::format("{}\t{}\t{:.3f}\t{}\t{:.2f}\t{}", name, all.objects,
                               each(static_cast<double>(all.mems), all.objects), all.worst_step,
                               each(1e9 * time.seconds, time.objects), all.state_bytes)})});
  flush_out();
}

void print_cost(TableWriter& writer, const Order& order, const Interval& window,
                std::uint64_t limit) {
  StepCost all;
  walk_window(order, window, limit, [&](const BigInt& position, std::uint64_t most) {
    const StepCost part = order.steps.count_mems(position, most);
    all = {all.objects + part.objects, all.mems + part.mems,
           std::max(all.worst_step, part.worst_step), std::max(all.state_bytes, part.state_bytes)};
    return part.objects;
  });
  print_row(writer, order.name, all, [&] {
    StepTime time;
    walk_window(order, window, limit, [&](const BigInt& position, std::uint64_t most) {
      const StepTime part = order.steps.time(position, most);
      time = {time.objects + part.objects, time.seconds + part.seconds};
      return part.objects;
    });
    return time;
  });
}

void require_measurable(const Request& request, const BigInt& objects) {
  if (objects > kMostMeasured && !request.has("limit")) {
    refuse("mems walks at most 2^40 objects, and this is {}; add --limit N, or --from and --to",
           grouped(objects));
  }
}

// Those of the plugins that --order leaves.
std::vector<UsersSuccessor> users_successors(const Request& request, const Family& family) {
  std::vector<UsersSuccessor> all = request.plugins().successors(family);
  if (request.has("order")) {
    std::erase_if(all,
                  [&](const UsersSuccessor& one) { return one.name() != request.text("order"); });
  }
  if (all.empty()) return all;
  if (request.has("from") || request.has("to") || request.has("part"))
    refuse("a plugin's successor starts at its first object; use --limit in place of a window");
  require_measurable(request, family.positions(family.order()));
  return all;
}

// A user's successor takes the place of an order of its name.
std::vector<Order> own_orders(const Request& request, const Family& family,
                              const std::vector<UsersSuccessor>& users) {
  if (users.empty())
    return request.has("order") ? std::vector{request.order(family)} : family.orders;
  std::vector<Order> orders = family.orders;
  std::erase_if(orders, [&](const Order& order) {
    return request.has("order") || !order.steps.count_mems ||
           std::ranges::count(users, order.name, &UsersSuccessor::name) != 0;
  });
  return orders;
}

ExitStatus do_mems(const Request& request) {
  const Family family = request.family();
  const std::uint64_t limit = request.number("limit", kMostMeasured, 0, kMostMeasured);
  const std::vector<UsersSuccessor> users = users_successors(request, family);
  std::vector<std::pair<Order, Interval>> rows;
  const Slice slice = request.slice();
  for (const Order& named : own_orders(request, family, users)) {
    const Order& order = slice.serial(named);
    if (!order.steps.count_mems)
      refuse("the order '{}' has no successor that counts mems", order.name);
    const Interval window = slice.window(family, order).part;
    require_measurable(request, window.size());
    rows.emplace_back(order, window);
  }
  for (const UsersSuccessor& successor : users) {
    note(successor.check(family, limit)
             ? fmt::format("{} visits each object of {} once", quote(successor.name()),
                           family.title())
             : fmt::format("the first {} objects of {} are in {}", grouped(limit),
                           quote(successor.name()), family.title()));
  }
  const Job job{.command = "mems",
                .family = family.name,
                .parameters = family.arguments.text(),
                .within = family.within};
  TableWriter writer(request, {.job = job}, {cost_table()});
  for (const auto& [order, window] : rows) print_cost(writer, order, window, limit);
  for (const UsersSuccessor& successor : users)
    print_row(writer, successor.name(), successor.count_mems(limit),
              [&] { return successor.time(limit); });
  writer.finish(true);
  return ExitStatus::finished;
}

}  // namespace

Command mems_command() {
  return {.name = "mems",
          .operands = "FAMILY PARAMETER...",
          .summary =
              "Measure each order's successor, and a plugin's: memory references, time and state.",
          .option_names = "order limit json from to part",
          .examples = {"dyck 12", "dyck 100 --order cool-lex --limit 1000000"},
          .run = do_mems};
}

}  // namespace rankwise::detail
