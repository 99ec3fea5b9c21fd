// rankwise._engine, of which rankwise/_engine.pyi gives the types. It turns values into Python's,
// and leaves all convenience to the package.

#include <oneapi/tbb/global_control.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "drivers/python/object_reader.hpp"
#include "drivers/python/results.hpp"
#include "drivers/python/subject.hpp"
#include "drivers/python/supervision.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

using namespace py::literals;
using SharedSubject = std::shared_ptr<Subject>;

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
