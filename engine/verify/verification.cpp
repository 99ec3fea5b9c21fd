#include "engine/verify/verification.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kMostObjects = 10'000'000'000'000'000;

// These decide what a shard's number means, so saved results depend on them. An object costs about
// as much as its numbers and kObjectOverhead more.
constexpr std::uint64_t kObjectOverhead = 16;
constexpr std::uint64_t kBlockCost = 1 << 27;
constexpr std::uint64_t kSmallFamilyCost = 1 << 19;
constexpr std::uint64_t kWindowCost = 1 << 17;
constexpr std::uint64_t kFewestBlocks = 64;
constexpr std::uint64_t kFewestObjects = 16;

std::uint64_t objects_within(std::uint64_t cost, const Family& family) {
  return std::max(kFewestObjects,
                  cost / (static_cast<std::uint64_t>(family.length.most) + kObjectOverhead));
}

// A family without ranks may have to search for its own count.
std::optional<BigInt> quick_count(const Subject& subject) {
  if (std::ranges::any_of(subject.family.orders, &Order::ranked)) return subject.family.count();
  return subject.independent_count ? subject.independent_count() : std::nullopt;
}

Walk::Hash choose_hash(const Family& family) {
  const auto is_tuned = [](const Order& order) { return static_cast<bool>(order.tiles); };
  const bool all_tuned = std::ranges::all_of(family.orders, is_tuned);
  if (family.orders.size() == 1) {
    return all_tuned ? Walk::Hash::objects_and_successor : Walk::Hash::none;
  }
  return all_tuned && family.coding.is_hashed ? Walk::Hash::codes : Walk::Hash::objects;
}

}  // namespace

std::vector<const Order*> Scope::orders(const Family& family) const {
  if (!order.empty()) return {&family.order(order)};
  std::vector<const Order*> all;
  all.reserve(family.orders.size());
  for (const Order& each : family.orders) all.push_back(&each);
  return all;
}

Verification::Verification(std::vector<Subject> subjects, Scope scope)
    : subjects_(std::move(subjects)), scope_(std::move(scope)) {
  for (std::size_t index = 0; index < subjects_.size(); ++index) {
    const Walk counts{.index = index, .subject = &subjects_[index]};
    add(counts);
    if (scope_.windows > 0) {
      add_windows(counts);
    } else {
      add_blocks(counts);
    }
  }
}

const Walk& Verification::walk_of(std::uint64_t shard) const {
  return *std::prev(std::ranges::upper_bound(walks_, shard, {}, &Walk::first_shard));
}

void Verification::add(Walk walk) {
  if (walk.shards == 0) return;
  walk.first_shard = std::exchange(shards_, shards_ + walk.shards);
  if (shards_ < walk.shards) refuse("this needs 2^64 shards or more; verify fewer sizes at once");
  walks_.push_back(std::move(walk));
}

void Verification::add_blocks(const Walk& counts) {
  const Family& family = counts.subject->family;
  const std::vector<const Order*> orders = scope_.orders(family);
  const std::optional<BigInt> count = quick_count(*counts.subject);
  if (count && *count > kMostObjects) {
    refuse("{} has over 10^16 objects, too many to exhaust; check parts of it with --windows N",
           family.title());
  }
  for (const Order* order : orders) {
    Walk walk = counts;
    walk.order = order;
    walk.positions = family.positions(*order);
    walk.shards = at_most(walk.positions, UINT64_MAX);
    walk.hash = scope_.order.empty() ? choose_hash(family) : Walk::Hash::none;
    walk.takes_histograms = order == orders.front();
    // An order that has nothing to share a checksum with must answer for each object.
    walk.inspects_all = (count && *count <= objects_within(kSmallFamilyCost, family)) ||
                        (scope_.order.empty() && walk.hash == Walk::Hash::none);
    if (order->ranked()) {
      const std::uint64_t block =
          std::clamp(walk.shards / kFewestBlocks, kFewestObjects,
                     objects_within(walk.inspects_all ? kSmallFamilyCost : kBlockCost, family));
      walk.shards = (walk.shards + block - 1) / block;
    }
    add(std::move(walk));
  }
}

void Verification::add_windows(const Walk& counts) {
  const Family& family = counts.subject->family;
  for (const Order* order : scope_.orders(family)) {
    Walk walk = counts;
    walk.order = order;
    walk.positions = family.positions(*order);
    walk.window_objects = objects_within(kWindowCost, family);
    walk.landmarks = {0, walk.positions - 1};
    for (const unsigned bits : {32U, 64U}) {
      const BigInt boundary = BigInt(1) << bits;
      if (boundary < walk.positions) walk.landmarks.push_back(boundary);
    }
    walk.shards = walk.positions == 0 ? 0 : walk.landmarks.size() + scope_.windows;
    add(std::move(walk));
  }
}

}  // namespace rankwise::detail
