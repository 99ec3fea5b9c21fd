#include "kernels/families/spanning_trees/sweep_tails.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

constexpr std::size_t kFewestSlots = 256;
constexpr std::size_t kPositionSpread = 0x9E37'79B9'7F4A'7C15;
// Fewer tails than this are written anew each time, since a table has a fixed cost.
constexpr std::size_t kFewestTailsToCopy = 4;

}  // namespace

SweepTails::SweepTails(const Sweep& sweep, CacheId id)
    : symbols_(sweep.symbols()),
      first_((symbols_ - std::min(symbols_, kDeepestTail)) * kDigitsPerSymbol),
      end_(sweep.edges.size()),
      steps_(end_ - first_),
      cache_(id) {
  forget();
  std::u16string links;
  const auto local = [&](Symbol vertex) {
    const auto index =
        static_cast<char16_t>(std::ranges::find(vertices_, vertex) - vertices_.begin());
    if (index == vertices_.size()) {
      vertices_.push_back(vertex);
      links.push_back(index);
    }
    return index;
  };
  for (std::size_t position = end_; position-- > first_;) {
    const std::size_t remaining = vertices_.size();
    const char16_t from = local(sweep.edges[position].from);
    const char16_t to = local(sweep.edges[position].to);
    steps_[position - first_] = {.from = from,
                                 .to = to,
                                 .last_link = graphs::unite(links, from, to),
                                 .remaining = remaining};
  }
}

SweepTails::State& SweepTails::start(const std::function<Symbol(Symbol)>& component) {
  Object names;
  std::u16string blocks;
  for (const Symbol vertex : vertices_) {
    names.push_back(component(vertex));
    blocks.push_back(static_cast<char16_t>(std::ranges::find(names, names.back()) - names.begin()));
  }
  return state_at(first_, blocks);
}

SweepTails::State& SweepTails::state_at(std::size_t position, Blocks blocks) {
  const std::size_t hash = std::hash<Blocks>()(blocks) + position * kPositionSpread;
  const std::size_t last = slots_.size() - 1;
  std::size_t at = hash & last;
  for (; slots_[at].state != nullptr; at = (at + 1) & last) {
    State& state = *slots_[at].state;
    if (slots_[at].hash == hash && state.position == position && state.blocks == blocks) {
      return state;
    }
  }
  std::pmr::polymorphic_allocator<> allocator(&arena_);
  auto* const state = allocator.new_object<State>();
  auto* const copy = allocator.allocate_object<char16_t>(blocks.size());
  std::ranges::copy(blocks, copy);
  state->blocks = {copy, blocks.size()};
  state->position = static_cast<std::uint32_t>(position);
  slots_[at] = {.hash = hash, .state = state};
  cache_.charge(sizeof(State) + 4 * sizeof(Slot) + blocks.size() * sizeof(char16_t));
  if (2 * ++states_ > last) double_slots();
  return *state;
}

void SweepTails::double_slots() {
  const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
  const std::size_t last = slots_.size() - 1;
  for (const Slot& slot : old) {
    if (slot.state == nullptr) continue;
    std::size_t at = slot.hash & last;
    while (slots_[at].state != nullptr) at = (at + 1) & last;
    slots_[at] = slot;
  }
}

// Whether the edge's ends can still be connected without it.
bool SweepTails::can_skip(const State& state) {
  const Step& step = steps_[state.position - first_];
  if (!step.last_link) return true;
  std::u16string& links = scratch_ = state.blocks;
  for (std::size_t later = state.position - first_ + 1; later < steps_.size(); ++later) {
    if (steps_[later].last_link) graphs::unite(links, steps_[later].from, steps_[later].to);
  }
  return !graphs::unite(links, step.from, step.to);
}

void SweepTails::expand(State& state) {
  const Step& step = steps_[state.position - first_];
  const auto [low, high] = std::minmax(state.blocks[step.from], state.blocks[step.to]);
  const Blocks blocks = state.blocks.substr(0, step.remaining);
  if (low == high || can_skip(state)) state.after[0] = &state_at(state.position + 1, blocks);
  if (low != high) {
    std::ranges::replace(scratch_ = blocks, high, low);
    state.after[1] = &state_at(state.position + 1, scratch_);
  }
  state.expanded = true;
}

std::size_t SweepTails::count(State& state) {
  if (state.position == end_) return state.lanes = 1;
  std::size_t sum = 0;
  for (const bool digit : {false, true}) {
    State* const next = after(state, digit);
    if (next != nullptr && sum <= kMostLanes) sum += lanes(*next);
  }
  return state.lanes = static_cast<std::uint32_t>(std::min(sum, kMostLanes + 1));
}

const TailTable& SweepTails::find_table(State& state) {
  RANKWISE_ASSERT(state.position % kDigitsPerSymbol == 0);
  RANKWISE_ASSERT(lanes(state) <= kMostLanes);
  // The key is the blocks, and then the depth, which stands for the position.
  std::u16string key(state.blocks);
  key += static_cast<char16_t>(depth(state));
  return cache_.get(key, [&] {
    TailTable table(lanes(state), depth(state), kLargestSymbol);
    if (depth(state) > 0) write(state, 0, table, 0);
    return table;
  });
}

// `symbol` holds the digits so far of the state's own symbol. A state that is met again gets a
// table, so that most lanes are written by copying whole rows.
void SweepTails::write(State& state, Symbol symbol, TailTable& into, std::size_t lane) {
  const std::size_t row = into.depth() - depth(state);
  for (const bool digit : {false, true}) {
    State* const next = after(state, digit);
    if (next == nullptr) continue;
    const Symbol longer = symbol | Symbol{digit} << state.position % kDigitsPerSymbol;
    const std::size_t size = lanes(*next);
    if (next->position == end_) {
      into.fill(row, lane, size, longer);
    } else if (next->position % kDigitsPerSymbol != 0) {
      write(*next, longer, into, lane);
    } else if (size < kFewestTailsToCopy || !std::exchange(next->written, true)) {
      into.fill(row, lane, size, longer);
      write(*next, 0, into, lane);
    } else {
      into.fill(row, lane, size, longer);
      const Rows<std::uint8_t> from = table(*next).rows<std::uint8_t>();
      for (std::size_t i = row + 1; i < into.depth(); ++i) {
        std::memcpy(into.row_to_fill<std::uint8_t>(i) + lane, from[i - row - 1], size);
      }
    }
    lane += size;
  }
}

void SweepTails::forget() {
  slots_ = std::vector<Slot>(kFewestSlots);
  states_ = 0;
  arena_.release();
}

}  // namespace rankwise::detail::spanning_trees
