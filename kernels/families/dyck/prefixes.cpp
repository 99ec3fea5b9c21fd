#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/families/dyck/dyck.hpp"

namespace rankwise::detail::dyck {
namespace {

using BitsSoFar = LeadingOnes::State;

// The j-th 1 from the end has at least 2 j - 1 bits after it.
RuleFold major_index_fold(const LeadingOnes& rule) {
  return fold_over(
      rule, false,
      [rule](bool& has_fallen, BitsSoFar before, Symbol bit) {
        return std::exchange(has_fallen, bit == 0) && bit == 1 ? rule.bits_read(before) : 0;
      },
      [rule](bool has_fallen, BitsSoFar so_far) {
        return Bounds{so_far.ones > 0 && has_fallen ? rule.bits_read(so_far) : 0,
                      so_far.ones * (2L * rule.ones - so_far.ones - 1)};
      });
}

// It is the level after the last 1.
RuleFold last_run_fold(const LeadingOnes& rule) {
  return sum_over(
      rule, [](BitsSoFar before, Symbol bit) { return before.ones == 1 ? bit * before.zeros : 0; },
      [](BitsSoFar so_far) { return so_far.ones > 0 ? Bounds{1, so_far.zeros} : Bounds{}; });
}

Bounds later_dinv(std::int64_t n, std::int64_t ones) {
  return {0, pairs_among(n) - pairs_among(n - ones)};
}

// Merging keeps how many 1s rose from each level that a later 1 can be compared with.
RuleFold dinv_fold(const LeadingOnes& rule) {
  RuleFold fold = merging_fold(
      rule, Object(),
      [rule](Object& risen, BitsSoFar before, Symbol bit) {
        const auto level = static_cast<std::size_t>(rule.level(before));
        risen.resize(std::max(risen.size(), level + 2));
        const Symbol term = bit == 1 ? risen[level]++ + risen[level + 1] : 0;
        const std::size_t in_reach = before.ones == bit ? 0 : before.zeros + bit;
        while (!risen.empty() && (risen.size() > in_reach || risen.back() == 0)) risen.pop_back();
        return term;
      },
      [n = rule.ones](const Object&, BitsSoFar so_far) { return later_dinv(n, so_far.ones); });
  struct Paired {
    BitsSoFar bits;
    std::int64_t dinv = 0;
  };
  fold.for_pruning = along_path(
      Paired{rule.start()},
      [rule, risen = PathTally()](Paired& so_far, ObjectView word) mutable {
        if (word.back() == 1) {
          const std::int64_t level = rule.level(so_far.bits);
          so_far.dinv += risen.put(rule.ones - so_far.bits.ones, level) - 1;
          so_far.dinv += risen.count(level + 1);
        }
        LeadingOnes::append(so_far.bits, word.back());
      },
      [n = rule.ones](const Paired& so_far, ObjectView) {
        return Bounds{so_far.dinv, so_far.dinv + later_dinv(n, so_far.bits.ones).most};
      });
  return fold;
}

// From the m-th 1, the bounce path goes to c, the number of 0s before it. So the bounce of the
// first m pairs is b[m] = c + b[c], which never falls as m grows.
BoundsMaker bounce_bounds(Symbol n) {
  return each_thread([n, opened = std::vector<std::int64_t>(1),
                      bounce = std::vector<std::int64_t>(1)](const Prefix& prefix) mutable {
    const ObjectView word = prefix.path;
    if (word.empty()) return Bounds{0, pairs_among(n)};
    const std::int64_t m = opened[word.size() - 1] + word.back();
    grown_to(opened, word.size()) = m;
    const std::int64_t closed = std::ssize(word) - m;
    const std::int64_t next = closed + bounce[closed];
    if (word.back() == 1) grown_to(bounce, m) = next;
    return Bounds{m < n ? next : bounce[m], bounce[m] + pairs_among(n) - pairs_among(m)};
  });
}

// Merging keeps b[j] - b[c] for each open pair j, where c pairs are closed. The terms add up to
// b[c].
RuleFold bounce_fold(const LeadingOnes& rule) {
  const Symbol n = rule.ones;
  RuleFold fold = merging_fold(
      rule, Object(),
      [n](Object& open, BitsSoFar before, Symbol bit) {
        if (bit == 1) {
          open.push_back(n - before.zeros);
          return 0;
        }
        const Symbol rise = open.front();
        open.erase(open.begin());
        for (Symbol& bounce : open) bounce -= rise;
        return rise;
      },
      [n](const Object& open, BitsSoFar so_far) {
        const std::int64_t latest = open.empty() ? 0 : open.back();
        return Bounds{so_far.ones > 0 ? n - so_far.zeros : latest,
                      latest + pairs_among(n) - pairs_among(n - so_far.ones)};
      });
  fold.for_pruning = bounce_bounds(n);
  return fold;
}

// In the mirror image the bounce path is drawn as the word is read, so its next touch is all that
// need be kept.
RuleFold mirrored_bounce(const LeadingOnes& rule) {
  return merging_fold(
      rule, rule.ones,
      [](Symbol& touch, BitsSoFar before, Symbol bit) {
        if (bit == 1 || before.zeros != touch) return 0;
        touch = before.ones;
        return touch;
      },
      [](Symbol touch, BitsSoFar so_far) {
        return Bounds{0, pairs_among(std::min(touch, so_far.ones + 1))};
      });
}

void give_symmetric_folds(Family& family, const LeadingOnes& rule) {
  give_fold(family, "area", rule.area());
  give_fold(family, "height", rule.height());
  give_fold(family, "peaks", rule.peaks());
  give_fold(family, "returns", rule.returns());
}

// Its paths are the words read from the end, with 1 and 0 exchanged.
void add_mirror_machine(Family& family, const LeadingOnes& rule) {
  family.machines.push_back(counting_machine(rule));
  give_symmetric_folds(family, rule);
  give_fold(family, "bounce", mirrored_bounce(rule));
  const auto valley = [](bool& has_fallen, BitsSoFar before, Symbol bit) {
    return std::exchange(has_fallen, bit == 0) && bit == 1 ? before.ones + before.zeros : 0;
  };
  const auto later_valleys = [](bool has_fallen, BitsSoFar so_far) {
    const std::int64_t bits = so_far.ones + so_far.zeros;
    return Bounds{so_far.ones > 0 && has_fallen ? 2L * so_far.ones : 0,
                  so_far.ones * (bits - so_far.ones + 1)};
  };
  give_fold(family, "major_index", merging_fold(rule, false, valley, later_valleys));
  const auto in_first_run = [n = rule.zeros](BitsSoFar before, Symbol bit) {
    return before.zeros == n ? bit : 0;
  };
  const auto later_in_first_run = [n = rule.zeros](BitsSoFar so_far) {
    return Bounds{0, so_far.zeros == n ? so_far.ones : 0};
  };
  give_fold(family, "last_run", sum_over(rule, in_first_run, later_in_first_run));
}

// Its paths are the words' images under the zeta map, which takes dinv to area and area to bounce.
void add_zeta_machine(Family& family, const LeadingOnes& rule) {
  family.machines.push_back(counting_machine(rule));
  give_fold(family, "dinv", rule.area());
  give_fold(family, "area", mirrored_bounce(rule));
}

}  // namespace

RuleFold LeadingOnes::height() const {
  return maximum_over(
      *this, [*this](State before, Symbol bit) { return level(before) + bit - floor; },
      [*this](State so_far) {
        const std::int64_t top = level(so_far) + so_far.ones - floor;
        return Bounds{top - so_far.zeros, top};
      });
}

RuleFold LeadingOnes::peaks() const {
  return fold_over(
      *this, false,
      [](bool& is_rising, State, Symbol bit) {
        return one_if(std::exchange(is_rising, bit == 1) && bit == 0);
      },
      [*this](bool is_rising, State so_far) {
        return Bounds{one_if(so_far.zeros > (is_rising ? 0 : level(so_far))),
                      std::min<std::int64_t>(so_far.zeros, so_far.ones + one_if(is_rising))};
      });
}

RuleFold LeadingOnes::returns() const {
  return sum_over(
      *this,
      [*this](State before, Symbol bit) { return one_if(bit == 1 && level(before) == floor); },
      [*this](State so_far) {
        return Bounds{one_if(level(so_far) == floor && so_far.ones > 0), so_far.ones};
      });
}

RuleFold LeadingOnes::area() const {
  return sum_over(
      *this, [*this](State before, Symbol bit) { return bit * level(before); },
      [*this](State so_far) {
        return Bounds{bits_read(so_far) == 0 ? 0 : so_far.ones * floor,
                      so_far.ones * level(so_far) + pairs_among(so_far.ones)};
      });
}

Family with_prefixes(Symbol n, Family family) {
  const LeadingOnes rule{.ones = n, .zeros = n};
  add_mirror_machine(family, rule);
  add_zeta_machine(family, rule);
  append_by(family, rule);
  give_symmetric_folds(family, rule);
  give_fold(family, "major_index", major_index_fold(rule));
  give_fold(family, "dinv", dinv_fold(rule));
  give_fold(family, "bounce", bounce_fold(rule));
  give_fold(family, "last_run", last_run_fold(rule));
  return family;
}

}  // namespace rankwise::detail::dyck
