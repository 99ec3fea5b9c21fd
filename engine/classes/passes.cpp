#include "engine/classes/passes.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

ClassPasses::ClassPasses(Query::Description description, const Observer& observer)
    : allowance_(description.allowance),
      query_(query_for(std::move(description), observer, shared_)) {}

Query ClassPasses::query_for(Query::Description description, const Observer& observer,
                             const std::shared_ptr<Shared>& shared) {
  if (description.objects) description.objects->is_read_ahead = true;
  description.make_sink = [shared](const Plan& plan) -> std::unique_ptr<Sink> {
    if (shared->first) return std::make_unique<MemberSink>(plan, shared->store, shared->first);
    return std::make_unique<KeySink>(plan, shared->store);
  };
  Observer each_pass = observer;
  each_pass.note = [shared, note = observer.note](std::string_view text) {
    if (shared->notes.emplace(text).second) note(text);
  };
  each_pass.progress = [shared](const Result& so_far, std::string_view stuck) {
    const KeyStore& store = *shared->store;
    const std::uint64_t slices = store.end() - store.first() - 1;
    return shared->listener.progress(shared->first ? slices : so_far.share_done(slices),
                                     so_far.runs.back().objects, stuck) &&
           !store.has_overflowed();
  };
  return Query(std::move(description), std::move(each_pass));
}

std::optional<std::string> ClassPasses::scan(const Query::Settings& settings) {
  ++count_;
  Cluster alone;
  const Query::Answer answer = query_
                                   .run({.threads = allowance_.threads,
                                         .deadline = settings.deadline,
                                         .waits_for_threads = settings.waits_for_threads},
                                        alone)
                                   .value_or(Query::Answer{});
  if (!answer.result.complete()) return answer.stop_reason;
  if (answer.result.tally.matched != shared_->store->objects_seen.load())
    fail("the keys of a pass do not add up to its matches");
  return std::nullopt;
}

std::optional<std::string> ClassPasses::conclude(const Query::Settings& settings) {
  const Job& job = query_.job();
  KeyStore& store = *shared_->store;
  Tally tally = Tally::empty(job);
  tally.coverage.add(Interval{store.first(), store.end()});
  Histogram& table = tally.histograms.front();
  for (const auto& [size, classes] : store.finish()) {
    table.values.push_back(static_cast<std::int64_t>(size));
    table.push_count(classes);
    tally.matched += BigInt(size) * classes;
  }
  tally.visited = tally.evaluated = tally.matched;
  if (job.search && job.search->limit > 0 && !table.values.empty() && table.values.back() > 1) {
    shared_->first = std::make_shared<FirstClasses>(job.search->limit);
    for (int scans = 0; scans == 0 || shared_->first->lacks_members(); ++scans) {
      if (scans == 2)
        fail("a key differs from one pass to the next; it must depend on the object alone");
      if (std::optional<std::string> stop = scan(settings)) return stop;
    }
    tally.findings.merge(shared_->first->take(job), job);
  }
  shared_->listener.settled(std::move(tally));
  return std::nullopt;
}

// The first pass tries all the slices. Each later one takes as many as the last suggests will fit.
std::optional<std::string> ClassPasses::settle(IntervalSet slices, const Query::Settings& settings,
                                               Listener listener) {
  constexpr double kShareToFill = 0.97;
  constexpr std::uint64_t kNarrowing = 16;
  shared_->listener = std::move(listener);
  const bool lists = query_.job().search.value_or(Search{}).limit > 0;
  for (std::uint64_t width = kSlices; !slices.empty();) {
    const Interval tried = slices.take_front(width);
    shared_->first.reset();
    shared_->store.reset();
    shared_->store = std::make_shared<KeyStore>(tried.from.get_ui(), tried.to.get_ui(),
                                                allowance_.bytes, allowance_.threads, lists);
    const KeyStore& store = *shared_->store;
    std::optional<std::string> stop = scan(settings);
    if (store.has_overflowed()) {
      if (tried.size() == 1) refuse("the keys of one hash do not fit in memory; raise --memory");
      width = std::max<std::uint64_t>(tried.size().get_ui() / kNarrowing, 1);
      slices.add(tried);
      continue;
    }
    const double fitting = static_cast<double>(store.end() - store.first()) * kShareToFill /
                           std::max(store.share_used(), 1e-3);
    width = static_cast<std::uint64_t>(std::clamp(fitting, 1.0, static_cast<double>(kSlices)));
    if (!stop) stop = conclude(settings);
    if (stop) return stop;
    slices.add(Interval{store.end(), tried.to});
  }
  return std::nullopt;
}

}  // namespace rankwise::detail
