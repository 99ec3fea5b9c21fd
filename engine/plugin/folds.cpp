#include "engine/plugin/folds.hpp"

#include <memory>
#include <utility>

#include "engine/plugin/calls.hpp"
#include "engine/plugin/fold_tiles.hpp"
#include "engine/plugin/statistic.hpp"
#include "kernels/base/varints.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {
namespace {

class UsersFold final : public PathFold {
  using Fault = plugin::detail::Fault;

 public:
  UsersFold(const plugin::detail::FoldEntry& entry, PluginContext context, Bounds bounds)
      : entry_(entry),
        context_(std::move(context)),
        bounds_(bounds),
        calls_(fmt::format("the fold {} of the plugin {}", quote(entry.whole->name),
                           quote(context_.file))) {}

  void start(KeyBuffer& own) override {
    char* const state = own.room(entry_.bytes);
    call([&](Fault& fault) { entry_.start(context_.parameter_list(), state, fault); });
    own.grow_by(entry_.bytes);
  }

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    next.append(own);
    char* const state = next.data() + next.size() - own.size();
    call([&](Fault& fault) { entry_.step(state, move.symbol, fault); });
    return 0;
  }

  Bounds rest(std::size_t /*depth*/, KeyView /*state*/, KeyView own) override {
    if (!entry_.foresees) return bounds_;
    plugin::detail::Range range{};
    call([&](Fault& fault) { range = entry_.foresee(own.data(), fault); });
    return {range.least, range.most};
  }

  std::int64_t finish(std::size_t /*depth*/, KeyView /*state*/, KeyView own) override {
    std::int64_t value = 0;
    call([&](Fault& fault) { value = entry_.result(own.data(), fault); });
    if (!bounds_.contains(value)) throw CannotMerge(calls_.title() + " leaves its bounds");
    return value;
  }

 private:
  template <class Call>
  void call(Call function) {
    if (!calls_.succeed({}, function))
      throw CannotMerge(fmt::format("{} failed: {}", calls_.title(), calls_.take_cause()));
  }

  const plugin::detail::FoldEntry& entry_;
  PluginContext context_;
  Bounds bounds_;
  PluginCalls calls_;
};

// A fold over numbers, along a machine that has another fold to spell them.
class SpelledFold final : public PathFold {
 public:
  SpelledFold(const FoldMaker& speller, const FoldMaker& fold)
      : speller_(speller()), fold_(fold()) {}

  void start(KeyBuffer& own) override {
    spelling_.clear();
    speller_->start(spelling_);
    put_spelling(own);
    fold_->start(own);
  }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    spelling_.clear();
    Move spelled = move;
    spelled.symbol = static_cast<Symbol>(speller_->step(move, take_spelling(own), spelling_));
    put_spelling(next);
    return fold_->step(spelled, own, next);
  }
  Bounds rest(std::size_t depth, KeyView state, KeyView own) override {
    take_spelling(own);
    return fold_->rest(depth, state, own);
  }
  std::int64_t finish(std::size_t depth, KeyView state, KeyView own) override {
    take_spelling(own);
    return fold_->finish(depth, state, own);
  }

 private:
  void put_spelling(KeyBuffer& key) const {
    put_varint(key, spelling_.size());
    key.append(spelling_.view());
  }
  static KeyView take_spelling(KeyView& key) {
    const std::size_t size = take_varint(key);
    return std::exchange(key, key.substr(size)).substr(0, size);
  }

  std::unique_ptr<PathFold> speller_;
  std::unique_ptr<PathFold> fold_;
  KeyBuffer spelling_;
};

// Keeps the state after each decided number. Where the user's code fails, nothing is foreseen, so
// the search goes on to an object and names it.
class FoldOnPrefixes {
 public:
  FoldOnPrefixes(const FoldMaker& fold, Bounds bounds) : fold_(fold()), bounds_(bounds) {}

  Bounds operator()(const Prefix& prefix) {
    const std::size_t depth = prefix.path.size();
    const std::size_t length = prefix.front.size();
    decided_.resize(depth + 1);
    decided_[depth] = length;
    known_ = std::min({known_, length + 1, depth == 0 ? 1 : decided_[depth - 1] + 1});
    if (states_.size() <= length) states_.resize(length + 1);
    try {
      for (; known_ <= length; ++known_) {
        states_[known_].clear();
        if (known_ == 0) {
          fold_->start(states_[0]);
        } else {
          fold_->step({known_ - 1, {}, prefix.front[known_ - 1], {}}, states_[known_ - 1].view(),
                      states_[known_]);
        }
      }
      return fold_->rest(length, {}, states_[length].view());
    } catch (const CannotMerge&) {
      return bounds_;
    }
  }

 private:
  std::shared_ptr<PathFold> fold_;
  Bounds bounds_;
  std::vector<std::size_t> decided_;  // numbers, at each depth
  std::vector<KeyBuffer> states_;     // after 0 numbers, 1 number, ...
  std::size_t known_ = 0;             // states
};

}  // namespace

FoldMaker appending_fold(const plugin::detail::FoldEntry& entry, const PluginContext& context,
                         Bounds bounds) {
  return [&entry, context, bounds] { return std::make_unique<UsersFold>(entry, context, bounds); };
}

Statistic fold_statistic(const plugin::detail::FoldEntry& entry, const PluginContext& context,
                         const Family& family) {
  Statistic statistic = plugin_statistic(*entry.whole, context, family);
  statistic.make_batch_function = [&entry, context, bounds = statistic.bounds,
                                   by_objects = statistic.make_batch_function] {
    return fold_along_tails(entry, context, bounds, by_objects());
  };
  const FoldMaker fold = appending_fold(entry, context, statistic.bounds);
  if (entry.foresees) {
    statistic.on_prefixes = [fold, bounds = statistic.bounds] {
      return FoldOnPrefixes(fold, bounds);
    };
  }
  if (!entry.merges) return statistic;
  for (const MachineType& machine : family.machines) {
    FoldMaker& along = statistic.folds.emplace_back();
    if (machine.appends) {
      along = fold;
    } else if (machine.numbers) {
      along = [speller = machine.numbers, fold] {
        return std::make_unique<SpelledFold>(speller, fold);
      };
    }
  }
  return statistic;
}

}  // namespace rankwise::detail
