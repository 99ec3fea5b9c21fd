// Window::stats and Window::search, which are the commands of those names.

#include <exception>
#include <rankwise/family.hpp>

#include "drivers/library/stretch.hpp"
#include "engine/run/clock.hpp"
#include "kernels/base/public_error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise {
namespace detail {
namespace {

using RunWishes = rankwise::Window::Options;

Query::Settings settings_from(const RunWishes& options, const Family& family) {
  if (options.threads < 0 || options.threads > Query::most_threads()) {
    refuse("threads must be from 1 to {}, or 0 for all, not {}", Query::most_threads(),
           options.threads);
  }
  if (!(options.time_limit > 0) || !(options.checkpoint_every > 0)) {
    refuse("time_limit and checkpoint_every must be seconds above 0");
  }
  if (!options.out.empty() && family.name == kUnnamedFamily) {
    refuse(
        "a result file could not tell this family from another; to save its runs, name it with "
        "Program::add_family");
  }
  return {.threads = options.threads,
          .deadline = now() + options.time_limit,
          .out = options.out.empty() ? std::nullopt : std::optional(options.out),
          .checkpoint_seconds = options.checkpoint_every,
          .force = options.force,
          .waits_for_threads = true};
}

void require_integers(const Job& job) {
  if (job.kinds.empty()) return;
  const auto& [expression, kind] = *job.kinds.begin();
  refuse("the library's tables and searches hold integers, but {} is {}; use {}, or the program",
         quote(expression), kind == ValueKind::real ? "a real" : "an array",
         kind == ValueKind::real ? "round() of a multiple of it" : "its numbers one by one");
}

Tally run_to_end(const Stretch& stretch, const Job& job, const RunWishes& options) {
  constexpr std::uint64_t kFine = std::uint64_t{1} << 40;
  std::string warning;
  std::exception_ptr thrown;
  Observer observer{.warn = [&](std::string_view text) { warning = text; }};
  if (options.progress) {
    observer.progress = [&](const Result& result, std::string_view /*stuck*/) {
      try {
        return options.progress({.fraction = static_cast<double>(result.share_done(kFine)) / kFine,
                                 .visited = result.tally.visited,
                                 .seconds = result.runs.back().seconds});
      } catch (...) {
        thrown = std::current_exception();
        return false;
      }
    };
  }
  const Query::Settings settings = settings_from(options, *stretch.family);
  const Query query = stretch.query(job, observer, options.prune);
  require_integers(query.job());
  Cluster alone;
  Query::Answer answer = query.run(settings, alone).value_or(Query::Answer{});
  if (thrown) std::rethrow_exception(thrown);
  if (answer.is_unsaved) fail("{}", warning);
  if (!answer.result.complete()) {
    throw rankwise::Window::Stopped(
        fmt::format("stopped by {}, {} done", answer.stop_reason, answer.result.percent_done()));
  }
  return std::move(answer.result.tally);
}

Search search_for(const rankwise::Window::Goal& goal) {
  if (int{!goal.min.empty()} + int{!goal.max.empty()} + int{goal.first} > 1) {
    refuse("a search takes at most one of min, max and first");
  }
  if (goal.limit > Search::kMostWitnesses || (goal.first && goal.limit == 0)) {
    refuse("a search's limit must be from {} to {}", int{goal.first}, Search::kMostWitnesses);
  }
  if (goal.top &&
      ((goal.min + goal.max).empty() || goal.limit < 1 || goal.limit > Search::kMostOnTop)) {
    refuse("top needs min or max, and a limit from 1 to {}", Search::kMostOnTop);
  }
  using enum Search::Goal;
  return {.goal = goal.first          ? first
                  : !goal.min.empty() ? least
                  : !goal.max.empty() ? greatest
                                      : any,
          .objective = std::string(trim(goal.min + goal.max)),
          .limit = goal.limit,
          .top = goal.top};
}

}  // namespace
}  // namespace detail

Window::Table Window::stats(std::string_view by) const { return stats(by, {}); }

Window::Table Window::stats(std::string_view by, const Options& options) const {
  return detail::with_public_errors([&] {
    detail::Job job{.command = "stats"};
    if (!by.empty()) job.by.emplace_back(by);
    const detail::Tally tally = detail::run_to_end(*stretch_, job, options);
    if (by.empty()) return Table{{{}, tally.matched}};
    Table table;
    const detail::Histogram& bins = tally.histograms.front();
    for (std::size_t bin = 0; bin < bins.counts.size(); ++bin) {
      const auto key = std::span(bins.values).subspan(bin * bins.columns, bins.columns);
      table.emplace_hint(table.end(), std::vector(key.begin(), key.end()), bins.count(bin));
    }
    return table;
  });
}

Window::Found Window::search(const Goal& goal) const { return search(goal, {}); }

Window::Found Window::search(const Goal& goal, const Options& options) const {
  return detail::with_public_errors([&] {
    const detail::Search search = detail::search_for(goal);
    const detail::Findings findings =
        detail::run_to_end(*stretch_, {.command = "search", .search = search}, options).findings;
    Found found{.count = findings.count, .extreme = {}, .witnesses = {}};
    if (search.has_objective() && findings.count > 0) found.extreme = findings.extreme;
    findings.witnesses.each([&](const detail::Witness& witness) {
      found.witnesses.push_back(
          {.rank = stretch_->order->ranked() ? std::optional(witness.position) : std::nullopt,
           .object = stretch_->family->form().read(witness.object)});
    });
    return found;
  });
}

}  // namespace rankwise
