// rankwise._engine, of which rankwise/_engine.pyi gives the types. It turns values into Python's,
// and leaves all convenience to the package.

#include <oneapi/tbb/global_control.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "drivers/cli/saved_series.hpp"
#include "drivers/python/object_reader.hpp"
#include "drivers/python/subject.hpp"
#include "drivers/python/tuples.hpp"
#include "engine/aggregate/exact_sum.hpp"
#include "engine/file/result_file.hpp"
#include "engine/run/clock.hpp"
#include "engine/value_text.hpp"
#include "kernels/base/real.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

namespace py = pybind11;
using namespace py::literals;
using SharedSubject = std::shared_ptr<Subject>;

// In hexadecimal, since Python limits the digits of a decimal.
py::object int_of(const BigInt& value) {
  PyObject* const made = value.fits_slong_p()
                             ? PyLong_FromLong(value.get_si())
                             : PyLong_FromString(value.get_str(16).c_str(), nullptr, 16);
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

BigInt big_of(const py::int_& value) {
  return BigInt(value.attr("__format__")("x").cast<std::string>(), 16);
}

// A message may quote any bytes.
py::object text_of(std::string_view text) {
  return py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

py::object value_of(ValueCell cell, ValueKind kind) {
  if (kind == ValueKind::integer) return py::int_(cell.front());
  if (kind == ValueKind::real) return py::float_(real_of(cell.front()));
  return tuple_of(cell);
}

void raise_in_python(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const char* const name = error.status() == ExitStatus::bad_usage ? "UsageError"
                             : error.status() == ExitStatus::stopped ? "Stopped"
                                                                     : "Error";
    PyErr_SetObject(py::module_::import("rankwise._errors").attr(name).ptr(),
                    text_of(error.what()).ptr());
  }
}

struct Manner {
  bool is_quick = false;
  bool saves = false;
  std::shared_ptr<Watch> watch = std::make_shared<Watch>();
};

// Waits for the work. Any exception here, as from Ctrl-C or the monitor, stops it.
void supervise(const py::object& monitor, const Manner& manner, std::function<void(Errand&)> work) {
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

ObjectView member_of(const Family& family, const Object& candidate) {
  if (const Objection why = family.check(candidate))
    refuse("this is not an object of {}: {}", family.title(), *why);
  return candidate;
}

// A subject whose subfamily, if any, has been found. All else is too quick for a thread.
struct Members {
  SharedSubject subject;
  const Family* family;

  const Order& ranked_order() const {
    require_ranks(*family, subject->order_of(*family));
    return subject->order_of(*family);
  }
};

py::list table_rows(const Histogram& table, const std::vector<std::string>& columns,
                    const Job& job) {
  std::vector<ValueKind> kinds(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) kinds[i] = job.kind_of(columns[i]);
  py::list rows;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    py::tuple row(columns.size() + 1 + job.sums.size());
    std::size_t at = 0;
    for (; at < columns.size(); ++at) row[at] = value_of(table.cell(bin, at), kinds[at]);
    row[at++] = int_of(table.count(bin));
    for (std::size_t i = 0; i < job.sums.size(); ++i) {
      const BigInt& sum = table.sums_of(bin)[i];
      const ValueKind kind = job.kind_of(job.sums[i]);
      // The text refuses a sum that is beyond a double.
      row[at++] = kind == ValueKind::real ? py::float_(py::str(sum_text(sum, kind))) : int_of(sum);
    }
    rows.append(row);
  }
  return rows;
}

py::list tables_of(const Result& result) {
  const Job& job = result.job;
  py::list tables;
  if (job.finds_classes()) {
    const std::vector<std::string> size = {"size"};
    tables.append(py::make_tuple(size, table_rows(result.tally.histograms.front(), size, {})));
  } else {
    for (const std::vector<std::string>& columns : job.tables()) {
      const Histogram& table = result.tally.histograms[tables.size()];
      tables.append(py::make_tuple(columns, table_rows(table, columns, job)));
    }
  }
  return tables;
}

// `family` is the one that was searched, if it is known.
py::list witnesses_of(const Result& result, const Family* family) {
  const Job& job = result.job;
  py::list rows;
  if (!job.search) return rows;
  const Search& search = *job.search;
  const std::vector<ValueKind> kinds = witness_kinds(job);
  // Among a user's objects, the form's name goes on to say that a rank comes first.
  const bool is_readable =
      family != nullptr && split(search.form, ' ').front() == family->form().name;
  result.tally.findings.each_row(job, [&](const Witness& witness) {
    if (!witness.failure.empty()) fail("{}", witness.failure);
    const auto [rank, text] = label_of(witness, job);
    py::object object = py::none();
    py::object value = py::none();
    if (is_readable) object = tuple_of(family->form().read(text));
    if (search.has_objective())
      value = value_of(std::array{search.key_of(witness.key)}, job.kind_of(search.objective));
    py::list cells;
    for (const ValueCell cell : cells_of(witness, kinds))
      cells.append(value_of(cell, kinds[cells.size()]));
    rows.append(py::make_tuple(rank.empty() ? py::none() : int_of(BigInt(rank)), object,
                               text_of(text), value, py::tuple(cells)));
  });
  return rows;
}

py::dict contents_of(Result result, const Family* family) {
  const Tally& tally = result.tally;
  py::dict contents("job"_a = text_of(result.job.json()), "title"_a = text_of(result.job.title()),
                    "complete"_a = result.complete(), "done"_a = result.percent_done(),
                    "matched"_a = int_of(tally.matched),
                    "attained"_a = int_of(tally.findings.count), "tables"_a = tables_of(result),
                    "witnesses"_a = witnesses_of(result, family));
  const Job& job = result.job;
  contents["command"] = job.command;
  contents["sums"] = job.sums;
  contents["columns"] = job.witness_columns();
  if (job.search) {
    contents["objective"] = job.search->objective;
    contents["groups"] = job.search->groups.size();
    contents["is_counted"] =
        !job.keeps_top() && !job.stops_at_first() && job.search->groups.empty();
    if (job.search->has_objective() && job.search->groups.empty() && !job.keeps_top() &&
        tally.findings.count > 0) {
      contents["best"] =
          value_of(std::array{tally.findings.extreme}, job.kind_of(job.search->objective));
    }
  }
  contents["charts"] =
      py::cpp_function([kept = std::make_shared<Result>(std::move(result))](std::size_t table) {
        Result one = *kept;
        if (table < one.job.by.size()) {
          one.job.by = {kept->job.by[table]};
          one.tally.histograms = {kept->tally.histograms[table]};
        }
        return text_of(draw_charts(one).document());
      });
  return contents;
}

// Each with its definition.
template <class Items>
void define(const Items& items, const py::dict& names) {
  for (const auto& item : items) names[text_of(item.name)] = text_of(item.definition);
}

py::dict description_of(const Subject& subject) {
  const Family& family = subject.described();
  const py::dict orders;
  const py::dict forms;
  const py::dict statistics;
  const py::dict maps;
  define(family.orders, orders);
  define(family.forms, forms);
  define(family.statistics, statistics);
  define(family.arrays, statistics);
  define(family.maps, maps);
  return py::dict("orders"_a = orders, "forms"_a = forms, "statistics"_a = statistics,
                  "maps"_a = maps);
}

void bind_subject(const py::module_& module) {
  py::class_<Subject, SharedSubject>(module, "Subject")
      .def(py::init([](const std::vector<std::string>& words, const Arguments::Flags& flags,
                       const Subject::Options& options, bool reads_nothing,
                       const py::object& monitor) {
        return fetch(monitor, {.is_quick = reads_nothing},
                     [=](Errand&) { return std::make_shared<Subject>(words, flags, options); });
      }))
      .def("describe", description_of)
      .def("longest", [](const Subject& self) { return self.whole().length.most; })
      .def("is_built_in", [](const Subject& self) { return self.whole().built_in.has_value(); })
      .def("count",
           [](const SharedSubject& self, const py::object& monitor) {
             return int_of(fetch(monitor, {.is_quick = self->is_light()},
                                 [self](Errand& errand) { return self->count(errand); }));
           })
      .def("members",
           [](const SharedSubject& self, const py::object& monitor) {
             return fetch(monitor, {.is_quick = self->is_light()},
                          [self](Errand& errand) { return Members{self, &self->family(errand)}; });
           })
      .def("run",
           [](const SharedSubject& self, const std::string& command,
              const Subject::Options& options, const py::object& monitor) {
             const auto work = [=](Errand& errand) { return self->run(command, options, errand); };
             return contents_of(fetch(monitor,
                                      {.is_quick = self->is_small(command, options),
                                       .saves = options.contains("out")},
                                      work),
                                &self->whole());
           })
      .def("reader", [](const SharedSubject& self, const Subject::Options& options,
                        const py::object& monitor) {
        const bool is_quick = self->is_small("list", options);
        return fetch(monitor, {.is_quick = is_quick}, [=](Errand& errand) {
          return std::make_shared<ObjectReader>(self->listing(options, errand), is_quick);
        });
      });
}

void bind_members(const py::module_& module) {
  py::class_<Members>(module, "Members")
      .def("holds", [](const Members& self, const Object& x) { return !self.family->check(x); })
      .def("require_ranks", [](const Members& self) { self.ranked_order(); })
      .def("rank",
           [](const Members& self, const Object& object) {
             return int_of([&] {
               const py::gil_scoped_release unlocked;
               return self.ranked_order().rank(member_of(*self.family, object));
             }());
           })
      .def("unrank",
           [](const Members& self, const py::int_& wanted, const py::int_& count) {
             const Order& order = self.ranked_order();
             const BigInt rank = big_of(wanted);
             if (rank < 0 || rank >= big_of(count)) {
               refuse("the rank {} is out of range; ranks count from 0, and must be below {} in {}",
                      quote(rank.get_str()), quote(big_of(count).get_str()), self.family->title());
             }
             return tuple_of([&] {
               const py::gil_scoped_release unlocked;
               return order.unrank(rank);
             }());
           })
      .def("text",
           [](const Members& self, const Object& object, const std::string& form) {
             return text_of(self.family->form(form).text(member_of(*self.family, object)));
           })
      .def("parse",
           [](const Members& self, const std::string& text, const std::string& form) {
             return tuple_of(self.family->read(text, self.family->form(form)));
           })
      .def("draw",
           [](const Members& self, const Object& object) {
             if (!self.family->figure) refuse("{} has no pictures", self.family->name);
             return text_of(
                 draw_figure(self.family->figure(member_of(*self.family, object))).document());
           })
      .def("evaluate", [](const Members& self, const std::string& text, const Object& object) {
        const Family& family =
            self.family->within.empty() ? self.subject->described() : *self.family;
        Program program(family, {.order = self.subject->order_of(family).name});
        const Program::Value value = program.add_value(text);
        Integers numbers;
        program.evaluate(value, member_of(*self.family, object), numbers);
        return value_of(std::span(numbers).subspan(value.kind == ValueKind::array ? 1 : 0),
                        value.kind);
      });
}

Batch next_batch(const std::shared_ptr<ObjectReader>& reader, std::size_t most, bool is_eager,
                 const py::object& monitor) {
  constexpr std::size_t kFewObjects = 1 << 16;
  return fetch(monitor,
               {.is_quick = reader->is_quick() && most <= kFewObjects, .watch = reader->watch()},
               [=](Errand&) { return reader->next(most, is_eager); });
}

py::bytearray padded(const Batch& batch, std::size_t width, Symbol fill) {
  const ObjectList& objects = batch.objects;
  py::bytearray bytes(nullptr, objects.size() * width * sizeof(Symbol));
  auto* row = reinterpret_cast<Symbol*>(PyByteArray_AsString(bytes.ptr()));
  for (std::size_t i = 0; i < objects.size(); ++i, row += width) {
    if (objects[i].size() > width) fail("an object is longer than its family allows");
    std::fill(std::ranges::copy(objects[i], row).out, row + width, fill);
  }
  return bytes;
}

void bind_reader(const py::module_& module) {
  py::class_<ObjectReader, std::shared_ptr<ObjectReader>>(module, "Reader").def("next", next_batch);
  py::class_<Batch>(module, "Batch")
      .def("__len__", [](const Batch& self) { return self.objects.size(); })
      .def("tuples",
           [](const py::object& self) { return Tuples::over(self.cast<Batch&>().objects, self); })
      .def("padded", padded)
      .def("columns", [](const Batch& self) {
        py::list columns;
        for (const PackedList<std::int64_t>& values : self.values) {
          const ValueKind kind = self.kinds[columns.size()];
          py::list column(values.size());
          for (std::size_t i = 0; i < values.size(); ++i) column[i] = value_of(values[i], kind);
          columns.append(column);
        }
        return columns;
      });
}

// A range of sizes, or a stream of graphs. Its rows are kept as text.
py::dict series_of(const Result& result) {
  const TableSubject subject = series_subject(result.job, result.whole);
  const std::vector<TextTable> blanks = blank_tables(subject.job);
  std::vector<py::list> rows(blanks.size());
  result.tally.findings.witnesses.each([&](const Witness& saved) {
    for (const MemberTables& member : unpacked(saved.object, blanks)) {
      for (std::size_t i = 0; i < member.tables.size(); ++i) {
        const TextTable& table = member.tables[i];
        for (const std::string& row : table.rows) {
          if (!row.empty())
            rows[i].append(py::make_tuple(member.label, table.kinds, table.cells(row)));
        }
      }
    }
  });
  py::list tables;
  for (const TextTable& blank : blanks)
    tables.append(py::make_tuple(split(blank.header, '\t'), rows[tables.size()]));
  return py::dict("command"_a = "series", "job"_a = text_of(subject.job.json()),
                  "title"_a = text_of(subject.job.title()), "complete"_a = result.complete(),
                  "done"_a = result.percent_done(), "label"_a = subject.column,
                  "tables"_a = tables);
}

py::dict load_result(const std::string& path) {
  Result result = read_result_file(path);
  if (is_series(result.job)) return series_of(result);
  const std::optional<Family> family = result.job.search ? family_of(result) : std::nullopt;
  return contents_of(std::move(result), family ? &*family : nullptr);
}

}  // namespace
}  // namespace rankwise::detail

PYBIND11_MODULE(_engine, module) {
  using namespace rankwise::detail;
  set_quiet(true);
  py::register_local_exception_translator(raise_in_python);
  bind_subject(module);
  bind_members(module);
  bind_reader(module);
  module.def("load", load_result);
  module.def("version", program_version);
  module.def("decimal", [](const py::int_& value) { return big_of(value).get_str(); });
  module.def("integer", [](const std::string& digits) { return int_of(BigInt(digits, 10)); });
  module.def("families", [] {
    const py::dict names;
    define(built_in_families(), names);
    return names;
  });
  // A child of fork() would wait for ever for threads that only its parent has.
  module.def("end_threads", [] {
    tbb::task_scheduler_handle scheduler{tbb::attach{}};
    tbb::finalize(scheduler, std::nothrow);
  });
}
