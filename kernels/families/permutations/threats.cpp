#include "kernels/families/permutations/threats.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace rankwise::detail::permutations {
namespace {

static_assert(std::endian::native == std::endian::little, "a key holds the low bytes of a word");

constexpr std::uint64_t kOnes = 0x0001'0101'0101'0101;
constexpr std::uint64_t kTops = kOnes << 7;

// 1 in each byte of `a` that is at least that of `b`. The bytes of `a` are below 128, so their top
// bits can catch the borrows.
std::uint64_t at_least(std::uint64_t a, std::uint64_t b) {
  return (((a | kTops) - b) & kTops) >> 7;
}

}  // namespace

bool Threats::can_follow(const std::vector<patterns::WordPattern>& set, Symbol n) {
  return n <= kMostValues && set.size() <= kMostPatterns &&
         std::ranges::all_of(set, [](const patterns::WordPattern& pattern) {
           return pattern.entries.size() <= kLongestPattern && pattern.shaded.empty() &&
                  !pattern.has_ties();
         });
}

Threats::Threats(const std::vector<patterns::WordPattern>& set, Goal goal) : goal_(goal) {
  for (const patterns::WordPattern& pattern : set) {
    unsigned touching = 0;
    for (std::size_t i = 1; i < pattern.entries.size(); ++i) {
      touching |= pattern.touches_next[i - 1] ? 1U << i : 0;
    }
    patterns_.push_back(suffix_of(pattern.entries, touching));
  }
  has_short_numbers_ = suffixes_.size() <= 256;
}

std::uint16_t Threats::suffix_of(const Object& entries, unsigned touching) {
  if (entries.empty()) return 0;
  if (const auto known = suffix_numbers_.find({entries, touching});
      known != suffix_numbers_.end()) {
    return known->second;
  }
  Object rest(entries.begin() + 1, entries.end());
  for (Symbol& entry : rest) entry -= entry > entries[0] ? 1 : 0;
  Suffix suffix{.size = entries.size(),
                .is_due = (touching & 1) != 0,
                .rest = suffix_of(rest, touching >> 1)};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const auto offset = static_cast<std::uint8_t>(8 * (entries.size() - 1 - i));
    suffix.by_value[entries[i] - 1] = offset;
    suffix.ones |= Bytes{1} << offset;
    if (entries[i] > entries[0]) suffix.above_first |= Bytes{255} << offset;
  }
  const std::uint16_t unhurried = suffix.is_due ? suffix_of(entries, touching ^ 1) : 0;
  const auto number = static_cast<std::uint16_t>(suffixes_.size());
  suffix.ending = suffixes_[suffix.rest].ending;
  suffix.ending[suffix.size] = suffix.is_due ? unhurried : number;
  suffixes_.push_back(suffix);
  return suffix_numbers_[{entries, touching}] = number;
}

// A threat is its suffix's number, and then its low and its high bytes.
void Threats::read(KeyView state) {
  const std::size_t size = state.size();
  if (size + sizeof(Bytes) == state_.size() && state_.starts_with(state)) return;
  state_.assign(state).append(sizeof(Bytes), 0);  // so that whole words can be read
  const auto word_at = [this](std::size_t at) {
    Bytes word = 0;
    std::memcpy(&word, state_.data() + at, sizeof(word));
    return word;
  };
  threats_.clear();
  for (std::size_t at = 0; at < size;) {
    const auto number = static_cast<std::uint16_t>(word_at(at) & (has_short_numbers_ ? 255 : ~0U));
    const Suffix& suffix = suffixes_[number];
    at += has_short_numbers_ ? 1 : 2;
    threats_.push_back({.suffix = number,
                        .low = word_at(at) & suffix.ones * 255,
                        .high = word_at(at + suffix.size) & suffix.ones * 255});
    at += 2 * suffix.size;
  }
}

void Threats::write(KeyBuffer& state) const {
  char* const start = state.room(next_.size() * sizeof(Threat));
  char* out = start;
  const std::size_t number_bytes = has_short_numbers_ ? 1 : 2;
  for (const Threat& threat : next_) {
    const std::size_t size = suffixes_[threat.suffix].size;
    std::memcpy(out, &threat.suffix, sizeof(threat.suffix));
    std::memcpy(out + number_bytes, &threat.low, sizeof(Bytes));
    std::memcpy(out + number_bytes + size, &threat.high, sizeof(Bytes));
    out += number_bytes + 2 * size;
  }
  state.grow_by(static_cast<std::size_t>(out - start));
}

// Narrows each interval by the order of the entries. Returns whether the threat can still occur.
inline bool Threats::tighten(Threat& threat) const {
  const Suffix& suffix = suffixes_[threat.suffix];
  const Bytes low = std::exchange(threat.low, 0);
  const Bytes high = std::exchange(threat.high, 0);
  for (Bytes i = 0, floor = 0; i < suffix.size; ++i, ++floor) {
    floor = std::max(floor, low >> suffix.by_value[i] & 255);
    if (floor >= (high >> suffix.by_value[i] & 255)) return false;
    threat.low |= floor << suffix.by_value[i];
  }
  for (Bytes i = suffix.size, ceiling = 255; i-- > 0; --ceiling) {
    ceiling = std::min(ceiling, high >> suffix.by_value[i] & 255);
    threat.high |= ceiling << suffix.by_value[i];
  }
  return true;
}

