// A default order's tree of prefixes, and the statistics' bounds on its nodes, against the listing.

#include <algorithm>
#include <map>
#include <set>

#include "kernels/tiles/tile_reader.hpp"
#include "tests/conformance/conformance.hpp"
#include "tests/support/statistics.hpp"

namespace rankwise::detail {
namespace {

using Kind = Children::Kind;
using testing::PrintToString;

Object owned(ObjectView view) { return {view.begin(), view.end()}; }

Bounds no_limits(std::string_view) { return Bounds::any(); }

bool follows(Prefixes::Trend trend, const Object& object) {
  switch (trend) {
    case Prefixes::Trend::distinct:
      return std::set(object.begin(), object.end()).size() == object.size();
    case Prefixes::Trend::increasing:
      return std::ranges::adjacent_find(object, std::greater_equal()) == object.end();
    case Prefixes::Trend::not_increasing: return std::ranges::is_sorted(object, std::greater());
    default: return true;
  }
}

bool is_child(const Children& children, Symbol symbol) {
  if (children.kind == Kind::list) return std::ranges::count(children.list, symbol) == 1;
  return children.kind != Kind::leaf && children.least <= symbol && symbol <= children.most &&
         (children.gaps == nullptr || (children.gaps[symbol / 64] >> (symbol % 64) & 1) == 0);
}

Object symbols_of(const Children& children) {
  if (children.kind == Kind::list) return owned(children.list);
  Object symbols;
  for (Symbol symbol = children.least; symbol <= children.most; ++symbol) {
    if (is_child(children, symbol)) symbols.push_back(symbol);
  }
  if (children.descending) std::ranges::reverse(symbols);
  return symbols;
}

// An object with its position and the values of its statistics.
struct Listed {
  BigInt position;
  Object object;
  std::vector<std::int64_t> values = {};
};

// Walks a tree as the search does, and holds each leaf to what was claimed on the way to it.
class TreeWalk {
 public:
  TreeWalk(const Family& family, const Limits& limits)
      : family_(family),
        prefixes_(family.order().prefixes),
        tree_(prefixes_.make_tree(limits)),
        statistics_(family.statistics) {
    std::erase_if(statistics_, [](const Statistic& one) { return !is_small_integer(one); });
    for (const StatisticFunction& function : family.functions) {
      statistics_.push_back(function.make(function.example_argument));
    }
    for (const Statistic& one : statistics_) {
      bounds_.push_back(one.on_prefixes ? one.on_prefixes() : BoundsFunction());
      const bool sieves = one.make_sieve && prefixes_.appends && family.numbers.most < 64;
      sieves_.push_back(sieves ? one.make_sieve() : Sieve());
    }
  }

  PrefixTree& tree() { return *tree_; }
  const std::vector<Statistic>& statistics() const { return statistics_; }

  Listed listed(const BigInt& position, const Object& object) const {
    Listed one{.position = position, .object = object};
    for (const Statistic& statistic : statistics_)
      one.values.push_back(statistic.of_object(object));
    return one;
  }

  struct Leaf {
    Object path;
    Object object;
  };
  struct Start {
    BigInt position;
    std::size_t leaves_before;
  };
  std::vector<Leaf> leaves;
  std::vector<Start> starts;
  std::map<Object, std::size_t> leaves_before;  // of each node, by its path

  void visit_all() {
    leaves_before[path_] = leaves.size();
    starts.push_back({.position = tree_->start_of(path_), .leaves_before = leaves.size()});
    const Children children = enter();
    const Object symbols = symbols_of(children);
    if (children.kind == Kind::leaf) reach(claims_.back().front, path_);
    if (children.kind == Kind::lanes) take_lanes(symbols);
    if (children.kind == Kind::range || children.kind == Kind::list) {
      for (const Symbol symbol : symbols) {
        if (testing::Test::HasFailure()) break;
        path_.push_back(symbol);
        visit_all();
        path_.pop_back();
      }
    }
    claims_.pop_back();
  }

