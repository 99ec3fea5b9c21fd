#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/cli/request.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

struct Result;

struct Option {
  std::string name;
  std::string value;  // as help shows it; empty for a switch
  std::string help;
  bool repeats = false;
};

// `--as` of a command that prints tables of counts, and no objects.
inline Option table_style_option() {
  return {"as", "STYLE", "print each table as a polynomial, or as json"};
}

struct Command {
  std::string name;      // one word, or `calc` and the tool
  std::string operands;  // starting with FAMILY brings the families' own flags
  std::string summary;
  // Names from the table in options.cpp, a space between.
  std::string option_names;
  std::vector<std::string> examples;
  ExitStatus (*run)(const Request&);
  // Otherwise, under a launcher, rank 0 runs it alone.
  bool uses_every_rank = false;
  // Prints a complete result of a summation, also for `show` and `merge`.
  ExitStatus (*report)(const Result&, const Context&) = nullptr;

  std::vector<Option> own_options = {};  // that are not in that table

  bool is_tool() const { return name.starts_with("calc "); }
  std::vector<Option> options() const;
  std::vector<Option> family_flags(const std::vector<FamilyType>& catalog) const;
};

const std::vector<Command>& commands();
// The one that these words start with, or a refusal that offers the nearest.
const Command& find_command(std::span<const std::string> words);

Command calc_parse_command();
Command families_command();
Command count_command();
Command list_command();
Command rank_command();
Command unrank_command();
Command convert_command();
Command sample_command();
Command stats_command();
Command search_command();
Command classes_command();
Command verify_command();
Command mems_command();
Command show_command();
Command merge_command();
Command draw_command();
Command plugin_command();
Command calc_polynomial_command();
Command calc_series_command();
Command calc_permanent_command();
Command calc_mobius_command();
Command calc_monotone_command();
Command calc_aspects_command();
std::vector<Command> graph_tool_commands();
std::vector<Command> automaton_commands();

}  // namespace rankwise::detail
