#include "kernels/model/form.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

Form spelled_form(std::string name, std::string definition, Spelling spelling) {
  return {.name = std::move(name),
          .definition = std::move(definition),
          .write = std::bind_front(&Spelling::write, spelling),
          .read = std::bind_front(&Spelling::read, spelling),
          .spelling = spelling};
}

Form derived_form(std::string name, std::string definition, std::function<Object(ObjectView)> to,
                  std::function<Object(ObjectView)> from, Spelling spelling) {
  return {.name = std::move(name),
          .definition = std::move(definition),
          .write = [=](ObjectView object, std::string& text) { spelling.write(to(object), text); },
          .read =
              [spelling, to = std::move(to), from = std::move(from)](std::string_view text) {
                const Object numbers = spelling.read(text);
                Object object = from(numbers);
                if (to(object) != numbers) refuse("no object has these numbers");
                return object;
              }};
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
          .read = std::bind_front(&Spelling::read, Spelling{})};
}

}  // namespace rankwise::detail
