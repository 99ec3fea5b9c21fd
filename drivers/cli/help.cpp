#include "drivers/cli/help.hpp"

namespace rankwise::detail {
namespace {

std::string option_lines(const std::vector<Option>& options) {
  std::string lines;
  for (const Option& option : options) {
    lines += fmt::format("  --{:<26}{}\n", option.name + " " + option.value, option.help);
  }
  return lines;
}

}  // namespace

std::string program_help() {
  std::string text =
      "Rankwise visits every object of a combinatorial family, on a laptop or a cluster.\n\n"
      "Usage: rankwise COMMAND FAMILY PARAMETER... [options]\n\nCommands:\n";
  for (const Command& command : commands()) {
    text += fmt::format("  {:<17}{}\n", command.name, command.summary);
  }
  text += "\nExamples:\n";
  for (const Command& command : commands()) {
    if (!command.is_tool())
      text += fmt::format("  rankwise {} {}\n", command.name, command.examples.front());
  }
  return text +
         "\n'rankwise COMMAND --help' lists a command's options; --version prints the version.\n"
         "Exit status: 0 finished, 1 failed, 2 bad usage or input, 75 stopped early.\n";
}

std::string command_help(const Command& command, const std::vector<FamilyType>& catalog) {
  std::string text =
      fmt::format("Usage: rankwise {} {} [options]\n\n{}\n\nOptions:\n{}{}\nExamples:\n",
                  command.name, command.operands, command.summary, option_lines(command.options()),
                  option_lines(command.family_flags(catalog)));
  for (const std::string& example : command.examples) {
    text += fmt::format("  rankwise {} {}\n", command.name, example);
  }
  return text;
}

}  // namespace rankwise::detail
