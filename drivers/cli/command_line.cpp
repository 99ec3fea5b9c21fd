// The only file that includes CLI11, which is slow to compile.

#include "drivers/cli/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <cctype>

#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// `-` is standard input, and `-1` a number for its reader to judge.
bool looks_like_option(const std::string& word) {
  return word.size() > 1 && word[0] == '-' &&
         std::isdigit(static_cast<unsigned char>(word[1])) == 0;
}

[[noreturn]] void refuse_option(const std::string& word, const Command& command,
                                const std::vector<Option>& valid) {
  const std::string typed = word.substr(0, word.find('='));
  std::vector<std::string> takers;
  for (const Command& other : commands()) {
    for (const Option& option : other.options()) {
      if ("--" + option.name == typed) takers.push_back(other.name);
    }
  }
  if (!takers.empty()) {
    refuse("{} takes no {}; that is an option of: {}", command.name, typed, join(takers, ", "));
  }
  std::vector<std::string> names = names_of(valid);
  for (std::string& name : names) name.insert(0, "--");
  refuse_name("option", typed, names);
}

std::vector<std::string> values_of(const Option& option, const CLI::Option& parsed) {
  std::vector<std::string> values = parsed.results();
  if (option.value.empty()) {
    if (values.front() != "true") refuse("--{} takes no value", option.name);
    return {};
  }
  if (values.size() > 1 && !option.repeats) refuse("--{} is given twice; keep one", option.name);
  for (std::string& value : values) {
    if (trim(value).empty()) refuse("--{} is empty; give it its {}", option.name, option.value);
    if (value.starts_with("--")) {
      refuse("--{} needs its {} before {}", option.name, option.value, quote(value));
    }
    // An expression may span lines in a script, and becomes a table's header.
    if (option.value.starts_with("EXPR")) {
      std::ranges::replace_if(
          value, [](char c) { return c == '\n' || c == '\t' || c == '\r'; }, ' ');
    }
  }
  return values;
}

}  // namespace

Request parse_command_line(const Command& command, const Context& context) {
  std::vector<Option> options = command.options();
  const std::size_t own_options = options.size();
  std::ranges::copy(command.family_flags(context.catalog), std::back_inserter(options));

  CLI::App parser;
  parser.set_help_flag();
  parser.allow_extras();
  std::vector<const CLI::Option*> parsed;
  for (const Option& option : options) {
    const std::string names = option.name == "help" ? "-h,--help" : "--" + option.name;
    parsed.push_back(option.value.empty() ? parser.add_flag(names)
                                          : parser.add_option(names)->take_all());
  }
  try {
    parser.parse(std::vector(context.arguments.rbegin(),
                             context.arguments.rend() - (command.is_tool() ? 3 : 2)));
  } catch (const CLI::ParseError& error) {
    refuse("{}; see 'rankwise {} --help'", error.what(), command.name);
  }

  Request request{context};
  bool options_ended = false;
  for (const std::string& word : parser.remaining()) {
    if (!options_ended && word == "--") {
      options_ended = true;
    } else if (!options_ended && looks_like_option(word)) {
      refuse_option(word, command, options);
    } else {
      request.words.push_back(word);
    }
  }
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (parsed[i]->count() == 0) continue;
    std::vector<std::string> values = values_of(options[i], *parsed[i]);
    if (i < own_options) {
      request.options[options[i].name] = std::move(values);
    } else {
      request.family_flags[options[i].name] = values.empty() ? "" : values.front();
    }
  }
  return request;
}

}  // namespace rankwise::detail
