#include "kernels/methods/backtrack/prefix_shards.hpp"

#include <queue>
#include <random>

namespace rankwise::detail::backtrack {
namespace {

constexpr std::size_t kFewestShards = 256;
constexpr std::size_t kMostShards = 1 << 16;
constexpr std::uint64_t kLightShard = 1 << 15;  // nodes: about a millisecond
constexpr std::uint64_t kHeaviestShard = std::uint64_t{1} << 56;
// Every process makes the list before it starts, so the time for that is limited.
constexpr std::uint64_t kProbingSteps = 1 << 23;
constexpr std::uint64_t kSplittingSteps = 1 << 24;

}  // namespace

// Splits the prefix that seems heaviest, again and again.
class PrefixShards::Splitter {
 public:
  Splitter(PrefixShards& shards, SearchTree& tree, std::size_t length, std::uint64_t step_cost)
      : shards_(shards), tree_(tree), path_(length), step_cost_(step_cost) {}

  void run() {
    if (!path_.empty()) unsplit_.push({probe(), 0});
    while (!unsplit_.empty() && count_ < kMostShards && steps_ < kSplittingSteps) {
      const Weighed heaviest = unsplit_.top();
      if (count_ >= kFewestShards && heaviest.weight <= kLightShard) break;
      unsplit_.pop();
      split(heaviest.node, heaviest.weight);
    }
  }

 private:
  struct Weighed {
    std::uint64_t weight;
    std::uint32_t node;
    // Of equal weights, the older comes first.
    bool operator<(const Weighed& other) const {
      return weight != other.weight ? weight < other.weight : node > other.node;
    }
  };

  ObjectView prefix() const { return {path_.data(), depth_}; }

  bool descend(Symbol symbol) {
    steps_ += step_cost_;
    if (!tree_.place(prefix(), symbol)) return false;
    path_[depth_++] = symbol;
    return true;
  }

  void ascend() {
    --depth_;
    tree_.retract(prefix(), path_[depth_]);
  }

  void list_candidates(Object& all) {
    all.clear();
    for (Symbol x = kNoCandidate; (x = tree_.candidate(prefix(), x)) != kNoCandidate;) {
      all.push_back(x);
    }
    steps_ += all.size();
  }

  // Knuth's estimate of the nodes from here down, by one random descent.
  std::uint64_t probe() {
    const std::size_t top = depth_;
    std::uint64_t nodes = 1;
    for (std::uint64_t level = 1; depth_ < path_.size() && nodes < kHeaviestShard; nodes += level) {
      list_candidates(choices_);
      while (!choices_.empty()) {
        Symbol& chosen = choices_[choices_.size() == 1 ? 0 : random_() % choices_.size()];
        if (descend(chosen)) break;
        chosen = choices_.back();
        choices_.pop_back();
      }
      if (choices_.empty()) break;
      level = level > kHeaviestShard / choices_.size() ? kHeaviestShard : level * choices_.size();
    }
    while (depth_ > top) ascend();
    return std::min(nodes, kHeaviestShard);
  }

  // Gives the node at which the tree stands its children, and returns the first.
  std::uint32_t add_children(std::uint32_t node) {
    list_candidates(children_);
    std::erase_if(children_, [this](Symbol symbol) {
      if (!descend(symbol)) return true;
      ascend();
      return false;
    });
    std::vector<Node>& nodes = shards_.nodes_;
    nodes[node].first_child = static_cast<std::uint32_t>(nodes.size());
    nodes[node].children = static_cast<std::uint32_t>(children_.size());
    for (const Symbol symbol : children_) nodes.push_back({node, symbol});
    count_ = count_ - 1 + children_.size();
    return nodes[node].first_child;
  }

  void split(std::uint32_t node, std::uint64_t weight) {
    move_to_prefix(tree_, path_.data(), depth_, shards_.prefix_of(node));
    steps_ += depth_ * step_cost_;
    std::uint32_t child = add_children(node);
    while (children_.size() == 1 && depth_ + 1 < path_.size()) {
      descend(children_.front());
      child = add_children(child);
    }
    if (depth_ + 1 == path_.size()) return;
    for (const Symbol symbol : children_) {
      // One probe mostly falls far short, so half of a weight is inherited. A prefix is then left
      // whole only if several of its ancestors seemed light too.
      std::uint64_t estimate = weight / children_.size();
      if (steps_ < kProbingSteps && descend(symbol)) {
        estimate = (estimate + probe()) / 2;
        ascend();
      }
      unsplit_.push({estimate, child++});
    }
  }

  PrefixShards& shards_;
  SearchTree& tree_;
  Object path_;
  std::size_t depth_ = 0;
  std::uint64_t step_cost_;
  std::uint64_t steps_ = 0;
  std::size_t count_ = 1;
  std::priority_queue<Weighed> unsplit_;
  std::mt19937_64 random_;  // the standard fixes its numbers
  Object children_;
  Object choices_;
};

PrefixShards::PrefixShards(SearchTree& tree, std::size_t length, std::uint64_t step_cost) {
  Splitter(*this, tree, length, step_cost).run();
  for (std::vector<std::uint32_t> pending{0}; !pending.empty();) {
    const std::uint32_t index = pending.back();
    pending.pop_back();
    const Node& node = nodes_[index];
    if (node.first_child == 0) leaves_.push_back(index);
    for (std::uint32_t i = node.children; i-- > 0;) pending.push_back(node.first_child + i);
  }
}

Object PrefixShards::prefix_of(std::uint32_t node) const {
  Object prefix;
  for (; node != 0; node = nodes_[node].parent) prefix.push_back(nodes_[node].symbol);
  std::ranges::reverse(prefix);
  return prefix;
}

}  // namespace rankwise::detail::backtrack
