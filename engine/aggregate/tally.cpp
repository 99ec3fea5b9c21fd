#include "engine/aggregate/tally.hpp"

#include <algorithm>
#include <utility>

namespace rankwise::detail {
namespace {

bool has_first_witnesses(const Tally& tally, const Job& job) {
  return job.search && job.stops_at_first() && tally.findings.witnesses.size() == job.search->limit;
}

BigInt end_of_witnesses(const Tally& tally) {
  return tally.findings.witnesses.position(tally.findings.witnesses.size() - 1) + 1;
}

// Forgets all beyond the last witness, which some runs would have reached and others not.
void end_at_last_witness(Tally& tally, const Job& job) {
  const BigInt end = end_of_witnesses(tally);
  if (tally.failure && tally.failure->position >= end) tally.failure.reset();
  tally.coverage.cut(end);
  if (job.ranked) tally.visited = tally.coverage.size();
  tally.evaluated = std::min(tally.evaluated, tally.visited);
  tally.matched = tally.findings.count = tally.findings.witnesses.size();
}

}  // namespace

void Findings::merge(Findings other, const Search& search) {
  if (search.top) {
    witnesses.merge(std::move(other.witnesses), search.limit);
    count = witnesses.size();
    extreme = witnesses.empty() ? 0 : search.key_of(witnesses.key(0));
    return;
  }
  if (other.count == 0) return;
  if (count == 0 || extreme != other.extreme) {
    if (count == 0 || search.prefers(other.extreme, extreme)) *this = std::move(other);
    return;
  }
  count += other.count;
  witnesses.merge(std::move(other.witnesses), search.limit);
}

void Findings::merge(Contest other, const Job& job) {
  if (other.contenders.empty() && other.attained.empty()) return;
  const Contest::Rules rules(job);
  contest.merge(std::move(other), rules);
  count = 0;
  for (const auto& [key, objects] : contest.attained) count += objects;
  if (contest.attained.empty()) {
    for (const auto& [group, all] : contest.contenders)
      count += std::min(all.size(), rules.search.limit);
  } else {
    extreme = rules.search.key_of(contest.attained.begin()->first);
  }
}

void Findings::each_row(const Job& job, const std::function<void(const Witness&)>& visit) const {
  if (job.is_contest()) {
    contest.each_winner(Contest::Rules(job), visit);
    return;
  }
  witnesses.each([&](Witness& witness) {
    if (job.search && !job.search->top) witness.key = job.search->key_of(extreme);
    visit(witness);
  });
}

Tally Tally::empty(const Job& job) {
  Tally tally;
  for (const std::vector<std::string>& columns : job.tables())
    tally.histograms.push_back({.columns = columns.size()});
  return tally;
}

void Tally::merge(Tally other, const Job& job) {
  coverage.add(other.coverage);
  visited += other.visited;
  matched += other.matched;
  evaluated += other.evaluated;
  skipped_uncounted = skipped_uncounted || other.skipped_uncounted;
  for (const auto& [name, sum] : other.sums) sums[name] += sum;
  for (std::size_t i = 0; i < histograms.size(); ++i)
    histograms[i].merge(std::move(other.histograms.at(i)));
  if (job.is_contest()) {
    findings.merge(std::move(other.findings.contest), job);
  } else if (job.search) {
    findings.merge(std::move(other.findings), *job.search);
  }
  if (other.failure && (!failure || other.failure->position < failure->position)) {
    failure = std::move(other.failure);
  }
  // How many matches were met depends on how soon the bound tightened.
  if (job.keeps_top()) matched = findings.count;
  if (has_first_witnesses(*this, job)) end_at_last_witness(*this, job);
}

std::optional<Bar> Tally::bar(const Job& job) const {
  const std::size_t size = findings.witnesses.size();
  if (!job.search || !job.search->top || size < job.search->limit) return std::nullopt;
  return Bar{.key = findings.witnesses.key(size - 1),
             .position = findings.witnesses.position(size - 1)};
}

std::optional<BigInt> Tally::cutoff(const Job& job) const {
  if (failure) return failure->position;
  if (has_first_witnesses(*this, job)) return end_of_witnesses(*this);
  return std::nullopt;
}

}  // namespace rankwise::detail