  // Down to a leaf or a dead end, which the result tells apart.
  std::optional<Object> visit(const Object& path) {
    claims_.clear();
    leaves.clear();
    for (path_.clear();; path_.push_back(path[path_.size()])) {
      const Children children = enter();
      if (path_.size() == path.size()) {
        if (children.kind == Kind::leaf) reach(claims_.back().front, path_);
        break;
      }
      const Symbol next = path[path_.size()];
      if (!is_child(children, next)) {
        ADD_FAILURE() << next << " is no child of " << PrintToString(path_);
        break;
      }
      if (children.kind == Kind::lanes) {
        take_lanes({next});
        break;
      }
    }
    return leaves.empty() ? std::nullopt : std::optional(leaves.front().object);
  }

  // How many leaves lie before a place, which under Limits may be outside the tree.
  std::size_t leaves_before_place(const PrefixTree::Place& place) {
    if (const auto node = leaves_before.find(place.path); node != leaves_before.end()) {
      const bool is_leaf = node->second < leaves.size() && leaves[node->second].path == place.path;
      return node->second + (is_leaf && place.is_past_start ? 1 : 0);
    }
    Children children;
    const ObjectView path = place.path;
    std::size_t depth = 0;
    for (; depth < path.size(); ++depth) {
      children = {};
      tree_->open(path.first(depth), children);
      if (!is_child(children, path[depth]) || children.kind == Kind::lanes) break;
    }
    EXPECT_EQ(depth + 1, path.size()) << "the place " << PrintToString(place.path);
    EXPECT_TRUE(children.kind == Kind::range || children.kind == Kind::lanes);
    if (depth == path.size()) return 0;
    const Object parent = owned(path.first(depth));
    std::size_t before = leaves_before.at(parent);
    for (; before < leaves.size(); ++before) {
      const Object& leaf = leaves[before].path;
      if (leaf.size() <= depth || !std::equal(parent.begin(), parent.end(), leaf.begin())) break;
      if (children.descending ? leaf[depth] < path[depth] : leaf[depth] > path[depth]) break;
    }
    return before;
  }

 private:
  struct Claim {
    Object front;
    Object back;
    std::optional<Bounds> length;
    std::vector<Bounds> bounds = {};
    std::vector<std::uint64_t> allowed = {};  // by each sieve; nothing once it has refused
  };

  Children enter() {
    Children children;
    tree_->open(path_, children);
    Prefix prefix{.path = path_, .is_whole = children.kind == Kind::leaf};
    if (prefixes_.appends) {
      prefix.front = path_;
    } else {
      tree_->describe(prefix);
    }
    Claim claim{.front = owned(prefix.front), .back = owned(prefix.back), .length = prefix.length};
    for (std::size_t i = 0; i < statistics_.size(); ++i) {
      claim.bounds.push_back(bounds_[i] ? bounds_[i](prefix) : Bounds::any());
      const bool asks = sieves_[i] && !prefix.is_whole && passes_sieve(i, path_);
      claim.allowed.push_back(asks ? sieves_[i](path_) : 0);
    }
    claims_.push_back(std::move(claim));
    return children;
  }

  bool passes_sieve(std::size_t statistic, const Object& front) const {
    return front.empty() || (claims_[front.size() - 1].allowed[statistic] >> front.back() & 1) != 0;
  }

  void take_lanes(const Object& symbols) {
    TileReader reader(family_.coding);
    for (std::size_t done = 0; done < symbols.size();) {
      const std::size_t most = std::min({symbols.size() - done, 1 + 3 * done, kTileLanes});
      const Tile tile = tree_->tile(path_, symbols[done], most);
      ASSERT_TRUE(tile.size > 0 && tile.size <= most);
      reader.open(tile);
      for (std::size_t lane = 0; lane < tile.size; ++lane) {
        Object path = path_;
        path.push_back(symbols[done++]);
        leaves_before[path] = leaves.size();
        reach(owned(reader.object(lane)), path);
      }
    }
  }

