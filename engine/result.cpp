#include "engine/result.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

std::string program_version() { return RANKWISE_VERSION; }

Interval Result::needed() const {
  const auto [from, to] = positions();
  return {from, std::min(to, tally.cutoff(job).value_or(to))};
}

std::uint64_t Result::share_done(std::uint64_t all) const {
  if (complete()) return all;
  return BigInt(tally.coverage.size() * all / std::max<BigInt>(positions().size(), 1)).get_ui();
}

std::string Result::percent_done() const {
  const std::uint64_t thousandths = share_done(1000);
  return fmt::format("{}.{}%", thousandths / 10, thousandths % 10);
}

// What follows the last witness of `--first` is of no account, so its shard may count as whole.
std::size_t Result::least_shard_bits() const {
  if (shard_bits == 0) return 0;
  const auto is_inside = [&](const BigInt& end) {
    return mpz_scan1(end.get_mpz_t(), 0) < shard_bits;
  };
  const std::optional<BigInt> cutoff = tally.failure ? std::nullopt : tally.cutoff(job);
  for (const auto& [from, to] : tally.coverage.intervals()) {
    if (is_inside(from) || (is_inside(to) && to != cutoff)) return shard_bits;
  }
  return 0;
}

// Witnesses that share a position keep their order.
void Result::rescale(std::size_t bits) {
  if (bits == shard_bits) return;
  const auto scaled = [&](const BigInt& position) -> BigInt {
    return position << bits >> shard_bits;
  };
  const BigInt to_round_up = bits < shard_bits ? BigInt((BigInt(1) << (shard_bits - bits)) - 1) : 0;
  IntervalSet coverage;
  for (const auto& [from, to] : tally.coverage.intervals()) {
    coverage.add(Interval{scaled(from), scaled(to + to_round_up)});
  }
  tally.coverage = std::move(coverage);
  Witnesses witnesses;
  tally.findings.witnesses.each([&](Witness& witness) {
    witness.position = scaled(witness.position);
    witnesses.push_back(witness);
  });
  tally.findings.witnesses = std::move(witnesses);
  for (auto& [group, contenders] : tally.findings.contest.contenders) {
    for (Witness& contender : contenders) contender.position = scaled(contender.position);
  }
  if (tally.failure) tally.failure->position = scaled(tally.failure->position);
  shard_bits = bits;
}

void Result::merge(Result other) {
  if (other.job != job) refuse("it is from another job: {}", other.job.difference(job));
  rescale(std::max(shard_bits, other.shard_bits));
  other.rescale(shard_bits);
  for (const Interval& interval : other.tally.coverage.intervals()) {
    if (const auto twice = tally.coverage.overlap(interval)) {
      refuse("it overlaps an earlier file in the ranks {}; give each part once",
             twice->text(shard_bits));
    }
  }
  tally.merge(std::move(other.tally), job);
  whole = {std::min(whole.from, other.whole.from), std::max(whole.to, other.whole.to)};
  window = whole;
  runs.insert(runs.end(), other.runs.begin(), other.runs.end());
  std::ranges::stable_sort(runs, {}, &Run::time);
}

}  // namespace rankwise::detail
