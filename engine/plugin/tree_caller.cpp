// Feeds tiles to the loops in rankwise/detail/tree_fold_loops.hpp.
//
// The family splits a tile into runs of trees that differ only in their last branch. A run's head
// is folded once, and each tree then takes its branch's state from a table, attaches it, and asks
// for the result. That goes a block at a time in lanes of 32 bits. A block in which anything goes
// wrong is done again in scalars of 64 bits, so only they report faults, and only of wanted trees.
// Tiles that do not split are folded a tree at a time.

#include "engine/plugin/tree_caller.hpp"

#include <algorithm>

#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/evaluator.hpp"
#include "engine/plugin/branch_tables.hpp"
#include "engine/plugin/calls.hpp"
#include "engine/plugin/tree_folder.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail::tree_folds {
namespace {

using plugin::detail::Fault;
using plugin::detail::kBlockTrees;
using plugin::detail::TreeBatch;
using plugin::detail::TreeStatisticEntry;

// Gathering a tree's branch into a lane makes it as slow as this many trees of whole blocks.
constexpr std::size_t kTreesPerGathered = 4;
// Fewer trees than this are quicker in scalars.
constexpr std::size_t kFewestInLanes = 4;
// Splitting a tile takes as long as folding this many trees alone.
constexpr std::size_t kFewestSplit = 4;
constexpr std::size_t kMostUnpacked = 256;
// A run's blocks may begin before it and end after it.
constexpr std::size_t kMostBlocks = kTileLanes / kBlockTrees + 1;

// One thread's calls.
class Caller {
 public:
  explicit Caller(std::shared_ptr<const BoundResult> result, bool in_other_order = false)
      : result_(std::move(result)),
        entry_(result_->entry),
        write_outline_(entry_.rounds && !in_other_order && result_->trees->tabulated_outline
                           ? result_->trees->tabulated_outline
                           : result_->trees->outline),
        parameters_(result_->plugin.parameter_list()),
        folder_(*entry_.fold, parameters_) {}

  // An integer may be outside the bounds.
  std::int64_t of_object(ObjectView object) {
    std::int64_t value = 0;
    if (const int signal = run_guarded([&] { value = fold_alone(object); })) {
      begin_crash_report(result_->title, signal);
      end_after_crash(shown_text(result_->form, object));
    }
    if (has_failed()) fail("{}", cause_of(fault_));
    if (entry_.is_real && !result_->declared.bounds.contains(value))
      fail("it {}", result_->declared.outside(value));
    return value;
  }

  void of_tile(TileReader& reader, const Selection& wanted, Column& column) {
    reader_ = &reader;
    wanted_ = wanted;
    column_ = &column;
    watch_ = &Watch::current();
    if (!split()) return fold_each();
    // Nothing else uses the reader during the call.
    call([&](std::size_t lane) { return reader.object(lane); },
         [&] {
           has_begun_ = false;
           for (const BranchRun& run : runs_.runs) fold_run(run);
         });
  }

 private:
  bool has_failed() const { return fault_.kind != Fault::Kind::none; }

  std::int64_t fold_alone(ObjectView object) {
    write_outline_(object, outline_);
    const void* const state = folder_.whole(outline_.levels, outline_.is_right, fault_);
    return has_failed() ? 0 : entry_.value(state, parameters_, fault_);
  }

  // Does work that calls the plugin and shows its lanes on the dial.
  template <class ObjectAt, class Work>
  void call(ObjectAt object_at, Work work) {
    const std::function<Object(std::size_t)> copy = [&](std::size_t lane) {
      const ObjectView object = object_at(lane);
      return Object(object.begin(), object.end());
    };
    const Watch::Call call(*watch_, result_->title, copy);
    if (const int signal = run_guarded(work)) report_crash(signal);
  }

  // The dial may show only the first of many trees, so those from there on are tried alone.
  [[noreturn]] void report_crash(int signal) {
    begin_crash_report(result_->title, signal);
    const std::size_t shown = watch_->dial().object;
    for (std::size_t lane = shown; lane < wanted_.size; ++lane) {
      if (!wanted_.has(lane)) continue;
      const ObjectView object = reader_->object(lane);
      if (run_guarded([&] { Caller(result_).fold_alone(object); }) != 0) {
        end_after_crash(shown_text(result_->form, object));
      }
    }
    end_after_crash(shown_text(result_->form, reader_->object(shown)) +
                    ", or a branch that was tabulated for it");
  }

  [[noreturn]] void blame(std::size_t lane) {
    throw LaneFailure{lane, fmt::format("the statistic {} failed: {}", quote(entry_.name),
                                        cause_of(std::exchange(fault_, {})))};
  }

  void deliver(std::size_t lane, std::int64_t value) {
    if (!result_->declared.bounds.contains(value)) {
      throw LaneFailure{lane, fmt::format("the statistic {} {}", quote(entry_.name),
                                          result_->declared.outside(value))};
    }
    column_->set(lane, value);
  }

