// Each machine's paths are the family's objects, and each fold along them is its statistic.

#include <algorithm>
#include <memory>
#include <optional>

#include "kernels/structures/patterns/statistics.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

using FoldValues = std::vector<std::int64_t>;

// All that a machine tells of one object. The object is empty if the machine only counts.
struct Outcome {
  Object object;
  FoldValues values;
  auto operator<=>(const Outcome&) const = default;
};

std::int64_t wrapping_sum(std::int64_t one, std::int64_t other) {
  return static_cast<std::int64_t>(static_cast<std::uint64_t>(one) +
                                   static_cast<std::uint64_t>(other));
}

bool tells_objects(const MachineType& type) {
  return type.appends || type.object_of || type.numbers;
}

std::vector<Statistic> folded_statistics(const Family& family, std::size_t machine) {
  std::vector<Statistic> all = family.statistics;
  for (const StatisticFunction& function : family.functions) {
    all.push_back(function.make(function.example_argument));
  }
  constexpr std::int64_t kLongestSearched = 20;
  for (const StatisticFunction& function : patterns::word_functions(family)) {
    if (family.length.most > kLongestSearched) break;
    for (const char* set : {"132", "1212, 321", "1-21", "consecutive(121), consecutive(11)"}) {
      all.push_back(function.make(set));
      all.back().name = function.name + "(" + set + ")";
    }
  }
  std::erase_if(all, [&](const Statistic& one) {
    return !one.unavailable.empty() || machine >= one.folds.size() || !one.folds[machine];
  });
  return all;
}

// Follows every path, with no merging.
class MachineWalk {
 public:
  MachineWalk(const MachineType& type, const std::vector<Statistic>& statistics,
              std::size_t machine)
      : type_(type), statistics_(statistics), machine_(type.make()) {
    for (const Statistic& statistic : statistics) folds_.push_back(statistic.folds[machine]());
    if (type.numbers) folds_.push_back(type.numbers());
    KeyBuffer state;
    machine_->start(state);
    Node root{.own = {}, .sums = FoldValues(folds_.size())};
    for (const auto& fold : folds_) {
      KeyBuffer own;
      fold->start(own);
      root.own.emplace_back(own.view());
    }
    visit(state.view(), root);
  }

  std::vector<Outcome> outcomes;
  Objects paths;

 private:
  struct Node {
    std::vector<std::string> own;
    FoldValues sums;
  };
  // For each statistic, what the ways on from a node add. Nothing at a dead end.
  using Ranges = std::optional<std::vector<Bounds>>;

  static void widen(Ranges& ranges, const std::vector<Bounds>& more) {
    if (!ranges) ranges = more;
    for (std::size_t i = 0; i < more.size(); ++i) (*ranges)[i] = (*ranges)[i].hull(more[i]);
  }

  std::string place() const { return "at the path " + testing::PrintToString(path_); }

  void require(bool condition, const char* fault) {
    if (condition || failed_) return;
    failed_ = true;
    ADD_FAILURE() << fault << ' ' << place();
  }

  Ranges visit(KeyView state, const Node& node) {
    Moves moves;
    machine_->expand(path_.size(), state, moves);
    check_sequence(moves);
    Ranges ranges;
    if (moves.is_object) widen(ranges, finish(state, node));
    for (std::size_t i = 0; i < moves.size() && !failed_; ++i) {
      const Ranges below = follow({path_.size(), state, moves.symbol(i), moves.target(i)}, node);
      if (below) widen(ranges, *below);
    }
    for (std::size_t i = 0; i < statistics_.size() && !failed_; ++i) {
      // It is asked at dead ends too, where any answer will do.
      const Bounds rest = folds_[i]->rest(path_.size(), state, node.own[i]);
      if (!ranges || rest.hull((*ranges)[i]) == rest) continue;
      failed_ = true;
      ADD_FAILURE() << statistics_[i].name << " adds from " << (*ranges)[i].least << " to "
                    << (*ranges)[i].most << ", but rest() says from " << rest.least << " to "
                    << rest.most << ' ' << place();
    }
    return ranges;
  }

  Ranges follow(const Move& move, const Node& node) {
    constexpr KeyView kEarlierFolds = "xyz";
    Node child;
    FoldValues terms;
    for (std::size_t i = 0; i < folds_.size(); ++i) {
      next_.clear();
      next_.append(kEarlierFolds);
      terms.push_back(folds_[i]->step(move, node.own[i], next_));
      require(next_.view().starts_with(kEarlierFolds), "a fold overwrites what is before it");
      child.own.emplace_back(next_.view(kEarlierFolds.size()));
      child.sums.push_back(wrapping_sum(node.sums[i], terms[i]));
    }
    path_.push_back(move.symbol);
    numbers_.push_back(type_.numbers ? static_cast<Symbol>(terms.back()) : move.symbol);
    Ranges ranges = visit(move.to, child);
    path_.pop_back();
    numbers_.pop_back();
    for (std::size_t i = 0; ranges && i < statistics_.size(); ++i) {
      Bounds& range = (*ranges)[i];
      range = {wrapping_sum(range.least, terms[i]), wrapping_sum(range.most, terms[i])};
    }
    return ranges;
  }

