#include "engine/plugin/successors.hpp"

#include <algorithm>
#include <set>

#include <fmt/ranges.h>
#include "engine/plugin/calls.hpp"
#include "kernels/base/error.hpp"
#include "kernels/tiles/once_map.hpp"

namespace rankwise::detail {
namespace {

// A number for a set of objects, whatever their order.
struct SetPrint {
  std::uint64_t objects = 0;
  std::uint64_t sum = 0;

  void add(ObjectView object) {
    std::uint64_t hash = object.size();
    for (const Symbol number : object) hash = mix_hash(hash, static_cast<std::uint64_t>(number));
    hash = mix_hash(hash, 0);
    sum += hash ^ hash >> 32;
    ++objects;
  }
};

// Of the family's first `most` objects.
SetPrint print_of_family(const Family& family, std::uint64_t most) {
  SetPrint print;
  const Order& order = family.order();
  const BigInt positions = family.positions(order);
  for (BigInt start = 0;
       start < positions && (start == 0 || !order.ranked()) && print.objects < most; ++start) {
    const auto cursor = order.steps.cursor(start);
    while (const std::optional<ObjectView> object = cursor->next()) {
      print.add(*object);
      if (print.objects == most) break;
    }
  }
  return print;
}

// Looks at each object that a user's successor shows. The first ones are kept, to name a repeat.
struct SuccessorInspector {
  static constexpr std::size_t kMostKeptNumbers = 1 << 21;

  const Family& family;
  SetPrint print = {};
  std::set<Object> kept = {};
  std::string fault = {};

  // No exception enters a plugin.
  static bool visit(void* own, const Symbol* numbers, std::size_t size) {
    auto& self = *static_cast<SuccessorInspector*>(own);
    try {
      self.look_at({numbers, size});
    } catch (...) {
      self.fault = current_error().what();
    }
    return self.fault.empty();
  }

  void look_at(ObjectView object) {
    if (const Objection why = family.check(object)) {
      fail("gives {} after {} steps, which is no object of {}: {}", fmt::join(object, " "),
           print.objects, family.title(), *why);
    }
    const bool keeps = kept.size() * (object.size() + 1) < kMostKeptNumbers;
    if (keeps && !kept.emplace(object.begin(), object.end()).second)
      fail("gives {} again after {} steps", family.form().text(object), print.objects);
    print.add(object);
  }
};

}  // namespace

UsersSuccessor::UsersSuccessor(const plugin::detail::SuccessorEntry& entry, PluginContext context)
    : entry_(&entry), context_(std::move(context)), name_(entry.name) {
  std::ranges::replace(name_, '_', '-');
  title_ = fmt::format("the successor {} of the plugin {}", quote(name_), quote(context_.file));
}

bool UsersSuccessor::check(const Family& family, std::uint64_t most) const {
  // One more than the family has shows a walk that would not end, and one more than `most` shows
  // that this is not all of it.
  const SetPrint ours = print_of_family(family, most + 1);
  const bool is_whole = ours.objects <= most;
  SuccessorInspector inspector{.family = family};
  Walk walk{.parameters = context_.parameter_list(),
            .most = is_whole ? ours.objects + 1 : most,
            .visit = SuccessorInspector::visit,
            .visitor = &inspector};
  take(entry_->show, walk);
  if (!inspector.fault.empty()) fail("{} {}", title_, inspector.fault);
  const SetPrint& theirs = inspector.print;
  if (theirs.objects < std::min(ours.objects, most)) {
    fail("{} ends after {} objects, but {} has {}", title_, theirs.objects, family.title(),
         is_whole ? std::to_string(ours.objects) : "more");
  }
  if (is_whole && (theirs.objects != ours.objects || theirs.sum != ours.sum))
    fail("{} gives some object of {} twice", title_, family.title());
  return is_whole;
}

StepCost UsersSuccessor::count_mems(std::uint64_t most) const {
  Walk walk{.parameters = context_.parameter_list(), .most = most};
  take(entry_->count_mems, walk);
  return {.objects = walk.objects,
          .mems = walk.mems,
          .worst_step = walk.worst_step,
          .state_bytes = walk.state_bytes};
}

StepTime UsersSuccessor::time(std::uint64_t most) const {
  Walk walk{.parameters = context_.parameter_list(), .most = most};
  take(entry_->time, walk);
  return {.objects = walk.objects, .seconds = walk.seconds};
}

void UsersSuccessor::take(plugin::detail::SuccessorEntry::Walk loop, Walk& walk) const {
  plugin::detail::Fault fault;
  if (const int signal = run_guarded([&] { loop(walk, fault); })) {
    begin_crash_report(title_, signal);
    end_after_crash(fmt::format("that it reached in {} steps", walk.objects));
  }
  if (fault.kind != plugin::detail::Fault::Kind::none)
    fail("{} failed after {} steps: {}", title_, walk.objects, cause_of(fault));
}

}  // namespace rankwise::detail
