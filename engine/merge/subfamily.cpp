#include "engine/merge/subfamily.hpp"

#include <memory>
#include <utility>

#include "engine/merge/indexed_order.hpp"
#include "engine/merge/product.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"
#include "kernels/methods/merging/diagram_order.hpp"

namespace rankwise::detail {
namespace {

struct Membership {
  Membership(Family of, const std::string& text)
      : family(std::move(of)), program(family, true), condition(program.add(text)) {}

  Family family;
  Program program;
  Program::Id condition;
};

class SubfamilyFinder {
 public:
  SubfamilyFinder(const Membership& membership, const std::string& condition,
                  const Allowance& allowance, const Observer& observer)
      : membership_(membership),
        condition_(condition),
        allowance_(allowance),
        observer_(observer) {}

  CountedOrder find() {
    try {
      return by_merging();
    } catch (const CannotMerge& error) {
      return by_searching(error.what());
    }
  }

 private:
  void report(std::string_view state) const {
    if (!stop_signal().empty())
      throw Error(ExitStatus::stopped, fmt::format("stopped by {} before it began", stop_signal()));
    observer_.preparing(now() - started_, fmt::format("--within: {}", state));
  }

  CountedOrder by_merging() {
    Product product = Product::of(membership_.program,
                                  {.conditions = {membership_.condition}, .is_ranked = true});
    const std::size_t machine = product.machine_index;
    const bool descends = product.machine.sequence == MachineType::Sequence::descending;
    DiagramBuilder builder(automaton_of(std::move(product)), descends, allowance_.resources());
    has_merged_ = true;
    while (!builder.is_done()) {
      builder.advance();
      report(builder.levels().size() > 0 ? levels_text(builder.levels()) : "reducing the levels");
    }
    const auto diagram = std::make_shared<const Diagram>(builder.take());
    observer_.note(fmt::format("--within: merged {} into {}",
                               counted(builder.levels().states_seen(), "state"),
                               grouped(diagram->nodes())));
    return {.order = diagram_order(membership_.family, machine, diagram),
            .count = diagram->count()};
  }

  // A search that merging was too large for is seldom within reach, so it must soon show that it
  // is.
  CountedOrder by_searching(const std::string& cause) const {
    constexpr double kTrialSeconds = 2;
    observer_.note(fmt::format("--within: searching on one thread, since {}", cause));
    bool is_judged = false;
    const auto judge = [&, begun = now()](double share) {
      report(fmt::format("{:.1f}% searched", 100 * share));
      const double seconds = now() - begun;
      if (seconds < kTrialSeconds || std::exchange(is_judged, true) || seconds < share * kHour)
        return;
      if (has_merged_) refuse("a search would take hours; raise --memory, or use --where");
      observer_.warn(
          "--within: this search may take hours; --where would use all threads and ranks");
    };
    try {
      return indexed_order(membership_.family, condition_, allowance_.bytes, judge);
    } catch (const Error& error) {
      if (error.status() != ExitStatus::bad_usage) throw;
      refuse("--within cannot merge, since {}; {}", cause, error.what());
    }
  }

  const Membership& membership_;
  const std::string& condition_;
  const Allowance& allowance_;
  const Observer& observer_;
  double started_ = now();
  bool has_merged_ = false;
};

}  // namespace

Family subfamily(Family whole, const std::string& condition, const Allowance& allowance,
                 const Observer& observer) {
  const auto membership = std::make_shared<const Membership>(whole, condition);
  auto [order, count] = SubfamilyFinder(*membership, condition, allowance, observer).find();
  whole.within = std::string(trim(condition));
  whole.count = [count = std::move(count)] { return count; };
  whole.orders = {std::move(order)};
  whole.sample = {};
  whole.objection = [membership](ObjectView object) -> Objection {
    if (Objection why = membership->family.objection(object)) return why;
    if (membership->program.evaluate(membership->condition, object) != 0) return std::nullopt;
    return "it does not meet that condition";
  };
  return whole;
}

void require_default_order(const Family& family, const std::string& order) {
  if (family.order(order).name == family.order().name) return;
  refuse("--within keeps the default order, {}; drop --order, or use --where",
         quote(family.order().name));
}

}  // namespace rankwise::detail