  // Every wanted lane before this one has its value.
  void begin(std::size_t lane) {
    if (std::exchange(has_begun_, true) && watch_->wants_cut()) throw TileCut{lane};
    watch_->show_object(lane);
  }

  void fold_each() {
    if (!wanted_.is_everything()) chosen_lanes(wanted_, lanes_);
    const LaneList all = wanted_.is_everything() ? first_lanes(wanted_.size) : lanes_;
    const std::size_t most = std::clamp<std::size_t>(
        kTileLanes / (reader_->object(all.front()).size() + 1), 1, kMostUnpacked);
    has_begun_ = false;
    for (std::size_t start = 0; start < all.size(); start += most) {
      const LaneList lanes = all.subspan(start, std::min(most, all.size() - start));
      reader_->unpack(lanes, objects_);
      call(
          [&](std::size_t lane) {
            return objects_[std::ranges::lower_bound(lanes, lane) - lanes.begin()];
          },
          [&] {
            for (std::size_t i = 0; i < lanes.size(); ++i) {
              begin(lanes[i]);
              const std::int64_t value = fold_alone(objects_[i]);
              if (has_failed()) blame(lanes[i]);
              deliver(lanes[i], value);
            }
          });
    }
  }

  // Into runs_, after growing the tables as far as pays.
  bool split() {
    BranchTables* const tables = result_->tables.get();
    if (tables == nullptr || wanted_.count < kFewestSplit) return false;
    for (std::size_t uncounted = wanted_.count;; uncounted = 0) {
      const Symbol most_nodes = tables->most_nodes();
      if (!result_->trees->branches->split(reader_->tile(), std::max(most_nodes, 1), runs_)) {
        return false;
      }
      if ((runs_.wants_larger || most_nodes == 0) && tables->fall_short(uncounted)) {
        call([&](std::size_t lane) { return reader_->object(lane); },
             [&] { tables->grow(watch_->halt); });
      }
      if (tables->most_nodes() == most_nodes) return most_nodes > 0;
    }
  }

  void fold_run(const BranchRun& run) {
    const LaneList lanes = wanted_in(run.lane, run.lane + run.count);
    if (lanes.empty()) return;
    begin(lanes.front());
    spine_ = folder_.spine(runs_.heads[run.head], fault_);
    if (has_failed()) blame(lanes.front());

    if (entry_.fold->lanes_bytes == 0 || lanes.size() < kFewestInLanes) {
      fold_scalars(run, lanes);
    } else if (run.places == nullptr && lanes.size() * kTreesPerGathered >= run.count) {
      fold_blocks(run);
    } else {
      fold_gathered(run, lanes);
    }
  }

  // Valid until the next call.
  LaneList wanted_in(std::size_t from, std::size_t to) {
    if (wanted_.is_everything()) return first_lanes(to).subspan(from);
    lanes_.resize(std::max(lanes_.size(), to - from));
    std::size_t count = 0;
    for (std::size_t lane = from; lane < to; ++lane) {
      lanes_[count] = static_cast<Lane>(lane);
      count += wanted_.flags[lane];
    }
    return LaneList(lanes_).first(count);
  }

  TreeBatch batch_of(const void* const* branches, std::size_t count) const {
    return {parameters_, spine_.data(), spine_.size(), branches, count};
  }

  // Into saved_, padded to whole blocks.
  void look_up(const BranchRun& run, LaneList lanes) {
    const std::vector<const void*>& saved = result_->tables->of(run.nodes).saved;
    saved_.clear();
    for (const Lane lane : lanes) {
      const std::size_t index = lane - run.lane;
      saved_.push_back(saved[run.places != nullptr ? run.places[index] : run.first + index]);
    }
    saved_.resize(round_up(lanes.size(), kBlockTrees), saved_.back());
  }

  void fold_scalars(const BranchRun& run, LaneList lanes) {
    if (lanes.empty()) return;
    look_up(run, lanes);
    wide_values_.resize(std::max(wide_values_.size(), lanes.size()));
    const std::size_t done = entry_.run_scalars(batch_of(saved_.data(), lanes.size()), lanes.data(),
                                                watch_->dial(), wide_values_.data(), fault_);
    // An earlier value may be outside the bounds, and then this fault must not linger.
    const Fault::Kind kind = std::exchange(fault_.kind, Fault::Kind::none);
    for (std::size_t i = 0; i < done; ++i) deliver(lanes[i], wide_values_[i]);
    fault_.kind = kind;
    if (has_failed()) blame(lanes[done]);
    if (done < lanes.size()) throw TileCut{lanes[done]};
  }

