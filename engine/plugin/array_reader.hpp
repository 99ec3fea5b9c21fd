#pragma once

#include <memory>
#include <rankwise/detail/plugin_layout.hpp>
#include <string>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

using ReadableArrays = std::shared_ptr<const std::vector<ArrayStatistic>>;

// The family's arrays, and its forms that spell numbers.
ReadableArrays readable_arrays(const Family& family);

// Answers one thread's Object::array(). An array is computed once for an object, however often a
// plugin asks for it.
class ArrayReader : public plugin::detail::ArraySource {
 public:
  explicit ArrayReader(ReadableArrays arrays);

 private:
  struct Slot {
    std::uint64_t key;
    const ArrayStatistic* array;
    bool is_filled = false;
    Object object = {};
    Integers numbers = {};
  };

  static plugin::detail::ArrayView answer(ArraySource& source, plugin::detail::Name name,
                                          const Symbol* object, int size);
  Slot& slot_for(plugin::detail::Name name);

  ReadableArrays arrays_;
  std::vector<Slot> slots_;
  std::string failure_;
};

}  // namespace rankwise::detail
