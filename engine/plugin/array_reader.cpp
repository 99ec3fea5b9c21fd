#include "engine/plugin/array_reader.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

ReadableArrays readable_arrays(const Family& family) {
  std::vector<ArrayStatistic> all = family.arrays;
  for (const Form& form : family.forms) {
    if (form.numbers)
      all.push_back({.name = form.name, .definition = {}, .of_object = form.numbers});
  }
  return std::make_shared<const std::vector<ArrayStatistic>>(std::move(all));
}

ArrayReader::ArrayReader(ReadableArrays arrays) : ArraySource{answer}, arrays_(std::move(arrays)) {}

// No exception enters a plugin.
plugin::detail::ArrayView ArrayReader::answer(ArraySource& source, plugin::detail::Name name,
                                              const Symbol* object, int size) {
  auto& self = static_cast<ArrayReader&>(source);
  try {
    Slot& slot = self.slot_for(name);
    if (!slot.is_filled ||
        !std::equal(object, object + size, slot.object.begin(), slot.object.end())) {
      slot.is_filled = false;
      slot.object.assign(object, object + size);
      slot.array->of_object(slot.object, slot.numbers);
      slot.is_filled = true;
    }
    return {slot.numbers.data(), static_cast<int>(slot.numbers.size()), nullptr};
  } catch (...) {
    self.failure_ = current_error().what();
    return {nullptr, 0, self.failure_.c_str()};
  }
}

// A slot may move, but its numbers do not.
ArrayReader::Slot& ArrayReader::slot_for(plugin::detail::Name name) {
  const auto known = std::ranges::find(slots_, name.key, &Slot::key);
  if (known != slots_.end()) return *known;
  return slots_.emplace_back(
      Slot{.key = name.key, .array = &find_named(*arrays_, name.text, "array")});
}

}  // namespace rankwise::detail