  void run_lanes(const void* const* branches, std::size_t blocks, bool takes_blocks) {
    const std::size_t bytes = (spine_.size() + 3) * entry_.fold->lanes_bytes;
    if (scratch_.bytes() < bytes) scratch_ = LaneMemory(bytes);
    entry_.is_real ? keys_.resize(kMostBlocks * kBlockTrees)
                   : values_.resize(kMostBlocks * kBlockTrees);
    entry_.run_lanes(batch_of(branches, blocks),
                     {.takes_blocks = takes_blocks,
                      .bounds = {result_->declared.bounds.least, result_->declared.bounds.most},
                      .scratch = scratch_.as<void>(),
                      .values = values_.data(),
                      .keys = keys_.data(),
                      .failed = failed_.data()});
  }

  // Calls copy() with what run_lanes() wrote, and the column's lanes.
  template <class Copy>
  void with_values(Copy copy) {
    with_lane_type(column_->width(), [&]<class T>(T) {
      entry_.is_real ? copy(keys_.data(), column_->lanes<T>())
                     : copy(values_.data(), column_->lanes<T>());
    });
  }

  void fold_blocks(const BranchRun& run) {
    const std::size_t skipped = run.first % kBlockTrees;
    const std::size_t blocks = round_up(skipped + run.count, kBlockTrees) / kBlockTrees;
    run_lanes(&result_->tables->of(run.nodes).blocks[run.first / kBlockTrees], blocks, true);
    with_values([&, count = run.count]<class T>(const auto* all, T* lanes) {
      const auto* const values = all + skipped;
      T* __restrict const out = lanes + run.lane;
      if (wanted_.is_everything()) {
        for (std::size_t i = 0; i < count; ++i) out[i] = static_cast<T>(values[i]);
        return;
      }
      const std::uint8_t* const flags = wanted_.flags + run.lane;
      for (std::size_t i = 0; i < count; ++i) {
        const auto kept = static_cast<T>(T{flags[i]} - 1);
        out[i] = (out[i] & kept) | (static_cast<T>(values[i]) & ~kept);
      }
    });
    for (std::size_t block = 0; block < blocks; ++block) {
      if (!failed_[block]) continue;
      const std::size_t from = std::max(block * kBlockTrees, skipped) - skipped;
      const std::size_t to = std::min((block + 1) * kBlockTrees - skipped, run.count);
      fold_scalars(run, wanted_in(run.lane + from, run.lane + to));
    }
  }

  void fold_gathered(const BranchRun& run, LaneList lanes) {
    look_up(run, lanes);
    run_lanes(saved_.data(), saved_.size() / kBlockTrees, false);
    for (std::size_t start = 0; start < lanes.size(); start += kBlockTrees) {
      const LaneList block = lanes.subspan(start, std::min(kBlockTrees, lanes.size() - start));
      if (failed_[start / kBlockTrees]) {
        fold_scalars(run, block);
        continue;
      }
      with_values([&]<class T>(const auto* values, T* out) {
        for (std::size_t i = 0; i < block.size(); ++i) {
          out[block[i]] = static_cast<T>(values[start + i]);
        }
      });
    }
  }

  std::shared_ptr<const BoundResult> result_;
  const TreeStatisticEntry& entry_;
  const std::function<void(ObjectView, TreeOutline&)>& write_outline_;
  plugin::detail::ParameterList parameters_;
  TreeFolder folder_;
  TreeOutline outline_;
  Fault fault_;

  // Of the open tile.
  TileReader* reader_ = nullptr;
  Selection wanted_;
  Column* column_ = nullptr;
  Watch* watch_ = nullptr;
  bool has_begun_ = false;
  BranchRuns runs_;
  std::span<const void* const> spine_;  // of the open run

  std::vector<Lane> lanes_;
  ObjectList objects_;
  std::vector<const void*> saved_;
  std::vector<std::int64_t> wide_values_;
  std::vector<std::int32_t> values_;
  std::vector<std::int64_t> keys_;
  std::array<bool, kMostBlocks> failed_ = {};
  LaneMemory scratch_;
};

}  // namespace

Statistic statistic_of(const std::shared_ptr<const BoundResult>& result) {
  TreeFold fold;
  if (result->entry.is_real)
    fold.in_other_order = [result](ObjectView tree) {
      return Caller(result, true).of_object(tree);
    };
  return {.name = result->entry.name,
          .definition = "From a plugin.",
          .bounds = result->declared.bounds,
          .of_object = [result](ObjectView object) { return Caller(result).of_object(object); },
          .tree_fold = result->tables && result->entry.fold->saved_bytes != 0
                           ? std::make_shared<TreeFold>(std::move(fold))
                           : nullptr,
          .make_batch_function = [result]() -> BatchFunction {
            return std::bind_front(&Caller::of_tile, std::make_shared<Caller>(result));
          },
          .is_real = result->entry.is_real};
}

}  // namespace rankwise::detail::tree_folds
