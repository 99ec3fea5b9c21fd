#include "drivers/cli/range/range_run.hpp"

#include <algorithm>
#include <utility>

#include "drivers/cli/output/estimate_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/range/expected_counts.hpp"
#include "drivers/cli/range/roll_call.hpp"
#include "drivers/cli/range/saved_sizes.hpp"
#include "drivers/cli/saved_series.hpp"
#include "engine/file/sha256.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// It also refuses a bad last size, before the first line.
Job range_job(const Request& request, const SizeRange& range, const Job& job) {
  range.choose(range.last());
  request.whole_family();
  range.put(kAnyRange);
  // As for one size, a file counts by its content and not by its name.
  Request unnamed = request;
  std::map<std::string, std::string> hashes;
  for (const auto& [name, input] : request.inputs) {
    const auto hide = [&](std::string& word) {
      if (!input.from_file || word != input.typed) return;
      word = '<' + name + '>';
      hashes[name] = sha256_of(input.content);
    };
    for (std::string& word : unnamed.words) hide(word);
    for (auto& flag : unnamed.family_flags) hide(flag.second);
  }
  Job whole = series_job(unnamed, description_of(request, job, {}).job, range.name(request),
                         {unnamed.words.begin() + 1, unnamed.words.end()});
  whole.settings.merge(hashes);
  whole.settings["range"] = whole.order;
  return whole;
}

// Rank 0's part.
class RangeRun {
 public:
  RangeRun(const Request& request, const SizeRange& range, const Job& job, Solver solve,
           const Job& whole, const Window& sizes)
      : request_(request),
        range_(range),
        job_(job),
        solve_(solve),
        column_(whole.order),
        sizes_(sizes.part),
        settings_(settings_of(request)),
        blanks_(blank_tables(job)),
        writer_(request, series_subject(whole, sizes.whole), blanks_) {
    if (request.has("expect")) expected_.emplace(request, column_, sizes_);
    if (settings_.out) saved_.emplace(whole, sizes, settings_);
  }

  ExitStatus run() {
    if (saved_) saved_->claim();
    ExitStatus status = ExitStatus::finished;
    BigInt size = sizes_.from;
    try {
      for (; size < sizes_.to && status == ExitStatus::finished; ++size) status = take(size);
    } catch (const Error&) {
      if (saved_) saved_->save();
      if (has_printed_) writer_.finish(false);
      throw;
    } catch (const ClosedPipe&) {
      if (saved_) saved_->save();
      throw;
    }
    const bool is_saved = !saved_ || saved_->save();
    writer_.finish(status == ExitStatus::finished);
    if (sizes_read_ > 0)
      note(fmt::format("read {} from {}", counted(sizes_read_, "size"),
                       quote(request_.text("out"))));
    if (expected_ && status == ExitStatus::finished) expected_->conclude();
    return is_saved ? status : ExitStatus::failed;
  }

  // The largest size usually costs the most, so it gets as many probes as all the others.
  ExitStatus estimate() const {
    constexpr double kSecondsForLargest = 3;
    constexpr double kLeastSeconds = 0.05;
    if (sizes_.empty()) refuse("this part has no size; use fewer parts");
    const BigInt last = sizes_.to - 1;
    const auto cost_of = [&](const Query& query, const BigInt& size, double seconds) {
      return saved_ && saved_->find(size) ? Estimate{}
                                          : query.estimate(settings_for(size), seconds);
    };
    range_.choose(last);
    const Query largest = query_of(request_, job_);
    Estimate cost = cost_of(largest, last, kSecondsForLargest);
    const double share = std::max(kLeastSeconds, kSecondsForLargest / sizes_.size().get_d());
    for (BigInt size = sizes_.from; size < last; ++size) {
      range_.choose(size);
      const Estimate more = cost_of(query_of(request_, job_), size, share);
      cost.positions += more.positions;
      cost.core_seconds += more.core_seconds;
      cost.low += more.low;
      cost.high += more.high;
      if (cost.probes > 0) cost.probes += more.probes;
    }
    print_estimate(request_, largest, cost);
    return ExitStatus::finished;
  }

