#include "drivers/python/subject.hpp"

#include <algorithm>
#include <utility>

#include <array>
#include "drivers/cli/job_runner.hpp"
#include "engine/census.hpp"
#include "engine/classes/classification.hpp"
#include "engine/merge/subfamily.hpp"
#include "engine/run/clock.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

// Its cluster is one process, which needs no MPI. Only a run sends mail, and has its own.
const Context& shared_context() {
  static const std::vector<std::string> no_arguments;
  static Cluster alone;
  static const Context context{no_arguments, built_in_families(), alone, now()};
  return context;
}

// Python has checked which of these go together.
Search search_of(const Request& request) {
  using enum Search::Goal;
  const bool top = request.has("top");
  return {.goal = request.has("first") ? first
                  : request.has("min") ? least
                  : request.has("max") ? greatest
                                       : any,
          .objective = std::string(trim(request.text("min") + request.text("max"))),
          .limit = top ? request.number("top", 0, 1, Search::kMostOnTop)
                       : request.number("limit", 0, request.has("first") ? 1 : 0,
                                        Search::kMostWitnesses),
          .form = request.text("as"),
          .with = request.expressions("with"),
          .top = top,
          .groups = request.expressions("by")};
}

Job job_for(const std::string& command, const Request& request) {
  Job job{.command = command};
  if (command == "search" || command == "classes") {
    job.search = search_of(request);
  } else if (command == "list") {
    job.listing = Listing{.with = request.expressions("with")};
  } else {
    job.by = request.texts("by");
    job.sums = request.expressions("sum");
  }
  if (request.has("sample")) {
    request.exclude("sample", "from");
    request.exclude("sample", "to");
    job.sampling = {.count = request.number("sample", 0, job.listing ? 0 : 1),
                    .seed = request.number("seed", 0),
                    .program_version = program_version()};
  }
  return job;
}

std::optional<Query::Answer> answer_here(Query::Description description, Errand& errand) {
  if (description.job.command == "count") description.job.command = "stats";
  std::optional<Result> result = Query(std::move(description), errand.observer()).run_here();
  return result ? std::optional(Query::Answer{.result = std::move(*result)}) : std::nullopt;
}

std::optional<Query::Answer> answer_on_threads(Query::Description description, Errand& errand) {
  const auto run = [&](auto&& work, auto&... cluster) {
    errand.is_running = true;
    return work.run(errand.settings, cluster...);
  };
  if (description.job.command == "count") return run(Census(description, errand.observer()));
  Cluster alone;
  if (description.job.finds_classes())
    return run(Classification(std::move(description), errand.observer()), alone);
  return run(Query(std::move(description), errand.observer()), alone);
}

}  // namespace

Subject::Subject(std::vector<std::string> words, Arguments::Flags flags, Options options)
    : request_{.context = shared_context(),
               .words = std::move(words),
               .options = std::move(options),
               .family_flags = std::move(flags)},
      whole_(request_.whole_family()),
      described_(whole_) {
  request_.order(whole_);
  request_.plugins().add_statistics(described_, [](std::string_view) {});
  if (!request_.has("within")) return;
  require_default_order(whole_, request_.text("order"));
  Program(described_).add(request_.text("within"));
}

bool Subject::is_light() const {
  constexpr int kShortObjects = 100;
  return whole_.built_in && !request_.has("plugin") && !request_.has("within") &&
         request_.inputs.empty() && whole_.length.most <= kShortObjects && !whole_.quick_count &&
         order_of(whole_).ranked();
}

bool Subject::is_small(std::string_view command, const Options& options) const {
  constexpr int kFewObjects = 1 << 15;
  constexpr int kShortObjects = 32;
  const auto has = [&](std::string_view name) { return options.contains(name); };
  if (!is_light()) return false;
  if (command == "list" && !has("where") && !has("up-to") && !has("with")) return true;
  return command != "classes" && whole_.length.most <= kShortObjects &&
         std::ranges::none_of(std::array{"out", "threads", "objects", "sample"}, has) &&
         whole_.count() <= kFewObjects;
}

const Family& Subject::family(Errand& errand) const {
  if (!request_.has("within")) return whole_;
  std::unique_lock lock(mutex_);
  if (narrowed_) return *narrowed_;
  lock.unlock();
  Family found =
      subfamily(described_, request_.text("within"), request_.allowance(), errand.observer());
  errand.require_no_stop();
  lock.lock();
  return narrowed_ ? *narrowed_ : narrowed_.emplace(std::move(found));
}

BigInt Subject::count(Errand& errand) const {
  std::unique_lock lock(mutex_);
  if (count_) return *count_;
  lock.unlock();
  const BigInt found = family(errand).count();
  errand.require_no_stop();
  lock.lock();
  return count_.emplace(found);
}

Request Subject::with(const Options& options, const Context& context) const {
  Request request{.context = context,
                  .words = request_.words,
                  .options = options,
                  .loaded_plugins = request_.loaded_plugins};
  request.options.insert(request_.options.begin(), request_.options.end());
  return request;
}

Result Subject::run(const std::string& command, const Options& options, Errand& errand) const {
  Context context = shared_context();
  context.started_at = now();
  const Request request = with(options, context);
  errand.settings = settings_of(request);
  std::optional<Query::Answer> answer =
      (is_small(command, options) ? answer_here : answer_on_threads)(
          description_of(request, job_for(command, request), whole_), errand);
  if (!answer) throw Error(ExitStatus::stopped, "stopped by request");
  const std::string out = quote(request.text("out"));
  if (answer->is_unsaved) fail("{} could not be written", out);
  if (answer->result.complete()) return std::move(answer->result);
  Errand::guard_exit();
  throw Error(ExitStatus::stopped,
              fmt::format("stopped by {}{}; {}", answer->stop_reason,
                          answer->result.job.command == "count"
                              ? ""
                              : ", " + answer->result.percent_done() + " done",
                          request.has("out") ? out + " is saved, and the same call resumes it"
                                             : "nothing is saved, since there is no out="));
}

Query Subject::listing(const Options& options, Errand& errand) const {
  const Request request = with(options, shared_context());
  Query::Description description = description_of(request, job_for("list", request), whole_);
  // A job with expressions must know that its family was narrowed. Others may use the one at hand.
  if (!description.job.has_filter() && !request.has("with")) {
    description.family = family(errand);
    description.job.within.clear();
    description.plugins = {};
  }
  return Query(std::move(description), errand.observer());
}

std::optional<Family> family_of(const Result& result) {
  const std::vector<FamilyType>& catalog = built_in_families();
  const auto type = std::ranges::find(catalog, result.job.family, &FamilyType::name);
  if (type == catalog.end() || !result.job.plugins.empty()) return std::nullopt;
  return type->at(
      Arguments::parse(type->parameters, result.job.parameters,
                       [&](const Parameter& parameter, const std::string& typed) {
                         const auto saved = result.inputs.find(parameter.name);
                         return Input{typed, saved == result.inputs.end() ? typed : saved->second};
                       }));
}

}  // namespace rankwise::detail
