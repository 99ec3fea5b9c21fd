#include "engine/verify/plugin_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/scan/scan.hpp"
#include "kernels/base/real.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/tree_folding.hpp"

namespace rankwise::detail {
namespace {

using Finding = PluginCheck::Finding;

BigInt end_of(const Family& family) {
  return family.positions(family.order()) << family.order().shard_bits;
}

// Returns where it stopped.
BigInt scan_tiles(const Plan& plan, const Interval& positions, std::size_t tiles, Scan::Sinks sinks,
                  Finding& finding) {
  Scan scan(plan.program, plan.order, Scan::Options::of(plan, true));
  scan.start(positions);
  while (tiles-- > 0 && scan.step(sinks)) continue;
  if (const auto& failure = scan.failure(); failure && finding.fault.empty())
    finding.fault = failure->message(plan.family, plan.order, plan.order.shard_bits);
  finding.objects += scan.matched();
  return scan.position();
}

class StatisticCheck final : public Sink {
 public:
  StatisticCheck(const Plan& plan, Program::Id id, const Statistic& statistic,
                 const FoldMaker& hinted, Finding& finding)
      : plan_(plan),
        id_(id),
        statistic_(statistic),
        fold_(hinted ? hinted() : nullptr),
        finding_(finding) {}

  void evaluate(const Matches& matches) override {
    column_ = &matches.evaluator.column(id_, matches.lanes);
  }
  void add(const Matches& matches) override {
    for (std::size_t lane = 0; lane < matches.lanes.size && !is_full(); ++lane) {
      const ObjectView object = matches.evaluator.reader().object(lane);
      if (const std::string fault = fault_at(object, column_->get(lane)); !fault.empty()) {
        finding_.fault = fmt::format("{}, on {} of {}", fault,
                                     shown_text(plan_.family.form(), object), plan_.family.title());
      }
    }
  }
  bool is_full() const override { return !finding_.fault.empty(); }

 private:
  std::string text(std::int64_t value) const {
    return statistic_.is_real ? fmt::to_string(real_of(value)) : std::to_string(value);
  }

  std::string fault_at(ObjectView object, std::int64_t in_tile) try {
    const std::int64_t plain = statistic_.of_object(object);
    if (plain != in_tile)
      return fmt::format("it gives {} alone, but {} among others", text(plain), text(in_tile));
    if (statistic_.tree_fold && statistic_.tree_fold->in_other_order) {
      constexpr double kMostRounding = 1e-6;
      const std::int64_t other = statistic_.tree_fold->in_other_order(object);
      if (std::abs(real_of(other) - real_of(plain)) >
          kMostRounding * (1 + std::abs(real_of(plain))))
        return fmt::format("it gives {}, but {} with another root or order of children",
                           text(plain), text(other));
    }
    if (!fold_) return {};
    KeyBuffer state;
    KeyBuffer next;
    fold_->start(state);
    for (std::size_t depth = 0;; ++depth) {
      if (const Bounds foreseen = fold_->rest(depth, {}, state.view()); !foreseen.contains(plain)) {
        return fmt::format("it gives {}, but after {} numbers it foresees {} to {}", text(plain),
                           depth, text(foreseen.least), text(foreseen.most));
      }
      if (depth == object.size()) break;
      next.clear();
      fold_->step({depth, {}, object[depth], {}}, state.view(), next);
      std::swap(state, next);
    }
    const std::int64_t simplified = fold_->finish(object.size(), {}, state.view());
    if (plain == simplified) return {};
    return fmt::format("it gives {}, but {} with simplify()", text(plain), text(simplified));
  } catch (const Error& error) {
    return error.what();
  }

  const Plan& plan_;
  Program::Id id_;
  const Statistic& statistic_;
  std::unique_ptr<PathFold> fold_;
  Finding& finding_;
  const Column* column_ = nullptr;
};

// Arrays and maps have only a plain form, which must not fail.
class ListCheck final : public Sink {
 public:
  ListCheck(const Family& family, std::function<void(ObjectView)> call, Finding& finding)
      : family_(family), call_(std::move(call)), finding_(finding) {}

  void add(const Matches& matches) override {
    for (std::size_t lane = 0; lane < matches.lanes.size && !is_full(); ++lane) {
      const ObjectView object = matches.evaluator.reader().object(lane);
      try {
        call_(object);
      } catch (const Error& error) {
        finding_.fault = fmt::format("{}, on {} of {}", error.what(),
                                     shown_text(family_.form(), object), family_.title());
      }
    }
  }
  bool is_full() const override { return !finding_.fault.empty(); }

 private:
  const Family& family_;
  std::function<void(ObjectView)> call_;
  Finding& finding_;
};

class ObjectCollector final : public Sink {
 public:
  explicit ObjectCollector(std::size_t most = SIZE_MAX) : most_(most) {}

  void add(const Matches& matches) override {
    for (std::size_t lane = 0; lane < matches.lanes.size && !is_full(); ++lane) {
      const ObjectView object = matches.evaluator.reader().object(lane);
      objects.emplace_back(object.begin(), object.end());
    }
  }
  bool is_full() const override { return objects.size() >= most_; }

  std::vector<Object> objects;

 private:
  std::size_t most_;
};

// A plugin's family, and its twin that takes children one by one.
class FamilyCheck {
 public:
  FamilyCheck(const Family& quick, const Family& plain, Finding& finding)
      : quick_({.command = "list"}, quick, quick.order()),
        plain_({.command = "list"}, plain, plain.order()),
        finding_(finding) {}

