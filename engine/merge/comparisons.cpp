#include "engine/merge/comparisons.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "kernels/base/varints.hpp"

namespace rankwise::detail {
namespace {

// What a step does with each number that the state holds, and whether it then holds the new one.
struct ComparingStep {
  struct Held {
    std::int64_t bit;  // 0 if it is not compared now
    bool stays;
  };
  std::vector<Held> held;
  bool keeps_new = false;
};

class ComparingFold final : public PathFold {
 public:
  explicit ComparingFold(std::shared_ptr<const std::vector<ComparingStep>> steps)
      : steps_(std::move(steps)) {}

  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    if (move.depth >= steps_->size()) return 0;
    const ComparingStep& step = (*steps_)[move.depth];
    const auto place = static_cast<std::uint64_t>(move.symbol);
    std::int64_t larger = 0;
    for (const auto [bit, stays] : step.held) {
      const std::uint64_t below = take_varint(own);
      if (place >= below) larger |= bit;
      if (stays) put_varint(next, place < below ? below - 1 : below);
    }
    if (step.keeps_new) put_varint(next, place);
    return larger;
  }
  Bounds rest(std::size_t /*depth*/, KeyView /*state*/, KeyView /*own*/) override {
    return Bounds::any();
  }

 private:
  std::shared_ptr<const std::vector<ComparingStep>> steps_;
};

}  // namespace

std::optional<Comparisons> Comparisons::in(const Program::Graph& graph,
                                           const std::vector<Program::Id>& expressions) {
  using expression::Operation;
  constexpr std::size_t kMostBits = 62;
  const std::vector<expression::Node>& nodes = graph.nodes();
  const auto is_number = [&](Program::Id id) { return nodes[id].operation == Operation::number; };
  const auto index_of = [&](Program::Id id) {
    const bool is_fixed = is_number(id) && nodes[nodes[id].left].is_constant();
    return is_fixed ? nodes[nodes[id].left].bounds.least : 0;
  };
  Comparisons found;
  for (const Program::Id root : expressions) {
    if (is_number(root)) return std::nullopt;
    for (const Program::Id part : graph.parts_of(root)) {
      const expression::Node& node = nodes[part];
      if (node.operation == Operation::all_different) return std::nullopt;
      if (!has_right(node.operation) || (!is_number(node.left) && !is_number(node.right))) continue;
      const auto [earlier, later] = std::minmax({index_of(node.left), index_of(node.right)});
      if (!is_comparison(node.operation) || earlier < 1 || earlier == later) return std::nullopt;
      std::vector<std::int64_t>& partners = found.earlier_[later];
      if (std::ranges::count(partners, earlier) == 0) partners.push_back(earlier);
      if (partners.size() > kMostBits) return std::nullopt;
    }
  }
  return found.earlier_.empty() ? std::nullopt : std::optional(std::move(found));
}

int Comparisons::bit_of(std::int64_t earlier, std::int64_t later) const {
  const std::vector<std::int64_t>& partners = earlier_.at(later);
  return static_cast<int>(std::ranges::find(partners, earlier) - partners.begin());
}

int Comparisons::most_bits() const {
  std::size_t most = 0;
  for (const auto& later : earlier_) most = std::max(most, later.second.size());
  return static_cast<int>(most);
}

FoldMaker Comparisons::fold() const {
  std::map<std::int64_t, std::int64_t> last_use;
  for (const auto& [later, partners] : earlier_) {
    for (const std::int64_t earlier : partners) last_use[earlier] = later;
  }
  auto steps = std::make_shared<std::vector<ComparingStep>>();
  std::vector<std::int64_t> held;
  for (std::int64_t index = 1; index <= earlier_.rbegin()->first; ++index) {
    ComparingStep& step = steps->emplace_back();
    const auto partners = earlier_.find(index);
    for (const std::int64_t earlier : held) {
      const bool is_compared =
          partners != earlier_.end() && std::ranges::count(partners->second, earlier) != 0;
      step.held.push_back({.bit = is_compared ? std::int64_t{1} << bit_of(earlier, index) : 0,
                           .stays = last_use[earlier] > index});
    }
    std::erase_if(held, [&](std::int64_t earlier) { return last_use[earlier] == index; });
    step.keeps_new = last_use.contains(index);
    if (step.keeps_new) held.push_back(index);
  }
  return [steps] { return std::make_unique<ComparingFold>(steps); };
}

}  // namespace rankwise::detail
