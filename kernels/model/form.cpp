#include "kernels/model/form.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "kernels/base/big.hpp"
#include "kernels/base/decimal.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kPunctuation = " \t,;[](){}";

Object read_numbers(std::string_view text) {
  Object numbers;
  for (std::size_t start = text.find_first_not_of(kPunctuation); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(kPunctuation, start);
    numbers.push_back(static_cast<Symbol>(parse_integer(
        text.substr(start, end - start), "each number", 0, std::numeric_limits<Symbol>::max())));
    start = text.find_first_not_of(kPunctuation, end);
  }
  return numbers;
}

}  // namespace

void Spelling::write(ObjectView numbers, std::string& text) const {
  if (glyphs.empty()) {
    kDecimals.append(numbers, text);
    return;
  }
  append_written(text, numbers.size(), [numbers, table = glyphs](char* out) {
    return std::ranges::transform(numbers, out, [table](Symbol number) { return table[number]; })
        .out;
  });
}

Object Spelling::read(std::string_view text) const {
  if (glyphs.empty()) return read_numbers(text);
  Object numbers;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (const std::size_t number = glyphs.find(text[at]); number != std::string_view::npos) {
      numbers.push_back(static_cast<Symbol>(number));
    } else if (std::string_view(" \t,[]").find(text[at]) == std::string_view::npos) {
      refuse("character {} is not one of {}", at + 1, quote(glyphs));
    }
  }
  return numbers;
}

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
          .read = read_numbers};
}

}  // namespace rankwise::detail