  void reach(const Object& object, const Object& path) {
    leaves.push_back({.path = path, .object = object});
    ASSERT_EQ(family_.check(object), std::nullopt) << PrintToString(object);
    ASSERT_TRUE(!prefixes_.appends || (object == path && follows(prefixes_.trend, object)));
    const std::vector<std::int64_t> values = listed(0, object).values;
    for (std::size_t depth = 0; depth < claims_.size(); ++depth) {
      const Claim& claim = claims_[depth];
      const auto where = [&] {
        return fmt::format(" at depth {} of the path {} to {}", depth, PrintToString(path),
                           PrintToString(object));
      };
      ASSERT_TRUE(claim.front.size() <= object.size() &&
                  std::equal(claim.front.begin(), claim.front.end(), object.begin()))
          << "the front" << where();
      ASSERT_TRUE(claim.back.empty() ||
                  (family_.length.spread() == 0 && claim.back.size() <= object.size() &&
                   std::equal(claim.back.rbegin(), claim.back.rend(), object.rbegin())))
          << "the back" << where();
      ASSERT_TRUE(claim.length.value_or(family_.length).contains(std::ssize(object)))
          << "the length" << where();
      for (std::size_t i = 0; i < values.size(); ++i) {
        ASSERT_TRUE(claim.bounds[i].contains(values[i]))
            << statistics_[i].name << " is " << values[i] << ", outside " << claim.bounds[i].least
            << " to " << claim.bounds[i].most << where();
      }
    }
    for (std::size_t i = 0; i < values.size() && !object.empty(); ++i) {
      if (!sieves_[i]) continue;
      ASSERT_EQ(passes_sieve(i, object), values[i] == statistics_[i].sieved_value)
          << "the sieve of " << statistics_[i].name << " on " << PrintToString(object);
    }
  }

