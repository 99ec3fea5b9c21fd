#include "kernels/families/permutations/pattern_sieve.hpp"

#include <memory>
#include <string>
#include <unordered_map>

#include "kernels/families/permutations/threats.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::permutations {
namespace {

class AvoidanceAutomaton {
 public:
  AvoidanceAutomaton(const std::vector<patterns::WordPattern>& set, Symbol n)
      : n_(n), threats_(set, Threats::Goal::first_occurrence), path_(n + 1) {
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

  void forget() {
    numbers_.clear();
    states_.assign(1, {});
    is_alive_.assign(1, 0);
    targets_.assign(1, kDead);
    path_[0] = {.state = state_of(n_, {}), .unused = ((std::uint64_t{1} << n_) - 1) << 1};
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
    const KeyView key = *states_[state].key;
    const std::size_t unused = static_cast<unsigned char>(key[0]);
    const std::size_t first = targets_.size();
    for (std::size_t place = 0; place < unused; ++place) {
      next_.clear();
      const bool occurs = threats_.place(key.substr(1), unused, place, next_) > 0;
      targets_.push_back(occurs ? kDead : state_of(unused - 1, next_.view()));
    }
    states_[state].first_target = first;
    cache_.charge(unused * sizeof(std::uint32_t));
  }

  std::uint32_t state_of(std::size_t unused, KeyView threats) {
    constexpr std::size_t kBytesPerState = 128;
    key_.assign(1, static_cast<char>(unused)).append(threats);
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
  Threats threats_;

  std::unordered_map<std::string, std::uint32_t> numbers_;
  std::vector<State> states_;
  std::vector<std::uint8_t> is_alive_;  // as far as is known
  std::vector<std::uint32_t> targets_;
  CacheHandle cache_{CacheId()};

  std::vector<Step> path_;
  KeyBuffer next_;
  std::string key_;
};

}  // namespace

Sieve avoidance_sieve(const std::vector<patterns::WordPattern>& set, Symbol n) {
  return [automaton = std::make_shared<AvoidanceAutomaton>(set, n)](ObjectView front) {
    return automaton->allowed_after(front);
  };
}

}  // namespace rankwise::detail::permutations
