#pragma once

// Runs the engine's work as an errand, while Python's thread stays awake for signals and progress.

#include "drivers/python/errand.hpp"
#include "drivers/python/values.hpp"
#include "engine/run/clock.hpp"

namespace rankwise::detail {

struct Manner {
  bool is_quick = false;
  bool saves = false;
  std::shared_ptr<Watch> watch = std::make_shared<Watch>();
};

// Waits for the work. Any exception here, as from Ctrl-C or the monitor, stops it.
inline void supervise(const py::object& monitor, const Manner& manner,
                      std::function<void(Errand&)> work) {
  constexpr double kTickSeconds = 0.05;
  constexpr double kGraceSeconds = 1;
  const std::shared_ptr<Errand> errand =
      Errand::start(std::move(work), manner.watch, manner.is_quick);
  const auto has_ended = [&] {
    const py::gil_scoped_release unlocked;
    return errand->wait(kTickSeconds);
  };
  try {
    for (bool is_last = false; !is_last;) {
      is_last = has_ended();
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      const Errand::News news = errand->take_news();
      for (const std::string& note : news.notes) monitor.attr("note")(text_of(note));
      if (!is_last) monitor.attr("tick")(news.share_done, text_of(news.state));
    }
  } catch (const py::error_already_set&) {
    errand->stop();
    // A job with a result file has until the next Ctrl-C to save.
    for (const double limit = now() + kGraceSeconds;
         !has_ended() && (manner.saves || now() < limit);) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    }
    throw;
  }
  if (const std::optional<Error>& error = errand->error()) throw Error(*error);
}

// The same for work that gives a value. It must own all that it captures.
template <class Work>
auto fetch(const py::object& monitor, const Manner& manner, const Work& work) {
  using Value = decltype(work(std::declval<Errand&>()));
  const auto slot = std::make_shared<std::optional<Value>>();
  supervise(monitor, manner, [slot, work](Errand& errand) { slot->emplace(work(errand)); });
  return std::move(*slot).value();
}

}  // namespace rankwise::detail
