// Feeds tiles to the loops in rankwise/detail/plugin_loops.hpp.

#include "engine/plugin/statistic.hpp"

#include <algorithm>
#include <memory>

#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/evaluator.hpp"
#include "engine/expression/watch.hpp"
#include "engine/plugin/array_reader.hpp"
#include "engine/plugin/calls.hpp"
#include "engine/plugin/crash.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/tiles/reframing.hpp"

namespace rankwise::detail {
namespace {

using plugin::detail::Batch;
using plugin::detail::Dial;
using plugin::detail::Entry;
using plugin::detail::Fault;

// Unpacked objects stay in the L1 cache.
constexpr std::size_t kUnpackedSymbols = 3072;
// Longer objects get no column for each number.
constexpr std::int64_t kMostColumns = 256;
// Unpacking an object into a lane takes as long as this many lanes of columns.
constexpr std::size_t kColumnLanesPerObject = 64;
// For fewer lanes than this, decoding a whole table of tails might not pay.
constexpr std::size_t kFewestUnpacked = 8;

struct Scratch {
  LaneMemory vectors;
  ArrayReader arrays;
};

// One of a plugin's functions, for one family.
struct BoundFunction {
  const Entry& entry;
  std::string title;
  Form form;  // for messages
  Bounds length;
  bool shows_object;  // on the dial, and not a vector of them
  std::vector<plugin::detail::Parameter> values;
  DeclaredValues declared;
  ReadableArrays arrays;

  plugin::detail::ParameterList parameters() const {
    return {values.data(), static_cast<int>(values.size())};
  }
  bool takes_lanes() const { return entry.lane_bytes != 0; }
  Scratch scratch() const {
    return {LaneMemory(takes_lanes() ? (length.most + 1) * kWidestVector : 0), ArrayReader(arrays)};
  }
  Batch batch(std::size_t count, Scratch& scratch, Dial& dial) const {
    return {.parameters = parameters(),
            .bounds = {declared.bounds.least, declared.bounds.most},
            .count = count,
            .longest = static_cast<int>(length.most),
            .scratch = scratch.vectors.as<void>(),
            .dial = &dial,
            .arrays = &scratch.arrays};
  }

  // Returns the signal, if it crashes.
  int try_alone(ObjectView object, Scratch& scratch, std::int64_t& result, Fault& fault) const {
    const std::size_t starts[] = {0, object.size()};
    Dial unwatched;
    Batch one = batch(1, scratch, unwatched);
    one.numbers = object.data();
    one.starts = starts;
    one.out = &result;
    return run_guarded([&] { entry.run(one, fault); });
  }

  std::int64_t value(ObjectView object, Scratch& scratch, Fault& fault) const {
    std::int64_t result = 0;
    if (const int signal = try_alone(object, scratch, result, fault)) {
      begin_crash_report(title, signal);
      end_after_crash(shown_text(form, object));
    }
    return result;
  }
};

// One thread's calls.
class Caller {
 public:
  explicit Caller(std::shared_ptr<const BoundFunction> function)
      : function_(std::move(function)), scratch_(function_->scratch()) {}

  void operator()(TileReader& reader, const Selection& wanted, Column& column) {
    if (function_->takes_lanes() && function_->length.most <= kMostColumns && reader.is_framed() &&
        wanted.count * kColumnLanesPerObject >= wanted.size) {
      call_with_columns(reader, wanted, column);
    } else {
      call_with_objects(reader, wanted, column);
    }
  }

 private:
  Batch batch_into(Column& column, std::size_t count) {
    Batch batch = function_->batch(count, scratch_, Watch::current().dial());
    batch.out = column.lanes<void>();
    batch.out_bytes = static_cast<std::size_t>(column.width());
    return batch;
  }

  Object object_in(const Batch& batch, std::size_t index) const {
    if (batch.starts != nullptr) {
      return {batch.numbers + batch.starts[index], batch.numbers + batch.starts[index + 1]};
    }
    const auto cell = [&](std::size_t row) {
      return static_cast<Symbol>(columns_[row].get(index));
    };
    Object object(batch.numbers, batch.numbers + batch.shared);
    const std::size_t length =
        function_->length.spread() == 0 ? batch.longest : cell(batch.longest);
    while (object.size() < length) object.push_back(cell(object.size()));
    return object;
  }

  void run(const Batch& batch) {
    const std::function object_at = [&](std::size_t index) { return object_in(batch, index); };
    const Watch::Call call(Watch::current(), function_->title, object_at);
    if (const int signal = run_guarded([&] { function_->entry.run(batch, fault_); }))
      report_crash(batch, signal);
  }

  // The dial may show only the first of a vector, so the objects from there on are tried alone.
  [[noreturn]] void report_crash(const Batch& batch, int signal) {
    begin_crash_report(function_->title, signal);
    const std::size_t shown = batch.dial->object;
    for (std::size_t index = shown; index < batch.count; ++index) {
      if (batch.wanted != nullptr && batch.wanted[index] == 0) continue;
      const Object object = object_in(batch, index);
      std::int64_t ignored = 0;
      if (function_->shows_object || function_->try_alone(object, scratch_, ignored, fault_) != 0) {
        end_after_crash(shown_text(function_->form, object));
      }
    }
    end_after_crash(shown_text(function_->form, object_in(batch, shown)) +
                    ", or one soon after it");
  }

  bool take_cut() {
    const bool is_cut = fault_.kind == Fault::Kind::cut;
    if (is_cut) fault_.kind = Fault::Kind::none;
    return is_cut;
  }

