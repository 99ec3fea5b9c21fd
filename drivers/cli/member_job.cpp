#include "drivers/cli/member_job.hpp"

#include <utility>

#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/saved_series.hpp"
#include "engine/census.hpp"
#include "engine/classes/classification.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

std::optional<BigInt> known_size(const Family& family) {
  return family.quick_count ? family.quick_count() : family.count();
}

// For a handful of objects, tables of tails and plans for pruning cost more than they save.
void spare_tables(Query::Description& description) {
  constexpr int kHandful = 100;
  Family& family = description.family;
  Order& order = family.orders.front();
  if (!order.ranked() || !order.steps.cursor || !description.job.within.empty()) return;
  const std::optional<BigInt> size = known_size(family);
  if (!size || *size > kHandful) return;
  order.tiles = order.folded_tiles = {};
  description.prunes = false;
}

}  // namespace

MemberJob::MemberJob(const Request& request, const Job& job, std::string column, bool is_packed)
    : column_(std::move(column)),
      description_(description_of(request, job, {})),
      blanks_(blank_tables(description_.job)),
      is_packed_(is_packed),
      settings_{.threads = 1, .deadline = settings_of(request).deadline},
      may_take_census_(!request.has("out")) {
  if (job.by.size() > 1) refuse("many jobs make one table, so give --by once: --by A,B");
  const Slice& slice = description_.slice;
  only_counts_ = !job.search && !job.listing && !job.sampling && job.by.empty() &&
                 job.sums.empty() && !description_.job.has_filter() &&
                 description_.job.within.empty() && !slice.from && !slice.to && description_.prunes;
  description_.slice.part.reset();
  description_.is_identified = false;
  description_.allowance.bytes /= description_.allowance.threads;
  description_.allowance.threads = 1;
  observer_.note = observer_.warn = [this](std::string_view message) {
    constexpr std::size_t kMostWarnings = 10;
    if (!message.starts_with("warning: ")) return;
    const std::scoped_lock lock(mutex_);
    if (warned_.size() < kMostWarnings && warned_.emplace(message).second)
      warnings_.emplace_back(message);
  };
}

std::vector<std::string> MemberJob::take_warnings() const {
  const std::scoped_lock lock(mutex_);
  return std::exchange(warnings_, {});
}

std::string MemberJob::header() const {
  if (job().listing) return {};
  return fmt::format("{}\t{}\n", column_, blanks_.front().header);
}

bool MemberJob::run(const Series::Member& member, const LineOutput& write) const try {
  Family family = member.make_family();
  if (const std::optional<BigInt> size = only_counts_ ? known_size(family) : std::nullopt) {
    family.order(job().order);
    if (is_packed_) {
      std::vector<TextTable> tables = blanks_;
      tables.front().rows = {size->get_str()};
      write(packed(tables, member.label));
    } else {
      write(member.label + '\t' + size->get_str() + '\n');
    }
    return true;
  }
  Query::Description description = description_;
  description.family = std::move(family);
  spare_tables(description);
  std::string rows;
  const auto add = [&](std::string_view row) {
    rows.append(member.label).append(1, '\t').append(row) += '\n';
  };
  if (job().listing) {
    Query(std::move(description), observer_).list(1, [&](std::string_view lines) {
      lines.remove_suffix(1);
      for (const std::string_view line : split(lines, '\n')) add(line);
      write(std::exchange(rows, {}));
    });
    return true;
  }
  const std::optional<Result> result = answer(std::move(description));
  if (!result) return false;
  const std::vector<TextTable> tables = text_tables(*result);
  if (is_packed_) {
    rows = packed(tables, member.label);
  } else {
    for (const std::string& row : tables.front().rows) add(row);
  }
  write(rows);
  return true;
} catch (const Error& error) {
  throw Error(error.status(), fmt::format("{} {}: {}", column_, member.label, error.what()));
}

std::optional<Result> MemberJob::answer(Query::Description description) const {
  if (job().command == "count") return count(std::move(description));
  if (!job().finds_classes()) return Query(std::move(description), observer_).run_here();
  Cluster alone;
  std::optional<Query::Answer> found =
      Classification(std::move(description), observer_).run(settings_, alone);
  if (!found || !found->result.complete()) return std::nullopt;
  return std::move(found->result);
}

// A census takes longer to set up than a small family takes to visit.
std::optional<Result> MemberJob::count(Query::Description description) const {
  constexpr int kFewObjects = 1 << 18;
  const std::optional<BigInt> size = known_size(description.family);
  if (!may_take_census_ || (size && *size <= kFewObjects)) {
    description.job.command = "stats";
    return Query(std::move(description), observer_).run_here();
  }
  Query::Answer answer = Census(description, observer_).run(settings_);
  if (!answer.result.complete()) return std::nullopt;
  return std::move(answer.result);
}

}  // namespace rankwise::detail
