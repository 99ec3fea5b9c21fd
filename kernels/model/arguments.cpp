#include "kernels/model/arguments.hpp"

#include <algorithm>
#include <cctype>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/switches.hpp"

namespace rankwise::detail {
namespace {

Arguments::Value parse_value(const Parameter& parameter, const std::string& text,
                             const InputReader& reader) {
  if (parameter.kind == Parameter::Kind::input) {
    return reader ? reader(parameter, text) : Input{text, text};
  }
  if (is_switch(parameter) && text.empty()) return std::int64_t{1};
  const auto number = [&](std::string_view digits, const std::string& what) {
    return parse_integer(digits, what, parameter.bounds.least, parameter.bounds.most);
  };
  if (parameter.kind == Parameter::Kind::integer) return number(text, parameter.synopsis());
  std::vector<std::int64_t> list;
  if (!trim(text).empty()) {
    for (const std::string_view item : split(text, ',')) {
      list.push_back(number(trim(item), "each of " + parameter.synopsis()));
    }
  }
  return list;
}

std::string as_word(const std::string& text) {
  if (!text.empty() && text.find_first_of(" '") == std::string::npos) return text;
  std::string word = "'";
  for (const char letter : text) word.append(letter == '\'' ? 2 : 1, letter);
  return word + '\'';
}

// Inside single quotes, two of them stand for one.
std::string take_word(std::string_view& typed) {
  std::string word;
  for (bool quoted = false; !typed.empty() && (quoted || typed.front() != ' ');
       typed.remove_prefix(1)) {
    if (quoted && typed.starts_with("''")) {
      typed.remove_prefix(1);
    } else if (typed.front() == '\'') {
      quoted = !quoted;
      continue;
    }
    word += typed.front();
  }
  return word;
}

std::string text_of(const Arguments::Value& value) {
  if (const auto* input = std::get_if<Input>(&value)) return as_word(input->typed);
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return std::to_string(*integer);
  std::vector<std::string> items;
  for (const std::int64_t item : std::get<std::vector<std::int64_t>>(value)) {
    items.push_back(std::to_string(item));
  }
  return as_word(join(items, ","));
}

}  // namespace

std::string Parameter::synopsis() const {
  if (is_switch(*this)) return "--" + flag;
  std::string capitals = name;
  for (char& letter : capitals) letter = static_cast<char>(std::toupper(letter));
  if (kind == Kind::integer_list) capitals = fmt::format("{0},{0},...", capitals);
  if (kind == Kind::input && !flag.empty()) capitals = "FILE";
  return flag.empty() ? capitals : fmt::format("--{} {}", flag, capitals);
}

Arguments Arguments::parse(const std::vector<Parameter>& parameters,
                           const std::vector<std::string>& required, const Flags& flags,
                           const InputReader& reader) {
  for (const auto& given : flags) {
    if (std::ranges::find(parameters, given.first, &Parameter::flag) == parameters.end()) {
      refuse("this family takes no --{}; leave it out", given.first);
    }
  }
  Arguments result;
  std::size_t used = 0;
  for (const Parameter& parameter : parameters) {
    if (parameter.flag.empty()) {
      if (used == required.size()) {
        refuse("{} is missing after the family's name: {}", parameter.synopsis(),
               parameter.definition);
      }
      result.arguments_.push_back({parameter, parse_value(parameter, required[used++], reader)});
    } else if (const auto given = flags.find(parameter.flag); given != flags.end()) {
      result.arguments_.push_back({parameter, parse_value(parameter, given->second, reader)});
    }
  }
  if (used < required.size()) {
    refuse("{} is one argument too many; this family takes {}", quote(required[used]), used);
  }
  return result;
}

Arguments Arguments::parse(const std::vector<Parameter>& parameters, std::string_view typed,
                           const InputReader& reader) {
  std::vector<std::string> required;
  Flags flags;
  std::string* flag_value = nullptr;
  while (!(typed = trim(typed)).empty()) {
    const bool quoted = typed.front() == '\'';
    const std::string word = take_word(typed);
    if (!quoted && word.starts_with("--")) {
      flag_value = &flags[word.substr(2)];
      const auto named = std::ranges::find(parameters, word.substr(2), &Parameter::flag);
      if (named != parameters.end() && is_switch(*named)) flag_value = nullptr;
    } else {
      (flag_value != nullptr ? *flag_value : required.emplace_back()) = word;
      flag_value = nullptr;
    }
  }
  return parse(parameters, required, flags, reader);
}

const Arguments::Value* Arguments::find(std::string_view name) const {
  for (const Argument& argument : arguments_) {
    if (argument.parameter.name == name) return &argument.value;
  }
  return nullptr;
}

const Arguments::Value& Arguments::required(std::string_view name) const {
  const Value* value = find(name);
  if (value == nullptr) fail("the family has no parameter {}", quote(name));
  return *value;
}

std::int64_t Arguments::integer(std::string_view name) const {
  return std::get<std::int64_t>(required(name));
}

std::optional<std::int64_t> Arguments::optional_integer(std::string_view name) const {
  if (find(name) == nullptr) return std::nullopt;
  return integer(name);
}

const std::vector<std::int64_t>& Arguments::integers(std::string_view name) const {
  return std::get<std::vector<std::int64_t>>(required(name));
}

const Input* Arguments::input(std::string_view name) const {
  return std::get_if<Input>(find(name));
}

std::string Arguments::words(bool with_file_names) const {
  std::vector<std::string> words;
  for (const auto& [parameter, value] : arguments_) {
    if (!parameter.flag.empty()) words.push_back("--" + parameter.flag);
    if (is_switch(parameter)) continue;
    const Input* const file = std::get_if<Input>(&value);
    const bool unnamed = file != nullptr && file->from_file && !with_file_names;
    words.push_back(unnamed ? "<" + parameter.name + ">" : text_of(value));
  }
  return join(words, " ");
}

}  // namespace rankwise::detail
