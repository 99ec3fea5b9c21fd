#include "kernels/families/permutations/pattern_sieve.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::permutations {
namespace {

// A byte for each entry, the last in the lowest, so that a suffix of a pattern is a mask away. All
// bytes are below 128, so their top bits can catch the borrows of a comparison.
using Bytes = std::uint64_t;
constexpr Bytes kOnes = 0x0001'0101'0101'0101;
constexpr Bytes kTops = kOnes << 7;

Bytes first_bytes(std::size_t count) { return (Bytes{1} << 8 * count) - 1; }
// 1 in each byte of `a` that is at least that of `b`.
Bytes at_least(Bytes a, Bytes b) { return (((a | kTops) - b) & kTops) >> 7; }

// A suffix of a pattern, with its entries renumbered from 1.
struct Suffix {
  std::size_t size = 0;
  std::uint32_t rest = 0;  // without its first entry
  Bytes above_first = 0;   // 255 at each later entry that is larger than the first
  std::array<std::uint8_t, kLongestSievedPattern> by_value = {};     // the entries' bit offsets
  std::array<std::uint32_t, kLongestSievedPattern + 1> ending = {};  // its own suffix of each size
};

struct Threat {
  std::uint64_t suffix;
  Bytes low;
  Bytes high;  // past the interval's end
  auto operator<=>(const Threat&) const = default;
};

class Automaton {
 public:
  Automaton(const std::vector<Object>& patterns, Symbol n) : n_(n), path_(n + 1) {
    for (const Object& pattern : patterns) patterns_.push_back(suffix_of(pattern));
    forget();
  }

  std::uint64_t allowed_after(ObjectView front) {
    const std::size_t depth = front.size();
    if (cache_.renew_if_full()) {
      forget();
      for (std::size_t earlier = 1; earlier < depth; ++earlier) follow(earlier, front[earlier - 1]);
    }
    if (depth > 0) follow(depth, front.back());
    const auto [state, unused] = path_[depth];
    if (state == kDead) return 0;
    const std::uint32_t* target = targets_of(state);
    std::uint64_t allowed = 0;
    for (std::uint64_t rest = unused; rest != 0; rest &= rest - 1) {
      allowed |= rest & -rest & -std::uint64_t{is_alive_[*target++]};
    }
    // So dead ends are learnt from the bottom up, and are met only a few times each.
    if (allowed == 0) is_alive_[state] = 0;
    return allowed;
  }

 private:
  static constexpr std::uint32_t kDead = 0;

  struct State {
    const std::string* key = nullptr;  // the number of unused values, and then the threats
    std::size_t first_target = 0;      // 0 until they are known
  };
  struct Step {
    std::uint32_t state;
    std::uint64_t unused;
  };

  std::uint32_t suffix_of(Object entries) {
    if (entries.empty()) return 0;
    if (const auto known = suffix_numbers_.find(entries); known != suffix_numbers_.end())
      return known->second;
    Object rest(entries.begin() + 1, entries.end());
    for (Symbol& entry : rest) entry -= entry > entries[0] ? 1 : 0;
    Suffix suffix{.size = entries.size(), .rest = suffix_of(rest)};
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const auto offset = static_cast<std::uint8_t>(8 * (entries.size() - 1 - i));
      suffix.by_value[entries[i] - 1] = offset;
      if (entries[i] > entries[0]) suffix.above_first |= Bytes{255} << offset;
    }
    const auto number = static_cast<std::uint32_t>(suffixes_.size());
    suffix.ending = suffixes_[suffix.rest].ending;
    suffix.ending[suffix.size] = number;
    suffixes_.push_back(suffix);
    return suffix_numbers_[std::move(entries)] = number;
  }

  void forget() {
    numbers_.clear();
    states_.assign(1, {});
    is_alive_.assign(1, 0);
    targets_.assign(1, kDead);
    next_.clear();
    path_[0] = {.state = state_of(n_), .unused = ((std::uint64_t{1} << n_) - 1) << 1};
  }

  void follow(std::size_t depth, Symbol value) {
    const auto [state, unused] = path_[depth - 1];
    const std::uint64_t bit = std::uint64_t{1} << value;
    std::size_t place = 0;
    for (std::uint64_t below = unused & (bit - 1); below != 0; below &= below - 1) ++place;
    path_[depth] = {.state = state == kDead ? kDead : targets_of(state)[place],
                    .unused = unused ^ bit};
  }

  const std::uint32_t* targets_of(std::uint32_t state) {
    if (states_[state].first_target == 0) find_targets(state);
    return &targets_[states_[state].first_target];
  }

  void find_targets(std::uint32_t state) {
    const std::string& key = *states_[state].key;
    const auto unused = static_cast<Bytes>(static_cast<unsigned char>(key[0]));
    threats_.resize((key.size() - 1) / sizeof(Threat));
    key.copy(reinterpret_cast<char*>(threats_.data()), key.size() - 1, 1);
    const std::size_t first = targets_.size();
    for (Bytes place = 0; place < unused; ++place) targets_.push_back(after_placing(place, unused));
    states_[state].first_target = first;
    cache_.charge(unused * sizeof(std::uint32_t));
  }

