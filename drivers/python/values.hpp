#pragma once

// Numbers and text, between the engine and Python.

#include <pybind11/pybind11.h>

#include "drivers/python/tuples.hpp"
#include "engine/value_text.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {

namespace py = pybind11;

// In hexadecimal, since Python limits the digits of a decimal.
inline py::object int_of(const BigInt& value) {
  PyObject* const made = value.fits_slong_p()
                             ? PyLong_FromLong(value.get_si())
                             : PyLong_FromString(value.get_str(16).c_str(), nullptr, 16);
  if (made == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(made);
}

inline BigInt big_of(const py::int_& value) {
  return BigInt(value.attr("__format__")("x").cast<std::string>(), 16);
}

// A message may quote any bytes.
inline py::object text_of(std::string_view text) {
  return py::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace");
}

inline py::object value_of(ValueCell cell, ValueKind kind) {
  if (kind == ValueKind::integer) return py::int_(cell.front());
  if (kind == ValueKind::real) return py::float_(real_of(cell.front()));
  return tuple_of(cell);
}

}  // namespace rankwise::detail
