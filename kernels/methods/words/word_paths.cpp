// A WordRule's paths, for pruning and for merging.

#include "kernels/base/state_keys.hpp"
#include "kernels/methods/appending/appending_tree.hpp"
#include "kernels/methods/words/word_rule.hpp"

namespace rankwise::detail {
namespace {

class WordTree final : public RankedTree {
 public:
  WordTree(Ranks ranks, SharedWordRule rule)
      : RankedTree(std::move(ranks)), rule_(std::move(rule)), levels_(1) {
    levels_.front().state = rule_->start();
  }

  void open(ObjectView path, Children& children) override {
    const std::size_t depth = path.size();
    if (depth >= levels_.size()) levels_.resize(depth + 1);
    Level& level = levels_[depth];
    if (depth > 0) {
      level.state = levels_[depth - 1].state;
      rule_->append(level.state, path.back());
    }
    children = rule_->children(level.state, level.room);
  }

 private:
  struct Level {
    Object state;
    Object room;
  };

  SharedWordRule rule_;
  std::vector<Level> levels_;
};

// A symbol is its number less `lowest`, so that none is negative.
class WordMachine final : public Machine {
 public:
  WordMachine(SharedWordRule rule, Symbol lowest) : rule_(std::move(rule)), lowest_(lowest) {}

  void start(KeyBuffer& state) override { write_list_key(rule_->start(), state); }

  void expand(std::size_t /*depth*/, KeyView state, Moves& moves) override {
    read_list_key(state, from_);
    const Children children = rule_->children(from_, room_);
    moves.is_object = children.kind == Children::Kind::leaf;
    for (const Symbol number : children.list) add(number, moves);
    for (Symbol number = children.least; number <= children.most; ++number) add(number, moves);
  }

 private:
  void add(Symbol number, Moves& moves) {
    to_ = from_;
    rule_->append(to_, number);
    write_list_key(to_, moves.target());
    moves.add(number - lowest_);
  }

  SharedWordRule rule_;
  Symbol lowest_;
  Object from_;
  Object to_;
  Object room_;
};

std::int64_t combined(const WordSum& sum, std::int64_t so_far, std::int64_t term) {
  return sum.is_maximum ? std::max(so_far, term) : so_far + term;
}

Bounds with_later(const WordSum& sum, std::int64_t so_far, ObjectView state) {
  const Bounds later = sum.later(state);
  return {combined(sum, so_far, later.least), combined(sum, so_far, later.most)};
}

class WordFold final : public PathFold {
 public:
  WordFold(WordSum sum, Symbol lowest) : sum_(std::move(sum)), lowest_(lowest) {}

  void start(KeyBuffer& own) override {
    if (sum_.reads_previous || sum_.is_maximum) own.put(Symbol{0});
  }

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    read_list_key(move.from, state_);
    const Symbol number = move.symbol + lowest_;
    if (sum_.reads_previous) next.put(number);
    const std::int64_t term =
        sum_.term({.state = state_,
                   .index = static_cast<std::int64_t>(move.depth),
                   .previous = sum_.reads_previous ? state_from<Symbol>(own) : 0,
                   .number = number});
    if (!sum_.is_maximum) return term;
    next.put(std::max(state_from<Symbol>(own), static_cast<Symbol>(term)));
    return 0;
  }

  Bounds rest(std::size_t /*depth*/, KeyView state, KeyView own) override {
    read_list_key(state, state_);
    return with_later(sum_, sum_.is_maximum ? state_from<Symbol>(own) : 0, state_);
  }

 private:
  WordSum sum_;
  Symbol lowest_;
  Object state_;
};

FoldMaker word_fold(const WordSum& sum, Symbol lowest) {
  return [=] { return std::make_unique<WordFold>(sum, lowest); };
}

BoundsFunction word_bounds(const SharedWordRule& rule, const WordSum& sum) {
  struct Summed {
    Object state;
    std::int64_t sum = 0;
  };
  return along_path(
      Summed{.state = rule->start()},
      [rule, sum](Summed& summed, ObjectView path) {
        summed.sum = combined(sum, summed.sum,
                              sum.term({.state = summed.state,
                                        .index = std::ssize(path) - 1,
                                        .previous = path.size() > 1 ? path[path.size() - 2] : 0,
                                        .number = path.back()}));
        rule->append(summed.state, path.back());
      },
      [sum](const Summed& summed, ObjectView) {
        return with_later(sum, summed.sum, summed.state);
      })();
}

void add_to_each(ObjectView numbers, Symbol amount, Object& sums) {
  sums.assign(numbers.begin(), numbers.end());
  for (Symbol& number : sums) number += amount;
}

}  // namespace

void give_word_prefixes(Family& family, const SharedWordRule& rule) {
  Order& order = family.orders.front();
  order.prefixes = {
      .make_tree = [rule, ranks = RankedTree::Ranks(order)](
                       const Limits&) { return std::make_unique<WordTree>(ranks, rule); },
      .appends = true};
}

void add_word_machine(Family& family, const SharedWordRule& rule, WordPaths paths,
                      const std::vector<WordSum>& sums) {
  // All of a state's targets are held at once, and take the square of the length.
  constexpr std::int64_t kLongestMerged = 2000;
  if (paths != WordPaths::counted && family.length.most > kLongestMerged) return;
  const auto lowest = static_cast<Symbol>(
      paths == WordPaths::decoded ? std::min<std::int64_t>(family.numbers.least, 0) : 0);
  MachineType type{.make = [=] { return std::make_unique<WordMachine>(rule, lowest); }};
  if (paths != WordPaths::counted) type.sequence = MachineType::Sequence::ascending;
  type.appends = paths == WordPaths::objects;
  if (paths == WordPaths::decoded) {
    type.numbers = word_fold({.statistic = {},
                              .term = [](const WordStep& step) { return step.number; },
                              .later = [](ObjectView) { return Bounds{}; }},
                             lowest);
    type.object_of = [=](ObjectView path, Object& word) { add_to_each(path, lowest, word); };
    type.path_of = [=](ObjectView word) {
      Object path;
      add_to_each(word, -lowest, path);
      return path;
    };
  }
  family.machines.push_back(std::move(type));
  for (const WordSum& sum : sums) {
    const auto named = std::ranges::find(family.statistics, sum.statistic, &Statistic::name);
    RANKWISE_ASSERT(named != family.statistics.end());
    named->folds.resize(family.machines.size());
    named->folds.back() = word_fold(sum, lowest);
    if (paths != WordPaths::counted && !named->on_prefixes) {
      named->on_prefixes = std::bind_front(word_bounds, rule, sum);
    }
  }
}

WordSum descents_of_words() {
  return {.statistic = "descents",
          .term = [](const WordStep& step) { return one_if(step.previous > step.number); },
          .later = [](ObjectView state) { return Bounds{0, std::ssize(state)}; },
          .reads_previous = true};
}

WordSum major_index_of_words(std::int64_t n) {
  return {.statistic = "major_index",
          .term = [](const WordStep& step) { return step.previous > step.number ? step.index : 0; },
          .later =
              [n](ObjectView state) {
                return Bounds{0, pairs_among(n) - pairs_among(n - std::ssize(state))};
              },
          .reads_previous = true};
}

}  // namespace rankwise::detail
