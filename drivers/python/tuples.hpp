#pragma once

// A Python iterator over a list of objects, as tuples. It uses the C API, since a call through
// pybind11 would cost more than the tuple. Like itertools, it fills a tuple again once nobody else
// holds it; and since neighbours share a prefix, it writes only the rest.

#include <pybind11/pybind11.h>

#include <algorithm>
#include <array>
#include <utility>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

template <class Numbers>
pybind11::tuple tuple_of(const Numbers& object) {
  pybind11::tuple tuple(object.size());
  for (std::size_t i = 0; i < object.size(); ++i)
    PyTuple_SET_ITEM(tuple.ptr(), i, pybind11::int_(object[i]).release().ptr());
  return tuple;
}

class Tuples {
 public:
  // `owner` keeps the objects alive.
  static pybind11::object over(const ObjectList& objects, pybind11::object owner) {
    static std::array<PyType_Slot, 4> slots = {
        {{Py_tp_iter, reinterpret_cast<void*>(PyObject_SelfIter)},
         {Py_tp_iternext, reinterpret_cast<void*>(advance)},
         {Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
         {0, nullptr}}};
    static PyType_Spec spec = {"rankwise._engine.Tuples", sizeof(Instance), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION,
                               slots.data()};
    static auto* const type = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec));
    for (std::size_t i = 0; small_numbers_.back() == nullptr; ++i)
      small_numbers_[i] = pybind11::int_(i).release().ptr();
    PyObject* const made = type == nullptr ? nullptr : PyType_GenericAlloc(type, 0);
    if (made == nullptr) throw pybind11::error_already_set();
    auto iterator = pybind11::reinterpret_steal<pybind11::object>(made);
    tuples_in(made) = new Tuples(objects, std::move(owner));
    return iterator;
  }

 private:
  struct Instance {
    PyObject head;
    Tuples* tuples;
  };
  struct Given {
    pybind11::object tuple;
    ObjectView numbers;
  };

  Tuples(const ObjectList& objects, pybind11::object owner)
      : objects_(objects), owner_(std::move(owner)) {}

  static Tuples*& tuples_in(PyObject* self) { return reinterpret_cast<Instance*>(self)->tuples; }

  static void destroy(PyObject* self) {
    PyTypeObject* const type = Py_TYPE(self);
    delete tuples_in(self);
    type->tp_free(self);
    Py_DECREF(type);
  }

  static PyObject* advance(PyObject* self) {
    Tuples& tuples = *tuples_in(self);
    if (tuples.next_ == tuples.objects_.size()) return nullptr;
    const ObjectView object = tuples.objects_[tuples.next_];
    Given& given = tuples.given_[tuples.next_++ % tuples.given_.size()];
    std::size_t same = 0;
    if (is_free(given, object.size())) {
      while (same < object.size() && object[same] == given.numbers[same]) ++same;
#if PY_VERSION_HEX >= 0x030E0000
      reinterpret_cast<PyTupleObject*>(given.tuple.ptr())->ob_hash = -1;
#endif
    } else {
      given.tuple = pybind11::reinterpret_steal<pybind11::object>(PyTuple_New(std::ssize(object)));
      if (!given.tuple) return nullptr;
      // Integers form no cycles.
      if (!object.empty()) PyObject_GC_UnTrack(given.tuple.ptr());
    }
    given.numbers = object;
    for (std::size_t i = same; i < object.size(); ++i) {
      PyObject* const number = new_number(object[i]);
      if (number == nullptr) {
        given = {};
        return nullptr;
      }
      PyObject* const old = PyTuple_GET_ITEM(given.tuple.ptr(), i);
      PyTuple_SET_ITEM(given.tuple.ptr(), i, number);
      Py_XDECREF(old);
    }
    return given.tuple.inc_ref().ptr();
  }

  static PyObject* new_number(Symbol number) {
    const auto index = static_cast<std::size_t>(number);
    return index < small_numbers_.size() ? Py_NewRef(small_numbers_[index])
                                         : PyLong_FromLong(number);
  }

  static bool is_free(const Given& given, std::size_t length) {
    return given.tuple && Py_REFCNT(given.tuple.ptr()) == 1 && given.numbers.size() == length;
  }

  static inline std::array<PyObject*, 256> small_numbers_{};  // never released

  const ObjectList& objects_;
  pybind11::object owner_;
  std::size_t next_ = 0;
  std::array<Given, 2> given_;  // a loop's variable still holds the latest
};

}  // namespace rankwise::detail