  std::uint32_t after_placing(Bytes place, Bytes unused) {
    next_.clear();
    // Dead ends are the usual outcome, and only a threat that advances can make one.
    for (const Threat& threat : threats_) {
      if (!advance(threat, place)) return kDead;
    }
    for (const std::uint32_t pattern : patterns_) {
      if (!advance({.suffix = pattern,
                    .low = 0,
                    .high = unused * kOnes & first_bytes(suffixes_[pattern].size)},
                   place))
        return kDead;
    }
    for (const Threat& threat : threats_) add(threat, place);
    std::ranges::sort(next_);
    return state_of(unused - 1);
  }

  // Matches the threat's first entry, if it can be. False at a dead end.
  bool advance(const Threat& threat, Bytes place) {
    const Suffix& suffix = suffixes_[threat.suffix];
    const std::size_t offset = 8 * (suffix.size - 1);
    if (place < threat.low >> offset || place >= threat.high >> offset) return true;
    const Bytes later = first_bytes(suffix.size - 1);
    const Bytes cut = place * kOnes;
    const Bytes raised = at_least(cut, threat.low) * 255 & suffix.above_first;
    const Bytes lowered = at_least(threat.high, cut) * 255 & ~suffix.above_first;
    const Threat rest{.suffix = suffix.rest,
                      .low = ((threat.low & ~raised) | (cut & raised)) & later,
                      .high = ((threat.high & ~lowered) | (cut & lowered)) & later};
    return !add(rest, place) || suffix.size > 2;
  }

  // Renumbers it for the values that are left, and tightens its intervals by its own order. Returns
  // whether it can still occur.
  bool add(Threat threat, Bytes place) {
    const Suffix& suffix = suffixes_[threat.suffix];
    const Bytes above = (place + 1) * kOnes;
    const Bytes low = threat.low - at_least(threat.low, above);
    const Bytes high = threat.high - at_least(threat.high, above);
    threat.low = threat.high = 0;
    for (Bytes i = 0, floor = 0; i < suffix.size; ++i, ++floor) {
      floor = std::max(floor, low >> suffix.by_value[i] & 255);
      if (floor >= (high >> suffix.by_value[i] & 255)) return false;
      threat.low |= floor << suffix.by_value[i];
    }
    for (Bytes i = suffix.size, ceiling = 255; i-- > 0; --ceiling) {
      ceiling = std::min(ceiling, high >> suffix.by_value[i] & 255);
      threat.high |= ceiling << suffix.by_value[i];
    }
    if (std::ranges::any_of(next_, [&](const Threat& known) { return covers(known, threat); }))
      return true;
    std::erase_if(next_, [&](const Threat& known) { return covers(threat, known); });
    next_.push_back(threat);
    return true;
  }

  // Whether each occurrence of `other` ends in one of `one`.
  bool covers(const Threat& one, const Threat& other) const {
    const std::size_t size = suffixes_[one.suffix].size;
    const Bytes wanted = kOnes & first_bytes(size);
    return suffixes_[other.suffix].ending[size] == one.suffix &&
           (at_least(other.low, one.low) & at_least(one.high, other.high) & wanted) == wanted;
  }

  std::uint32_t state_of(Bytes unused) {
    constexpr std::size_t kBytesPerState = 128;
    key_.assign(1, static_cast<char>(unused));
    key_.append(reinterpret_cast<const char*>(next_.data()), next_.size() * sizeof(Threat));
    const auto [known, is_new] =
        numbers_.try_emplace(key_, static_cast<std::uint32_t>(states_.size()));
    if (is_new) {
      states_.push_back({.key = &known->first});
      is_alive_.push_back(1);
      cache_.charge(kBytesPerState + key_.size());
    }
    return known->second;
  }

  Symbol n_;
  std::vector<Suffix> suffixes_{1};
  std::map<Object, std::uint32_t> suffix_numbers_;
  std::vector<std::uint32_t> patterns_;

  std::unordered_map<std::string, std::uint32_t> numbers_;
  std::vector<State> states_;
  std::vector<std::uint8_t> is_alive_;  // as far as is known
  std::vector<std::uint32_t> targets_;
  CacheHandle cache_{CacheId()};

  std::vector<Step> path_;
  std::vector<Threat> threats_;
  std::vector<Threat> next_;
  std::string key_;
};

}  // namespace

Sieve avoidance_sieve(const std::vector<Object>& patterns, Symbol n) {
  return [automaton = std::make_shared<Automaton>(patterns, n)](ObjectView front) {
    return automaton->allowed_after(front);
  };
}

}  // namespace rankwise::detail::permutations
