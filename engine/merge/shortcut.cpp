#include "engine/merge/shortcut.hpp"

#include <algorithm>
#include <utility>

#include "engine/run/clock.hpp"
#include "kernels/methods/merging/diagram_order.hpp"

namespace rankwise::detail {
namespace {

// Goes through the matches by their own ranks, and speaks of the family's.
class MatchTraversal final : public Traversal {
 public:
  MatchTraversal(const Order& whole, const BigInt& total, const Order& matches, const BigInt& count)
      : whole_(whole), total_(total), matches_(matches), count_(count) {}

  void start(const BigInt& from, const BigInt& to, const StopFlag& /*halt*/) override {
    to_ = to;
    end_ = to == total_ ? count_ : matches_.rank(whole_.unrank(to));
    const BigInt first = matches_.rank(whole_.unrank(from));
    is_there_ = is_there_ && first == next_;
    next_ = first;
  }

  Tile next(std::size_t most, const StopFlag& /*pause*/) override {
    if (is_done()) return {};
    if (!stream_) stream_ = matches_.tiles();
    if (!std::exchange(is_there_, true)) stream_->seek(next_);
    left_ = end_ - next_;
    const Tile tile = stream_->next(at_most(left_, most));
    size_ = tile.size;
    next_ += size_;
    return tile;
  }

  bool is_done() const override { return next_ >= end_; }
  BigInt reached() override { return is_done() ? to_ : family_rank(next_); }
  BigInt position_of(std::size_t lane) override { return family_rank(next_ - size_ + lane); }

 private:
  BigInt family_rank(const BigInt& match) const { return whole_.rank(matches_.unrank(match)); }

  const Order& whole_;
  const BigInt& total_;
  const Order& matches_;
  const BigInt& count_;
  std::unique_ptr<TileStream> stream_;
  bool is_there_ = false;  // the stream stands at the next match

  BigInt to_;
  BigInt next_;
  BigInt end_;
  BigInt left_;
  std::size_t size_ = 0;  // of the latest tile
};

}  // namespace

bool read_only_folds(const Program& program, const std::vector<Program::Id>& expressions,
                     std::size_t machine) {
  using expression::Operation;
  const Program::Graph& graph = program.graph();
  for (const Program::Id root : expressions) {
    for (const Program::Id part : graph.parts_of(root)) {
      const expression::Node& node = graph.nodes()[part];
      if (node.operation == Operation::number || node.operation == Operation::length ||
          node.operation == Operation::element ||
          (node.operation == Operation::statistic &&
           !folds_along(graph.statistic_of(node), machine)))
        return false;
    }
  }
  return true;
}

std::unique_ptr<Shortcut> Shortcut::of(const Program& program, const Order& order,
                                       Request request) {
  const Family& family = program.family();
  // A subfamily's machines are still the whole family's.
  if (!order.rank || order.name != family.order().name || !family.within.empty()) return nullptr;
  try {
    Product::Request wanted{.conditions = {}, .is_ranked = true, .may_relax = request.may_relax};
    if (request.where) wanted.conditions.push_back(*request.where);
    Product product = Product::of(program, wanted);
    return std::make_unique<Shortcut>(program, order, std::move(request), std::move(product));
  } catch (const CannotMerge&) {
    return nullptr;
  }
}

Shortcut::Shortcut(const Program& program, const Order& order, Request request, Product product)
    : program_(program),
      order_(order),
      request_(std::move(request)),
      machine_(product.machine_index),
      is_exact_(product.is_exact),
      make_automaton_(automaton_of(std::move(product))) {}

bool Shortcut::build() {
  constexpr double kShortJobSeconds = 0.01;
  constexpr double kShareOfTime = 0.75;
  constexpr double kTurnSeconds = 0.002;
  const std::unique_lock lock(mutex_, std::try_to_lock);
  if (!lock || stage_ != Stage::building) return stage_ == Stage::ready;
  const double started = now();
  if (!begun_at_) begun_at_ = started;
  if (!request_.is_eager &&
      seconds_built_ > kShareOfTime * (started - *begun_at_ - kShortJobSeconds))
    return false;
  Stage stage = Stage::building;
  while (stage == Stage::building && (request_.is_eager || now() < started + kTurnSeconds))
    stage = advance();
  seconds_built_ += now() - started;
  if (stage != Stage::building) builder_.reset();
  stage_.store(stage, std::memory_order_release);
  return stage == Stage::ready;
}

Shortcut::Stage Shortcut::advance() try {
  constexpr std::size_t kMostBytes = std::size_t{128} << 20;
  constexpr std::size_t kWideLevel = 1 << 15;
  constexpr double kFewPathsInState = 2;
  if (!builder_) {
    const bool descends =
        program_.family().machines[machine_].sequence == MachineType::Sequence::descending;
    builder_ = std::make_unique<DiagramBuilder>(make_automaton_, descends,
                                                MergeResources{.bytes = kMostBytes});
  }
  builder_->advance();
  if (builder_->is_done()) return adopt(builder_->take());
  const Levels& levels = builder_->levels();
  return levels.size() > kWideLevel && levels.paths_in_state() < kFewPathsInState ? Stage::given_up
                                                                                  : Stage::building;
} catch (const Error&) {
  // Such as a family too large to rank, or an expression that fails, which the scan will name.
  return Stage::given_up;
}

Shortcut::Stage Shortcut::adopt(Diagram diagram) {
  const Family& family = program_.family();
  count_ = diagram.count();
  total_ = family.count();
  std::vector<Program::Id> read = request_.read;
  if (request_.where && !is_exact_) read.push_back(*request_.where);
  const bool folds = !request_.spells_objects && read_only_folds(program_, read, machine_);
  // What a match costs, in objects of the order's own tiles.
  const int cost = folds ? 1 : gives_coded_tiles(family, machine_) ? 2 : 64;
  if (count_ * cost > total_ && !request_.is_eager) return Stage::given_up;
  // This refuses an order that cannot rank at this size.
  if (total_ > 0) order_.rank(order_.unrank(total_ - 1));
  matches_ = diagram_order(family, machine_, std::make_shared<const Diagram>(std::move(diagram)));
  if (folds) matches_.tiles = matches_.folded_tiles;
  return Stage::ready;
}

std::unique_ptr<Traversal> Shortcut::traverse() const {
  return std::make_unique<MatchTraversal>(order_, total_, matches_, count_);
}

}  // namespace rankwise::detail
