// The head is the shortest prefix whose completions fit a table. A table is joined from those of
// the children, each under a row of its number, so no object is ever written one at a time.

#include <algorithm>
#include <ranges>

#include "kernels/base/assertion.hpp"
#include "kernels/methods/words/word_rule.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail {
namespace {

std::optional<Symbol> child_after(const Children& children, std::int64_t number) {
  if (children.kind == Children::Kind::list) {
    const auto next = std::ranges::upper_bound(children.list, number);
    return next == children.list.end() ? std::nullopt : std::optional(*next);
  }
  const std::int64_t next = std::max<std::int64_t>(number + 1, children.least);
  return next > children.most ? std::nullopt : std::optional(static_cast<Symbol>(next));
}

constexpr std::int64_t kBeforeAnyNumber = INT64_MIN;

class WordTiles final : public TileStream {
 public:
  WordTiles(SharedWordRule rule, const Coding& coding, decltype(Order::unrank) unrank, CacheId id)
      : rule_(std::move(rule)),
        length_(coding.length),
        largest_(coding.largest),
        unrank_(std::move(unrank)),
        cache_(id),
        levels_(length_ + 1) {
    levels_.front().state = rule_->start();
  }

  void seek(const BigInt& position) override {
    const Object word = unrank_(position);
    head_.clear();
    while (open_if_too_many()) push(word[head_.size()]);
    find_table();
    const ObjectView tail = ObjectView(word).subspan(head_.size());
    const auto lanes = std::views::iota(0U, static_cast<unsigned>(table_->size()));
    lane_ = *std::ranges::partition_point(lanes, [&](unsigned at) { return precedes(at, tail); });
    RANKWISE_ASSERT(lane_ < table_->size());
  }

  Tile next(std::size_t most) override {
    if (table_ != nullptr && lane_ == table_->size()) advance();
    if (table_ == nullptr) return {};
    const std::size_t size = std::min(most, table_->size() - lane_);
    lane_ += size;
    return {
        .size = size, .head = head_, .tails = table_, .first = lane_ - size, .alphabet = alphabet_};
  }

 private:
  struct Level {
    Object state;
    Object room;
    Children children;
  };

  bool open_if_too_many() {
    Level& level = levels_[head_.size()];
    const std::size_t depth = length_ - head_.size();
    if (depth == 0 || (depth <= kDeepestTail && rule_->has_few_tails(level.state))) return false;
    level.children = rule_->children(level.state, level.room);
    return true;
  }

  void push(Symbol number) {
    Object& state = levels_[head_.size() + 1].state;
    state = levels_[head_.size()].state;
    rule_->append(state, number);
    head_.push_back(number);
  }

  void advance() {
    lane_ = 0;
    table_ = nullptr;
    std::optional<Symbol> next;
    for (; !next && !head_.empty(); head_.pop_back()) {
      next = child_after(levels_[head_.size() - 1].children, head_.back());
    }
    if (!next) return;
    while (next) {
      push(*next);
      next = open_if_too_many() ? child_after(levels_[head_.size()].children, kBeforeAnyNumber)
                                : std::nullopt;
    }
    find_table();
  }

  void find_table() {
    static_cast<void>(cache_.renew_if_full());  // no table is held
    table_ = &table_of(levels_[head_.size()].state, length_ - head_.size(), key_, alphabet_);
  }

  const TailTable& table_of(ObjectView state, std::size_t depth, Object& key, Object& alphabet) {
    alphabet.clear();
    rule_->describe_tails(state, key, alphabet);
    return cache_.get(key, [&]() -> TailTable {
      if (std::optional<TailTable> own = rule_->own_tails(key)) return std::move(*own);
      return depth == 0 ? TailTable(1, 0, largest_) : join_children(state, depth);
    });
  }

  TailTable join_children(ObjectView state, std::size_t depth) {
    Object room, child, key, alphabet;
    const Children children = rule_->children(state, room);
    std::vector<std::pair<Symbol, const TailTable*>> parts;
    std::size_t lanes = 0;
    for (std::optional<Symbol> number = child_after(children, kBeforeAnyNumber); number;
         number = child_after(children, *number)) {
      child.assign(state.begin(), state.end());
      rule_->append(child, *number);
      parts.emplace_back(*number, &table_of(child, depth - 1, key, alphabet));
      lanes += parts.back().second->size();
    }
    RANKWISE_ASSERT(lanes > 0 && lanes <= kTileLanes);
    TailTable table(lanes, depth, largest_);
    std::size_t lane = 0;
    for (const auto& [number, part] : parts) {
      table.fill(0, lane, part->size(), number);
      copy_below_first_row(*part, table, lane);
      lane += part->size();
    }
    return table;
  }

  static void copy_below_first_row(const TailTable& part, TailTable& table, std::size_t lane) {
    with_lane_type(table.width(), [&]<class T>(T) {
      if constexpr (sizeof(T) <= sizeof(Symbol)) {
        for (std::size_t row = 0; row < part.depth(); ++row) {
          std::copy_n(part.rows<T>()[row], part.size(), table.row_to_fill<T>(row + 1) + lane);
        }
      }
    });
  }

  bool precedes(std::size_t lane, ObjectView tail) const {
    for (std::size_t row = 0; row < tail.size(); ++row) {
      const Symbol symbol = table_->get(row, lane);
      const Symbol number = alphabet_.empty() ? symbol : alphabet_[symbol];
      if (number != tail[row]) return number < tail[row];
    }
    return false;
  }

  SharedWordRule rule_;
  std::size_t length_;
  Symbol largest_;
  decltype(Order::unrank) unrank_;
  CacheHandle cache_;

  std::vector<Level> levels_;  // by the length of the prefix
  Object head_;
  Object key_;
  Object alphabet_;
  const TailTable* table_ = nullptr;
  std::size_t lane_ = 0;
};

}  // namespace

void give_word_tiles(Family& family, const SharedWordRule& rule) {
  Order& order = family.orders.front();
  order.tiles = [rule, coding = family.coding, unrank = order.unrank, id = CacheId()] {
    return std::make_unique<WordTiles>(rule, coding, unrank, id);
  };
}

}  // namespace rankwise::detail