  const Family& family_;
  const Prefixes& prefixes_;
  std::unique_ptr<PrefixTree> tree_;
  std::vector<Statistic> statistics_;
  std::vector<BoundsFunction> bounds_;
  std::vector<Sieve> sieves_;
  Object path_;
  std::vector<Claim> claims_;  // by depth
};

BigInt end_of(const Family& family) {
  const Order& order = family.order();
  return order.ranked() ? family.count() : BigInt(order.shards() << order.shard_bits);
}

// The first objects from a position on, `most` at most.
std::vector<Listed> listed_from(const Family& family, const TreeWalk& walker, BigInt from,
                                std::size_t most) {
  const Order& order = family.order();
  std::vector<Listed> all;
  if (order.ranked()) {
    for (const Object& object : walk(order, from, most).objects) {
      all.push_back(walker.listed(from++, object));
    }
    return all;
  }
  TileReader reader(family.coding);
  const std::unique_ptr<Traversal> traversal = order.inside_shards();
  traversal->start(from, end_of(family), false);
  while (!traversal->is_done() && all.size() < most) {
    const Tile tile = traversal->next(std::min(most - all.size(), kTileLanes), false);
    reader.open(tile);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      all.push_back(walker.listed(traversal->position_of(lane), owned(reader.object(lane))));
    }
  }
  return all;
}

using LimitsByName = std::map<std::string, Bounds, std::less<>>;

void check_whole_tree(const Family& family, const std::vector<Listed>& all,
                      const LimitsByName& limits, const std::vector<BigInt>& probes) {
  TreeWalk walker(family, [&](std::string_view name) {
    const auto found = limits.find(name);
    return found == limits.end() ? Bounds::any() : found->second;
  });
  walker.visit_all();
  if (testing::Test::HasFailure()) return;

  std::vector<BigInt> positions;  // of the leaves
  for (const Listed& one : all) {
    if (positions.size() < walker.leaves.size() &&
        walker.leaves[positions.size()].object == one.object) {
      positions.push_back(one.position);
      ASSERT_EQ(walker.tree().position_of(one.object), one.position);
      continue;
    }
    bool is_excluded = false;
    for (std::size_t i = 0; i < one.values.size(); ++i) {
      const auto limit = limits.find(walker.statistics()[i].name);
      is_excluded |= limit != limits.end() && !limit->second.contains(one.values[i]);
    }
    ASSERT_TRUE(is_excluded) << PrintToString(one.object) << " is lost, or out of order";
  }
  ASSERT_EQ(positions.size(), walker.leaves.size());

  const auto leaves_before = [&](const BigInt& position) {
    return static_cast<std::size_t>(std::ranges::lower_bound(positions, position) -
                                    positions.begin());
  };
  for (const TreeWalk::Start& start : walker.starts) {
    ASSERT_EQ(leaves_before(start.position), start.leaves_before)
        << "a node starts at " << start.position;
  }
  for (const BigInt& position : probes) {
    ASSERT_EQ(walker.leaves_before_place(walker.tree().place_of(position)), leaves_before(position))
        << "the place of " << position;
  }
}

// The other tests pass over an order without a tree.
TEST_P(Conformance, DefaultOrderHasPrefixes) {
  each_family(Trials::small, [](const Family& family) {
    EXPECT_TRUE(family.count() == 0 || family.order().prefixes.make_tree);
  });
  EXPECT_TRUE(type().at(type().trials.benchmark).order().prefixes.make_tree);
}

TEST_P(Conformance, PrefixesHoldForAllCompletions) {
  constexpr int kLimitedTrees = 6;
  constexpr std::size_t kMostLimitedNumbers = 40'000;
  each_family(Trials::small, [this](const Family& family) {
    if (!family.order().prefixes.make_tree) return;
    const BigInt end = end_of(family);
    if (end == 0) return;
    const TreeWalk plain(family, no_limits);
    const std::vector<Listed> all = listed_from(family, plain, 0, SIZE_MAX);
    std::vector<BigInt> probes;
    for (const Listed& one : all) {
      probes.push_back(one.position);
      if (family.order().ranked()) continue;
      if (one.position + 1 < end) probes.emplace_back(one.position + 1);
      probes.push_back(big_below(end));
    }
    check_whole_tree(family, all, {}, probes);

    if (all.empty() || plain.statistics().empty()) return;
    if (all.size() * all.front().object.size() > kMostLimitedNumbers) return;
    for (int trial = 0; trial < kLimitedTrees && !HasFailure(); ++trial) {
      LimitsByName limits;
      std::string text;
      for (std::size_t count = 1 + below(2); count > 0; --count) {
        const std::size_t index = below(plain.statistics().size());
        const std::int64_t one = all[below(all.size())].values[index];
        const std::int64_t other = all[below(all.size())].values[index];
        Bounds limit{std::min(one, other), std::max(one, other)};
        if (below(3) == 0) limit.least = Bounds::any().least;
        if (below(3) == 0) limit.most = Bounds::any().most;
        const std::string& name = plain.statistics()[index].name;
        limits[name] = limit;
        text += fmt::format("{} from {} to {}; ", name, limit.least, limit.most);
      }
      SCOPED_TRACE(text);
      check_whole_tree(family, all, limits, probes);
    }
  });
}

TEST_P(Conformance, PrefixesHoldAlongPathsOfLargeTrees) {
  // Each node's claim is kept, which takes the square of the length.
  constexpr std::int64_t kLongest = 3000;
  each_family(Trials::large, [this](const Family& family) {
    if (!family.order().prefixes.make_tree) return;
    const BigInt end = end_of(family);
    if (end == 0) return;
    TreeWalk walker(family, no_limits);
    const BigInt near_an_end = big_below(sqrt(end));
    for (const BigInt& from : {big_below(end), BigInt(0), near_an_end, BigInt(end - 1),
                               BigInt(end - 1 - near_an_end), big_below(end)}) {
      for (const Listed& one : listed_from(family, walker, from, 1)) {
        if (std::ssize(one.object) > kLongest) continue;
        const PrefixTree::Place place = walker.tree().place_of(one.position);
        ASSERT_FALSE(place.is_past_start);
        ASSERT_EQ(walker.visit(place.path), one.object);
        ASSERT_EQ(walker.tree().position_of(one.object), one.position);
        if (place.path.empty()) continue;
        const Object node = owned(ObjectView(place.path).first(below(place.path.size())));
        const BigInt start = walker.tree().start_of(node);
        ASSERT_LE(start, one.position);
        const Object first = walker.tree().place_of(start).path;
        ASSERT_TRUE(first.size() >= node.size() &&
                    std::equal(node.begin(), node.end(), first.begin()));
        if (HasFailure()) return;
      }
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