  void call_with_objects(TileReader& reader, const Selection& wanted, Column& column) {
    const bool all = wanted.is_everything();
    if (!all) chosen_lanes(wanted, lanes_);
    const LaneList lanes = all ? first_lanes(wanted.size) : lanes_;
    const std::size_t most = round_up(kUnpackedSymbols / (function_->length.most + 1) + 1,
                                      function_->takes_lanes() ? kWidestVector : 1);
    for (std::size_t start = 0; start < lanes.size(); start += most) {
      const LaneList some = lanes.subspan(start, std::min(most, lanes.size() - start));
      Batch batch = batch_into(column, some.size());
      if (all) {
        batch.out = column.lanes<std::byte>() + start * batch.out_bytes;
      } else {
        batch.places = some.data();
      }
      const ObjectList* const whole = all ? reader.tile().objects : nullptr;
      if (whole == nullptr && lanes.size() >= kFewestUnpacked) {
        reader.unpack(some, objects_);
      } else if (whole == nullptr) {
        objects_.clear();
        for (const Lane lane : some) objects_.push_back(reader.object(lane));
      }
      batch.numbers = whole != nullptr ? whole->items() : objects_.items();
      batch.starts = whole != nullptr ? whole->starts() + start : objects_.starts();
      run(batch);
      if (take_cut()) throw TileCut{some[fault_.index]};
      if (fault_.kind != Fault::Kind::none) blame(reader, some.subspan(fault_.index));
      if (start + most < lanes.size() && Watch::current().wants_cut())
        throw TileCut{lanes[start + most]};
    }
  }

  void call_with_columns(TileReader& reader, const Selection& wanted, Column& column) {
    const Bounds length = function_->length;
    const auto longest = static_cast<std::size_t>(length.most);
    while (columns_.size() <= longest) {
      Column& added = columns_.emplace_back(Bounds{}, LaneWidth(function_->entry.lane_bytes));
      added.fill(kTileLanes, length.most);
      addresses_.push_back(added.lanes<void>());
    }
    const ObjectView front = quickest_for_objects(reader).frame().front;
    for (std::size_t i = front.size(); i < longest; ++i) reader.numbers_at(i, columns_[i]);
    if (length.spread() != 0) reader.lengths(columns_.back());

    Batch batch = batch_into(column, wanted.size);
    batch.numbers = front.data();
    batch.shared = static_cast<int>(front.size());
    batch.columns = addresses_.data();
    batch.wanted = wanted.is_everything() ? nullptr : wanted.flags;
    run(batch);
    if (take_cut()) throw TileCut{fault_.index};
    if (fault_.kind == Fault::Kind::none) return;
    lanes_.clear();
    // A spare lane fails with the wanted one that it repeats, which may come before it.
    for (std::size_t lane = fault_.index / kWidestVector * kWidestVector; lane < wanted.size;
         ++lane) {
      if (wanted.has(lane)) lanes_.push_back(static_cast<Lane>(lane));
    }
    blame(reader, lanes_);
  }

  // The culprit is the first suspect or, since a vector fails as a whole, the first to fail alone.
  [[noreturn]] void blame(TileReader& reader, LaneList suspects) {
    Fault fault = std::exchange(fault_, {});
    Lane culprit = suspects.front();
    for (const Lane lane : function_->takes_lanes() ? suspects : LaneList()) {
      Fault alone;
      function_->value(reader.object(lane), scratch_, alone);
      if (alone.kind == Fault::Kind::none) continue;
      fault = alone;
      culprit = lane;
      break;
    }
    const std::string name = quote(function_->entry.name);
    throw LaneFailure{
        culprit,
        fault.kind == Fault::Kind::outside_bounds
            ? fmt::format("the statistic {} {}", name, function_->declared.outside(fault.value))
            : fmt::format("the statistic {} failed: {}", name, cause_of(fault))};
  }

  std::shared_ptr<const BoundFunction> function_;
  Scratch scratch_;
  Fault fault_;
  std::vector<Lane> lanes_;
  ObjectList objects_;
  std::vector<Column> columns_;
  std::vector<const void*> addresses_;
};

}  // namespace

Statistic plugin_statistic(const Entry& entry, const PluginContext& context, const Family& family) {
  const Bounds lanes = {entry.lane_range.least, entry.lane_range.most};
  if (lanes.hull(family.numbers) != lanes) {
    refuse(
        "the lanes of the statistic {} hold {} to {}, but {} has numbers from {} to {}; choose a "
        "wider lane type",
        quote(entry.name), lanes.least, lanes.most, family.title(), family.numbers.least,
        family.numbers.most);
  }
  Fault fault;
  const plugin::detail::Range range = entry.bounds(entry, context.parameter_list(), fault);
  const bool is_real = kind_of_entry(entry, context) == plugin::detail::Gives::real;
  const auto function = std::make_shared<BoundFunction>(BoundFunction{
      .entry = entry,
      .title =
          fmt::format("the statistic {} of the plugin {}", quote(entry.name), quote(context.file)),
      .form = family.form(),
      .length = family.length,
      .shows_object = context.version >= 2 && entry.lane_bytes == 0,
      .values = context.parameters,
      .declared = {entry.name, range, is_real, fault},
      .arrays = context.arrays});

  const auto of_object = [function](ObjectView object) {
    Scratch scratch = function->scratch();
    Fault problem;
    const std::int64_t value = function->value(object, scratch, problem);
    if (problem.kind == Fault::Kind::none) return value;
    if (problem.kind != Fault::Kind::outside_bounds) fail("{}", cause_of(problem));
    if (function->declared.is_real) fail("it {}", function->declared.outside(problem.value));
    return problem.value;  // the evaluator reports it
  };
  return {.name = entry.name,
          .definition = "From a plugin.",
          .bounds = function->declared.bounds,
          .of_object = of_object,
          .make_batch_function = [function] { return Caller(function); },
          .is_real = is_real};
}

}  // namespace rankwise::detail
