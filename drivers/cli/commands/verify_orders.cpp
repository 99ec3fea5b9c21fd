#include "drivers/cli/commands/verify_orders.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "engine/file/result_file.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr const char* kOrders = "orders";

// Each order that came after its family's release.
constexpr std::array<std::string_view, 6> kLaterOrders = {
    "compositions gray",   "permutations-by-cycles recurrence", "permutations-by-runs recurrence",
    "set-partitions gray", "set-partitions recurrence",         "spanning-trees smith"};

bool is_later(const Family& family, const Order& order) {
  return family.built_in && std::ranges::count(kLaterOrders, family.name + " " + order.name) > 0;
}

std::string recorded_orders(const Job& job) {
  return job.settings.contains(kOrders) ? job.settings.at(kOrders) : "";
}

}  // namespace

void record_orders(const Request& request, const Family& family, Job& job) {
  if (!job.order.empty() || !job.within.empty() ||
      std::ranges::none_of(family.orders, std::bind_front(is_later, std::cref(family)))) {
    return;
  }
  std::string names;
  for (const Order& order : family.orders) names += (names.empty() ? "" : " ") + order.name;
  if (request.has("out")) {
    names = request.context.cluster.share([&] {
      std::error_code ignored;
      if (!std::filesystem::is_regular_file(request.text("out"), ignored)) return names;
      try {
        const Job saved = read_result_file(request.text("out")).job;
        const bool is_same = saved.command == job.command && saved.family == job.family &&
                             saved.parameters == job.parameters && saved.order.empty();
        return is_same ? recorded_orders(saved) : names;
      } catch (const Error&) {
        return names;  // the run will say what is wrong with the file
      }
    });
  }
  if (!names.empty()) job.settings[kOrders] = names;
}

void keep_recorded_orders(const Job& job, Family& family) {
  if (!job.order.empty()) return;
  const std::string recorded = recorded_orders(job);
  const std::vector<std::string_view> names = split(recorded, ' ');
  std::erase_if(family.orders, [&](const Order& order) {
    return recorded.empty() ? is_later(family, order) : std::ranges::count(names, order.name) == 0;
  });
}

}  // namespace rankwise::detail
