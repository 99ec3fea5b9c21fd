#include "drivers/cli/range/saved_sizes.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/saved_series.hpp"
#include "engine/run/clock.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

Interval hull_of(const Interval& a, const Interval& b) {
  return {std::min(a.from, b.from), std::max(a.to, b.to)};
}

// In the terms of the jobs that were typed.
std::string range_difference(const Job& saved, const Job& wanted) {
  if (!saved.settings.contains("range")) return "parameters are no range";
  const std::string inner = Job::from_json(saved.settings.at("job"))
                                .difference(Job::from_json(wanted.settings.at("job")));
  return inner.empty() ? saved.difference(wanted) : inner;
}

}  // namespace

SavedSizes::SavedSizes(const Job& whole, const Window& sizes, const Query::Settings& settings)
    : name_(settings.out.value_or("")),
      force_(settings.force),
      observer_{.warn = complain},
      blank_{.job = whole,
             .total = sizes.total,
             .window = sizes.part,
             .whole = sizes.whole,
             .tally = Tally::empty(whole)},
      stamp_(stamp_of(name_)),
      result_(read()) {}

Result SavedSizes::read() const try {
  if (std::error_code ignored; !std::filesystem::is_regular_file(name_, ignored)) return blank_;
  Result saved = read_result_file(name_);
  if (saved.job != blank_.job)
    refuse("{} holds another job: its {}", quote(name_), range_difference(saved.job, blank_.job));
  saved.window = hull_of(saved.window, blank_.window);
  saved.whole = hull_of(saved.whole, blank_.whole);
  return saved;
} catch (const Error& error) {
  if (force_) return blank_;
  refuse("{}. It is left as it is; choose another --out, or replace it with --force", error.what());
}

void SavedSizes::claim() {
  if (!stamp_.empty() && !result_.runs.empty() && result_.tally.coverage.covers(blank_.window))
    return;
  Checkpoint& checkpoint = checkpoint_.emplace(name_, observer_);
  // Another job may have saved before this one had the lock.
  if (stamp_of(name_) != stamp_) result_ = read();
  checkpoint.begin_with(result_);
}

std::optional<std::string_view> SavedSizes::find(const BigInt& size) const {
  if (!result_.tally.coverage.covers({size, size + 1})) return std::nullopt;
  BigInt index = 0;
  for (const auto& [from, to] : result_.tally.coverage.intervals()) {
    if (from < size) index += std::min(to, size) - from;
  }
  return result_.tally.findings.witnesses.object(index.get_ui());
}

void SavedSizes::add(const BigInt& size, std::string packed_tables, const std::vector<Run>& runs) {
  result_.tally.merge(member_tally(size, std::move(packed_tables)), result_.job);
  result_.runs.insert(result_.runs.end(), runs.begin(), runs.end());
  finished_files_.push_back(file_of(size));
  if (now() >= next_save_) save();
}

bool SavedSizes::save() {
  constexpr double kWorkPerSaving = 10;
  if (!checkpoint_ || finished_files_.empty()) return true;
  const double started = now();
  if (!checkpoint_->save_last(result_)) return false;
  std::error_code ignored;
  for (const std::string& file : std::exchange(finished_files_, {}))
    std::filesystem::remove(file, ignored);
  next_save_ = now() + kWorkPerSaving * (now() - started);
  return true;
}

}  // namespace rankwise::detail
