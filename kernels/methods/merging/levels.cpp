#include "kernels/methods/merging/levels.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <utility>

#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kStatesForThread = 256;
constexpr std::size_t kEdgesInShard = 1 << 16;
constexpr std::size_t kMostShards = 1024;
// A batch stays in the L2 cache, and is over within a millisecond or so.
constexpr std::size_t kBatchBytes = 1 << 17;

template <class T>
std::size_t bytes_held(const std::vector<T>& items) {
  return items.capacity() * sizeof(T);
}

}  // namespace

Levels::Levels(AutomatonMaker make, bool keeps_labels, MergeResources resources)
    : make_(std::move(make)),
      keeps_labels_(keeps_labels),
      resources_(std::move(resources)),
      current_(1),
      expanders_(resources_.threads) {
  expanders_[0].automaton = make_();
  KeyBuffer start;
  expanders_[0].automaton->start(start);
  current_[0].states.number_of(start.view());
  begin_level(0);
}

void Levels::begin_level(std::size_t edges_before) {
  at_work_ = std::clamp<std::size_t>(size_ / kStatesForThread, 1, resources_.threads);
  const std::size_t wanted = std::max(
      {at_work_ > 1 ? 4 * at_work_ : 1, edges_before / kEdgesInShard, size_ / kEdgesInShard});
  const std::size_t shards = std::min(std::bit_ceil(wanted), kMostShards);
  if (next_.size() != shards) next_ = std::vector<Shard>(shards);
  for (std::size_t i = 0; i < shards; ++i) {
    next_[i].states.clear(size_ / shards);
    // The edges of the level above are spent, and their memory serves again.
    if (current_.size() == shards) {
      next_[i].edges = std::move(current_[i].edges);
      next_[i].labels = std::move(current_[i].labels);
    }
    next_[i].edges.clear();
    next_[i].labels.clear();
  }
  for (Shard& shard : current_) {
    shard.edges = std::vector<Shard::Edge>();
    shard.labels = std::vector<std::int64_t>();
  }
  endings_.clear();
  claimed_ = 0;
}

const Levels::Shard& Levels::shard_of(std::size_t number) const {
  return *std::prev(std::ranges::upper_bound(current_, number, {}, &Shard::first));
}

KeyView Levels::state(std::size_t number) const {
  const Shard& shard = shard_of(number);
  return shard.states[number - shard.first];
}

void Levels::expand_batch(Expander& expander) {
  constexpr std::size_t kStatesInClaim = 64;
  if (!expander.automaton) expander.automaton = make_();
  Successors& found = expander.found;
  found.targets.clear();
  expander.by_shard.resize(next_.size());
  const std::size_t last_shard = next_.size() - 1;
  const Shard* shard = current_.data();
  for (std::size_t work = 0; work + found.targets.size() < kBatchBytes; ++expander.next) {
    if (expander.next == expander.end) {
      expander.next = std::min(claimed_.fetch_add(kStatesInClaim), size_);
      expander.end = std::min(expander.next + kStatesInClaim, size_);
      if (expander.next == size_) return;
    }
    if (expander.next - shard->first >= shard->states.size()) shard = &shard_of(expander.next);
    std::size_t start = found.targets.size();
    found.state = static_cast<std::uint32_t>(expander.next);
    found.arrows.clear();
    expander.automaton->expand(depth_, shard->states[expander.next - shard->first], found);
    if (found.targets.size() > UINT32_MAX) throw CannotMerge("one state has too many edges");
    for (const auto& [end, label] : found.arrows) {
      const std::uint64_t hash = hash_of_key({found.targets.data() + start, end - start});
      expander.by_shard[hash >> 32 & last_shard].push_back(
          {.hash = static_cast<std::uint32_t>(hash),
           .source = found.state,
           .start = static_cast<std::uint32_t>(start),
           .size = static_cast<std::uint32_t>(end - start),
           .label = label});
      start = end;
    }
    work += (found.arrows.size() + 1) * sizeof(Pending);
  }
}

void Levels::take_in(std::size_t shard) {
  constexpr std::size_t kLookAhead = 8;
  Shard& into = next_[shard];
  for (std::size_t thread = 0; thread < at_work_; ++thread) {
    const char* const targets = expanders_[thread].found.targets.data();
    std::vector<Pending>& pending = expanders_[thread].by_shard[shard];
    for (std::size_t i = 0, ahead = 0; i < pending.size(); ++i) {
      for (; ahead < std::min(i + kLookAhead, pending.size()); ++ahead)
        into.states.prefetch(pending[ahead].hash);
      const Pending& edge = pending[i];
      into.edges.push_back(
          {edge.source, into.states.number_of({targets + edge.start, edge.size}, edge.hash)});
      if (keeps_labels_) into.labels.push_back(edge.label);
    }
    pending.clear();
  }
}

void Levels::run_all(std::size_t count, const MergeResources::Job& job, std::size_t work) const {
  if (resources_.threads > 1 && count > 1 && work >= 2 * kStatesForThread) {
    resources_.run_all(count, job);
  } else {
    for (std::size_t i = 0; i < count; ++i) job(i);
  }
}

bool Levels::expand() {
  run_all(at_work_, [this](std::size_t thread) { expand_batch(expanders_[thread]); }, size_);
  run_all(next_.size(), [this](std::size_t shard) { take_in(shard); }, size_);
  bool is_whole = true;
  for (std::size_t thread = 0; thread < at_work_; ++thread) {
    Expander& expander = expanders_[thread];
    std::ranges::move(expander.found.endings, std::back_inserter(endings_));
    expander.found.endings.clear();
    is_whole = is_whole && expander.next == expander.end;
  }
  std::size_t first = 0;
  for (Shard& shard : next_) shard.first = std::exchange(first, first + shard.states.size());
  reserve(reserved_);
  return is_whole && claimed_ >= size_;
}

std::size_t Levels::next_size() const { return next_.back().first + next_.back().states.size(); }

void Levels::reserve(std::size_t bytes) {
  constexpr std::size_t kBytesOfEnding = 2 * sizeof(Successors::Ending);
  reserved_ = bytes;
  bytes += endings_.size() * kBytesOfEnding;
  std::size_t largest = 0;
  for (const Shard& shard : current_) bytes += shard.states.bytes();
  for (const Shard& shard : next_) {
    const std::size_t own =
        shard.states.bytes() + bytes_held(shard.edges) + bytes_held(shard.labels);
    bytes += own;
    largest = std::max(largest, own);
  }
  // The next batch may make a shard of each thread double.
  bytes += std::min(at_work_, next_.size()) * largest;
  if (bytes <= resources_.bytes && next_size() < StateTable::kMostStates) return;
  throw CannotMerge(fmt::format("level {} had grown to {}, which passed the memory of {} MB",
                                depth_ + 1, counted(next_size(), "state"), resources_.bytes >> 20));
}

void Levels::descend() {
  std::size_t edges = 0;
  for (const Shard& shard : next_) edges += shard.edges.size();
  size_ = next_size();
  if (size_ > 0) paths_in_state_ *= static_cast<double>(edges) / static_cast<double>(size_);
  states_seen_ += size_;
  widest_ = std::max(widest_, size_);
  ++depth_;
  current_.swap(next_);
  begin_level(edges);
}

void Levels::restore(std::size_t depth, StateTable states) {
  depth_ = depth;
  states_seen_ = widest_ = size_ = states.size();
  current_ = std::vector<Shard>(1);
  current_[0].states = std::move(states);
  for (Expander& expander : expanders_) expander.next = expander.end = 0;
  begin_level(0);
}

}  // namespace rankwise::detail
