#include "engine/plugin/lists.hpp"

#include <algorithm>

#include "engine/expression/evaluator.hpp"
#include "engine/plugin/array_reader.hpp"
#include "engine/plugin/calls.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

class ListFunction {
  using Fault = plugin::detail::Fault;

 public:
  ListFunction(const plugin::detail::Entry& entry, PluginContext context, const Family& family,
               std::string_view kind)
      : entry_(entry),
        context_(std::move(context)),
        name_(fmt::format("the {} {}", kind, quote(entry.name))),
        form_(family.form()),
        values_(declared(entry, context_)) {}

  Bounds numbers() const { return values_.bounds; }
  void narrow_to(Bounds limits) {
    values_.bounds = {std::max(limits.least, numbers().least),
                      std::min(limits.most, numbers().most)};
  }

  // A list that outgrows its room is asked for again.
  void write(ObjectView object, Integers& list) const {
    constexpr std::size_t kSpareRoom = 8;
    list.resize(std::max(list.size(), object.size()) + kSpareRoom);
    for (bool fits = false; !fits;) {
      const std::size_t length = call(object, list);
      fits = length <= list.size();
      list.resize(length);
    }
  }

 private:
  static DeclaredValues declared(const plugin::detail::Entry& entry, const PluginContext& context) {
    Fault fault;
    const plugin::detail::Range range = entry.bounds(entry, context.parameter_list(), fault);
    return {entry.name, range, false, fault};
  }

  // This thread's, kept from call to call.
  ArrayReader& reader() const {
    thread_local ReadableArrays arrays;
    thread_local ArrayReader reader(arrays);
    if (arrays != context_.arrays) reader = ArrayReader(arrays = context_.arrays);
    return reader;
  }

  std::size_t call(ObjectView object, Integers& room) const {
    const std::size_t starts[] = {0, object.size()};
    std::size_t length = room.size();
    const plugin::detail::Batch batch{.parameters = context_.parameter_list(),
                                      .bounds = {numbers().least, numbers().most},
                                      .count = 1,
                                      .longest = 0,
                                      .scratch = nullptr,
                                      .numbers = object.data(),
                                      .starts = starts,
                                      .out = room.data(),
                                      .arrays = &reader(),
                                      .length = &length};
    thread_local Fault fault;  // too large to clear for each object
    if (const int signal = run_guarded([&] { entry_.run(batch, fault); })) {
      begin_crash_report(fmt::format("{} of the plugin {}", name_, quote(context_.file)), signal);
      end_after_crash(shown_text(form_, object));
    }
    if (fault.kind == Fault::Kind::none) return length;
    const Fault taken = std::exchange(fault, {});
    if (taken.kind == Fault::Kind::outside_bounds)
      fail("{} {}", name_, values_.outside(taken.value));
    fail("{} failed: {}", name_, cause_of(taken));
  }

  const plugin::detail::Entry& entry_;
  PluginContext context_;
  std::string name_;
  Form form_;  // for messages
  DeclaredValues values_;
};

}  // namespace

ArrayStatistic plugin_array(const plugin::detail::Entry& entry, const PluginContext& context,
                            const Family& family) {
  const auto function = std::make_shared<const ListFunction>(entry, context, family, "statistic");
  return {.name = entry.name,
          .definition = "From a plugin.",
          .numbers = function->numbers(),
          .of_object = std::bind_front(&ListFunction::write, function)};
}

Map plugin_map(const plugin::detail::Entry& entry, const PluginContext& context,
               const Family& family) {
  const auto function = std::make_shared<ListFunction>(entry, context, family, "map");
  function->narrow_to({INT32_MIN, INT32_MAX});
  return {.name = entry.name,
          .definition = "From a plugin.",
          .apply = [function](ObjectView object, Object& image) {
            thread_local Integers numbers;
            function->write(object, numbers);
            image.resize(numbers.size());
            std::ranges::transform(numbers, image.begin(),
                                   [](std::int64_t number) { return static_cast<Symbol>(number); });
          }};
}

}  // namespace rankwise::detail