  // Whether it reached the end.
  bool compare_from(const BigInt& from, std::size_t tiles) {
    const bool is_ranked = quick_.order.ranked();
    const BigInt end = end_of(quick_.family);
    if (is_ranked && from > 0) return check_members({from, end}, tiles);
    ObjectCollector expected;
    const BigInt plain_end = end_of(plain_.family);
    const BigInt reached = collect(plain_, {from, plain_end}, tiles, expected, finding_);
    const bool is_whole = reached == plain_end;
    const Interval same{from, is_ranked ? end : reached};

    ObjectCollector found(expected.objects.size() + (is_ranked && !is_whole ? 0 : 1));
    Finding spelled;
    collect(quick_, same, SIZE_MAX, found, spelled);
    const auto [ours, theirs] = std::ranges::mismatch(found.objects, expected.objects);
    if (ours != found.objects.end() && (theirs == expected.objects.end() || *ours < *theirs)) {
      blame("has", *ours);
    } else if (theirs != expected.objects.end()) {
      blame("lacks", *theirs);
    } else if (Finding counted; !is_ranked) {
      scan_tiles(quick_, same, SIZE_MAX, {}, counted);
      if (counted.objects != expected.objects.size()) {
        finding_.fault =
            fmt::format("it counts {} objects of {} where its children give {}", counted.objects,
                        quick_.family.title(), expected.objects.size());
      }
    }
    return is_whole;
  }

 private:
  static BigInt collect(const Plan& plan, const Interval& positions, std::size_t tiles,
                        ObjectCollector& collector, Finding& finding) {
    Sink* const only = &collector;
    return scan_tiles(plan, positions, tiles, {&only, 1}, finding);
  }

  // Its ranks mean nothing to the twin.
  bool check_members(const Interval& ranks, std::size_t tiles) {
    ObjectCollector found;
    collect(quick_, ranks, tiles, found, finding_);
    const auto stray = std::ranges::find_if(found.objects, [&](const Object& object) {
      return plain_.family.check(object).has_value();
    });
    if (stray != found.objects.end()) blame("has", *stray);
    return false;
  }

  void blame(std::string_view verb, const Object& object) {
    finding_.fault =
        fmt::format("{} {} {} {}, unlike when its children are taken one by one",
                    quick_.order.ranked() ? "with simplify()," : "in its quick search,",
                    quick_.family.title(), verb, shown_text(quick_.family.form(), object));
  }

  Plan quick_;
  Plan plain_;
  Finding& finding_;
};

}  // namespace

bool PluginCheck::check_from(const Family& whole, const std::vector<BigInt>& positions,
                             std::size_t tiles) {
  bool is_finished = true;
  for (const FamilyType& type : plugins_.families(true)) {
    if (whole.built_in || type.name != whole.name) continue;
    Finding& finding = findings_[type.name];
    FamilyCheck check(whole, type.at(whole.arguments), finding);
    for (const BigInt& from : positions)
      is_finished = finding.fault.empty() && check.compare_from(from, tiles) && is_finished;
  }

  Family family = whole;
  plugins_.add_statistics(family, [](std::string_view) {});
  std::map<std::string, FoldMaker> hinted = plugins_.hinted_folds(family);
  const BigInt end = end_of(family);
  const auto run = [&](const Plan& plan, Sink& check, Finding& finding) {
    Sink* const only = &check;
    for (const BigInt& from : positions) {
      if (!finding.fault.empty()) break;
      const BigInt reached = scan_tiles(plan, {from, end}, tiles, {&only, 1}, finding);
      is_finished = is_finished && (reached == end || !finding.fault.empty());
    }
  };
  Plan plan({.command = "list"}, family, family.order(), Plan::Prunes::never);
  for (const Statistic& statistic : family.statistics) {
    if (!statistic.is_users || !statistic.unavailable.empty()) continue;
    Finding& finding = findings_[statistic.name];
    StatisticCheck check(plan, plan.program.add(statistic), statistic, hinted[statistic.name],
                         finding);
    run(plan, check, finding);
  }
  const auto check_list = [&](const std::string& name, std::function<void(ObjectView)> call) {
    ListCheck check(family, std::move(call), findings_[name]);
    run(plan, check, findings_[name]);
  };
  Integers numbers;
  for (const ArrayStatistic& array : family.arrays) {
    if (array.is_users)
      check_list(array.name, [&](ObjectView object) { array.of_object(object, numbers); });
  }
  Object image;
  for (const Map& map : family.maps) {
    if (!map.is_users) continue;
    check_list(map.name, [&](ObjectView object) {
      map.apply(object, image);
      if (const Objection why = family.check(image))
        fail("its image is outside the family, since {}", *why);
    });
  }
  return is_finished;
}

bool PluginCheck::check_start(const Family& family) {
  constexpr std::size_t kTilesAtStart = 100;
  return check_from(family, {0}, kTilesAtStart);
}

void PluginCheck::check_windows(const Family& family, std::uint64_t windows, std::uint64_t seed) {
  constexpr std::size_t kTilesInWindow = 2;
  const BigInt end = end_of(family);
  std::vector<BigInt> positions;
  for (std::uint64_t i = 0; i < windows && end > 0; ++i)
    positions.push_back(Random(seed, i).big_below(end));
  std::ranges::sort(positions);
  check_from(family, positions, kTilesInWindow);
}

}  // namespace rankwise::detail
