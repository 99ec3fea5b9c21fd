#pragma once

// Objects cross from the library to the caller's loop in batches, so that the loop is inlined.

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

namespace rankwise::detail {

struct Stretch;
class StretchReader;

// Objects end to end: one runs from numbers + *start to numbers + start[1].
struct ObjectBatch {
  const std::int32_t* numbers = nullptr;
  const std::size_t* start = nullptr;
  const std::size_t* stop = nullptr;

  bool empty() const { return start == stop; }
  std::span<const std::int32_t> front() const { return {numbers + start[0], start[1] - start[0]}; }
};

// A reduction's running value, with its type hidden so that oneTBB stays out of this header.
class PartialValue {
 public:
  virtual ~PartialValue() = default;
  virtual std::unique_ptr<PartialValue> copy() const = 0;
  virtual void add(ObjectBatch batch) = 0;
  virtual void append(PartialValue& later) = 0;
};

template <class T, class Add, class Combine>
class PartialValueOf final : public PartialValue {
 public:
  PartialValueOf(T value, const Add& add, const Combine& combine)
      : value_(std::move(value)), add_(add), combine_(combine) {}

  std::unique_ptr<PartialValue> copy() const override {
    return std::make_unique<PartialValueOf>(*this);
  }
  void add(ObjectBatch batch) override {
    T value = take();  // a local can stay in registers
    for (; !batch.empty(); ++batch.start) add_(value, batch.front());
    value_ = std::move(value);
  }
  void append(PartialValue& later) override {
    value_ = static_cast<T>(combine_(take(), static_cast<PartialValueOf&>(later).take()));
  }
  T take() { return std::move(value_); }

 private:
  T value_;
  const Add& add_;
  const Combine& combine_;
};

}  // namespace rankwise::detail