 private:
  std::string name_of(const BigInt& size) const { return column_ + " = " + size.get_str(); }

  Query::Settings settings_for(const BigInt& size) const {
    Query::Settings settings = settings_;
    if (saved_) settings.out = saved_->file_of(size);
    return settings;
  }

  ExitStatus take(const BigInt& size) {
    if (const auto text = saved_ ? saved_->find(size) : std::nullopt) {
      ++sizes_read_;
      show(size, std::move(unpacked(*text, blanks_).at(0).tables));
      return ExitStatus::finished;
    }
    if (!call_ranks(request_.context.cluster, size.get_str(), settings_.deadline)) {
      complain(fmt::format("stopped by {} before {}{}",
                           stop_signal().empty() ? "the time limit" : stop_signal(), name_of(size),
                           resumption_text(request_)));
      return ExitStatus::stopped;
    }
    Query::Answer answer;
    std::vector<TextTable> tables;
    try {
      range_.choose(size);
      answer = solve_(request_, job_, settings_for(size)).value_or(Query::Answer{});
      if (answer.result.complete()) tables = text_tables(answer.result);
    } catch (const Error& error) {
      throw Error(error.status(), fmt::format("{}: {}", name_of(size), error.what()));
    }
    if (!answer.result.complete()) return report_stop(request_, answer, name_of(size) + ": ");
    if (saved_) saved_->add(size, packed(tables, size.get_str()), answer.result.runs);
    show(size, std::move(tables));
    note_inferences(answer.result);
    if (job_.command != "count")
      note(findings_text(answer.result) + (answer.was_run ? "; " + effort_text(answer) : ""));
    return ExitStatus::finished;
  }

  void show(const BigInt& size, std::vector<TextTable> tables) {
    const TextTable first = expected_ ? tables.front() : TextTable{};
    writer_.add(std::move(tables), size.get_str());
    has_printed_ = true;
    flush_out();
    if (expected_) expected_->check(size, first);
  }

  const Request& request_;
  const SizeRange& range_;
  const Job& job_;
  Solver solve_;
  std::string column_;
  Interval sizes_;
  Query::Settings settings_;
  std::vector<TextTable> blanks_;
  TableWriter writer_;
  std::optional<ExpectedCounts> expected_;
  std::optional<SavedSizes> saved_;
  std::uint64_t sizes_read_ = 0;
  bool has_printed_ = false;
};

}  // namespace

ExitStatus run_range(Request& request, const SizeRange& range, const Job& job, Solver solve) {
  for (const char* const option : {"each", "objects"}) {
    if (request.has(option)) refuse("--{} takes one size, and no range A..B", option);
  }
  for (const char* const option : {"sample", "list", "estimate"}) request.exclude("expect", option);
  const Job whole = range_job(request, range, job);
  // Above every parameter, and the same for every range, so that their files merge.
  Window sizes{.total = BigInt(1) << 63, .whole = {range.first(), range.last() + 1}, .part = {}};
  const Interval part = Slice{.part = request.slice().part}.window(sizes.whole.size()).part;
  sizes.part = {range.first() + part.from, range.first() + part.to};
  request.options.erase("part");
  if (request.has("out") && sizes.part.size() > Search::kMostWitnesses)
    refuse("--out keeps at most {}; shorten the range", counted(Search::kMostWitnesses, "size"));

  if (Cluster& cluster = request.context.cluster; cluster.rank() != 0) {
    while (const std::optional<std::string> size = answer_call(cluster)) {
      range.put(*size);
      solve(request, job, settings_of(request));
    }
    return ExitStatus::finished;
  }
  RangeRun run(request, range, job, solve, whole, sizes);
  return request.has("estimate") ? run.estimate() : run.run();
}

}  // namespace rankwise::detail