// Matches the threat's first entry, if it can be. The rest is either certain to occur, as often as
// this returns, or joins changed_.
inline std::int64_t Threats::advance(const Threat& threat, Bytes place) {
  const Suffix& suffix = suffixes_[threat.suffix];
  const std::size_t offset = 8 * (suffix.size - 1);
  if (place < threat.low >> offset || place >= threat.high >> offset) return 0;
  if (suffix.size == 1) return 1;
  const Bytes later = suffix.ones >> 8;
  const Bytes cut = place * kOnes;
  const Bytes raised = at_least(cut, threat.low) * 255 & suffix.above_first;
  const Bytes lowered = at_least(threat.high, cut) * 255 & ~suffix.above_first;
  Threat rest{.suffix = suffix.rest,
              .low = ((threat.low & ~raised) | (cut & raised)) & later * 255,
              .high = ((threat.high & ~lowered) | (cut & lowered)) & later * 255};
  rest.low -= at_least(rest.low, cut + kOnes);
  rest.high -= at_least(rest.high, cut + kOnes);
  if (suffix.size == 2 && !suffixes_[suffix.rest].is_due) {
    return rest.high > rest.low ? static_cast<std::int64_t>(rest.high - rest.low) : 0;
  }
  changed_.push_back(rest);
  return 0;
}

// An occurrence of `other` ends in one of `one` if its last entries lie within the intervals of
// `one`. If all must, `other` is not needed. If all but a single entry must, that entry's interval
// can take in its counterpart at no cost. Always doing so gives equal futures equal states far more
// often: for 1324 and 16 values it leaves 25,381 of 45,906, where 25,345 are needed.
inline Threats::Effect Threats::widen_by(const Threat& one, Threat& other) const {
  const Suffix& suffix = suffixes_[one.suffix];
  if (one.suffix != other.suffix && suffixes_[other.suffix].ending[suffix.size] != one.suffix) {
    return Effect::none;
  }
  const Bytes outside =
      ~(at_least(other.low, one.low) & at_least(one.high, other.high)) & suffix.ones;
  if (outside == 0) return Effect::covered;
  const Bytes meeting = at_least(other.high, one.low) & at_least(one.high, other.low);
  if ((outside & (outside - 1)) != 0 || (outside & meeting) == 0) return Effect::none;
  Threat wider = other;
  wider.low ^= (other.low ^ one.low) & (~at_least(one.low, other.low) & outside) * 255;
  wider.high ^= (other.high ^ one.high) & (~at_least(other.high, one.high) & outside) * 255;
  if (wider == other || !tighten(wider) || wider == other) return Effect::none;
  other = wider;
  return Effect::widened;
}

// A threat that has widened joins changed_ again.
inline void Threats::insert(Threat threat) {
  if (goal_ == Goal::first_occurrence) {
    for (const Threat& known : next_) {
      const Effect effect = widen_by(known, threat);
      if (effect == Effect::widened) changed_.push_back(threat);
      if (effect != Effect::none) return;
    }
    auto kept = next_.begin();
    for (Threat known : next_) {
      const Effect effect = widen_by(threat, known);
      if (effect == Effect::widened) changed_.push_back(known);
      if (effect == Effect::none) *kept++ = known;
    }
    next_.erase(kept, next_.end());
  }
  next_.push_back(threat);
  auto at = next_.end() - 1;
  for (; at != next_.begin() && threat < at[-1]; --at) *at = at[-1];
  *at = threat;
}

std::int64_t Threats::place(KeyView state, std::size_t unused, std::size_t place, KeyBuffer& next) {
  read(state);
  changed_.clear();
  const bool needs_one = goal_ == Goal::first_occurrence;
  std::int64_t found = 0;
  for (const Threat& threat : threats_) {
    found += advance(threat, place);
    if (needs_one && found > 0) return found;
  }
  for (const std::uint16_t pattern : patterns_) {
    found +=
        advance({.suffix = pattern, .low = 0, .high = unused * suffixes_[pattern].ones}, place);
    if (needs_one && found > 0) return found;
  }

  // Renumbering joins only the bounds `place` and `place + 1`. Threats without the second compare
  // as before, so they stay tight and sorted, and none covers or widens another.
  next_.clear();
  const Bytes above = (place + 1) * kOnes;
  for (const Threat& threat : threats_) {
    if (suffixes_[threat.suffix].is_due) continue;
    const Bytes low_drops = at_least(threat.low, above);
    const Bytes high_drops = at_least(threat.high, above);
    const bool keeps_shape = low_drops == at_least(threat.low, above + kOnes) &&
                             high_drops == at_least(threat.high, above + kOnes);
    (keeps_shape ? next_ : changed_)
        .push_back({threat.suffix, threat.low - low_drops, threat.high - high_drops});
  }
  while (!changed_.empty()) {
    Threat threat = changed_.back();
    changed_.pop_back();
    if (tighten(threat)) insert(threat);
  }
  write(next);
  return found;
}

}  // namespace rankwise::detail::permutations