  std::vector<Bounds> finish(KeyView state, const Node& node) {
    Outcome outcome;
    if (type_.appends || type_.numbers) outcome.object = numbers_;
    if (type_.object_of) {
      Object object{7, 7, 7};
      type_.object_of(path_, object);
      require(!(type_.appends || type_.numbers) || object == numbers_, "the numbers differ");
      outcome.object = object;
    }
    if (type_.path_of) require(type_.path_of(outcome.object) == path_, "path_of differs");
    std::vector<Bounds> last_terms;
    for (std::size_t i = 0; i < statistics_.size(); ++i) {
      const std::int64_t term = folds_[i]->finish(path_.size(), state, node.own[i]);
      last_terms.push_back({term, term});
      outcome.values.push_back(wrapping_sum(node.sums[i], term));
    }
    outcomes.push_back(std::move(outcome));
    paths.push_back(path_);
    return last_terms;
  }

  void check_sequence(const Moves& moves) {
    if (type_.sequence == MachineType::Sequence::none) return;
    require(!moves.is_object || moves.size() == 0, "an edge leaves an object");
    const bool ascends = type_.sequence == MachineType::Sequence::ascending;
    for (std::size_t i = 1; i < moves.size(); ++i) {
      require(
          ascends ? moves.symbol(i - 1) < moves.symbol(i) : moves.symbol(i - 1) > moves.symbol(i),
          "the symbols are out of sequence");
    }
  }

  const MachineType& type_;
  const std::vector<Statistic>& statistics_;
  std::unique_ptr<Machine> machine_;
  std::vector<std::unique_ptr<PathFold>> folds_;  // the statistics', then that of the numbers
  Object path_;
  Object numbers_;
  KeyBuffer next_;
  bool failed_ = false;
};

// Tiles of paths. Each has the longest head that its paths share.
class ListedPathTiles final : public TileStream {
 public:
  explicit ListedPathTiles(const Objects& paths) : paths_(paths) {}

  void seek(const BigInt& position) override { at_ = position.get_ui(); }

  Tile next(std::size_t most) override {
    const std::size_t size = std::min(most, paths_.size() - at_);
    if (size == 0) return {};
    const ObjectView first = paths_[at_];
    const auto shared = static_cast<std::size_t>(
        std::ranges::mismatch(first, paths_[at_ + size - 1]).in1 - first.begin());
    Coding coding{.length = first.size() - shared};
    tails_.clear();
    for (std::size_t i = at_; i < at_ + size; ++i) {
      tails_.push_back(ObjectView(paths_[i]).subspan(shared));
      for (const Symbol symbol : paths_[i]) coding.largest = std::max(coding.largest, symbol);
    }
    at_ += size;
    coding_ = coding;
    reader_ = std::make_unique<TileReader>(coding_);
    reader_->open({.size = size, .objects = &tails_});
    return {.size = size, .head = first.first(shared), .tails = reader_->coded().tails};
  }

 private:
  const Objects& paths_;
  std::size_t at_ = 0;
  ObjectList tails_;
  Coding coding_;
  std::unique_ptr<TileReader> reader_;
};

void check_recoding(const Family& family, const MachineType& type, const MachineWalk& walked) {
  const auto stream = type.recode(std::make_unique<ListedPathTiles>(walked.paths));
  TileReader reader(family.coding);
  if (!walked.paths.empty()) stream->seek(0);
  for (std::size_t done = 0, most = 1; done < walked.paths.size(); most = most % 97 + 5) {
    const Tile tile = stream->next(most);
    ASSERT_GT(tile.size, 0);
    reader.open(tile);
    for (std::size_t lane = 0; lane < tile.size; ++lane, ++done) {
      const ObjectView object = reader.object(lane);
      ASSERT_EQ(Object(object.begin(), object.end()), walked.outcomes[done].object);
    }
  }
}

void check_machine(const Family& family, std::size_t machine, const Objects& objects) {
  const MachineType& type = family.machines[machine];
  const std::vector<Statistic> statistics = folded_statistics(family, machine);
  MachineWalk walked(type, statistics, machine);
  if (testing::Test::HasFailure()) return;
  ASSERT_EQ(walked.outcomes.size(), objects.size());
  if (type.recode) check_recoding(family, type, walked);

  std::vector<Outcome> expected;
  for (const Object& object : objects) {
    Outcome& outcome = expected.emplace_back();
    if (tells_objects(type)) outcome.object = object;
    for (const Statistic& one : statistics) outcome.values.push_back(one.of_object(object));
  }
  if (type.sequence == MachineType::Sequence::none) {
    std::ranges::sort(expected);
    std::ranges::sort(walked.outcomes);
  } else {
    ASSERT_TRUE(type.appends || (type.object_of && type.path_of));
  }
  std::string names;
  for (const Statistic& one : statistics) names += " " + one.name;
  for (std::size_t i = 0; i < expected.size(); ++i) {
    ASSERT_EQ(walked.outcomes[i].object, expected[i].object);
    ASSERT_EQ(walked.outcomes[i].values, expected[i].values)
        << "for" << names << " of " << testing::PrintToString(expected[i].object);
  }
}

TEST_P(Conformance, MachinesGiveTheObjectsAndFoldsTheStatistics) {
  each_family(Trials::small, [](const Family& family) {
    if (family.machines.empty()) return;
    const Objects objects = listing(family, family.order());
    for (std::size_t machine = 0; machine < family.machines.size() && !HasFailure(); ++machine) {
      SCOPED_TRACE("machine " + std::to_string(machine));
      check_machine(family, machine, objects);
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
