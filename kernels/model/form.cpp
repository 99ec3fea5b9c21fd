#include "kernels/model/form.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

void copy_numbers(ObjectView object, Integers& numbers) {
  numbers.assign(object.begin(), object.end());
}

bool shows_numbers(const Spelling& spelling) {
  return std::string_view("0123456789").starts_with(spelling.glyphs);
}

}  // namespace

Form spelled_form(std::string name, std::string definition, Spelling spelling) {
  return {.name = std::move(name),
          .definition = std::move(definition),
          .write = std::bind_front(&Spelling::write, spelling),
          .read = std::bind_front(&Spelling::read, spelling),
          .spelling = spelling,
          .numbers = shows_numbers(spelling) ? copy_numbers : nullptr};
}

Form derived_form(std::string name, std::string definition, std::function<Object(ObjectView)> to,
                  std::function<Object(ObjectView)> from, Spelling spelling) {
  Form form{
      .name = std::move(name),
      .definition = std::move(definition),
      .write = [=](ObjectView object, std::string& text) { spelling.write(to(object), text); },
      .read =
          [spelling, to, from = std::move(from)](std::string_view text) {
            const Object numbers = spelling.read(text);
            Object object = from(numbers);
            if (to(object) != numbers) refuse("no object has these numbers");
            return object;
          }};
  if (shows_numbers(spelling)) {
    form.numbers = [to = std::move(to)](ObjectView object, Integers& numbers) {
      copy_numbers(to(object), numbers);
    };
  }
  return form;
}

Form bracketed_form(std::string name, std::string definition) {
  return {.name = std::move(name),
          .definition = std::move(definition),
          .write =
              [](ObjectView object, std::string& text) {
                text += '[';
                const auto start = static_cast<std::ptrdiff_t>(text.size());
                Spelling{}.write(object, text);
                std::replace(text.begin() + start, text.end(), ' ', ',');
                text += ']';
              },
          .read = std::bind_front(&Spelling::read, Spelling{}),
          .numbers = copy_numbers};
}

}  // namespace rankwise::detail
