// The commands and options, each named once.

#include <algorithm>

#include "drivers/cli/command.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/switches.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kOfEveryCommand = " threads quiet help";
constexpr std::string_view kOfEveryFamily =
    " within memory plugin option graph-format directed undirected ebnf";

const std::vector<Option>& all_options() {
  static const std::vector<Option> options = {
      {"as", "FORM", "the objects' text form"},
      {"by", "EXPR,...", "group by these values; in stats and count, repeat it for several tables",
       true},
      {"checkpoint-every", "SECONDS", "how often --out is rewritten (60)"},
      {"count", "N", "how many objects (1)"},
      {"directed", "", "read a graph's listed edges as arcs; an undirected edge gives two"},
      {"each", "", "run on every graph of the file, and print one table"},
      {"ebnf", "", "read a grammar's brackets, *, + and ? as operators"},
      {"estimate", "", "time the job for a few seconds, and print its cost"},
      {"expect", "B-FILE", "compare each size of a parameter A..B with an OEIS b-file"},
      {"first", "", "stop once the lowest-ranked match is certain"},
      {"force", "", "replace an --out file that holds something else"},
      {"from", "RANK", "the first rank (0)"},
      {"graph-format", "NAME", "the format of a graph's file (detected)"},
      {"help", "", "show this text"},
      {"in", "FORM", "the form of the input"},
      {"json", "", "print JSON"},
      {"limit", "N", "at most N objects"},
      {"max", "EXPR", "keep the objects where this is greatest"},
      {"memory", "SIZE", "the most spent on states or keys, such as 2G (half of what is usable)"},
      {"min", "EXPR", "keep the objects where this is least"},
      {"no-prune", "", "evaluate every object, and skip none"},
      {"objects", "FILE", "these objects, one a line, in place of the family; - is standard input"},
      {"offset", "D", "size n is the b-file's index n + D (0)"},
      {"option", "NAME=N", "set an integer option of a plugin; may be repeated", true},
      {"order", "NAME", "the order, and so the ranks (the family's first)"},
      {"out", "FILE.h5", "the result file; the same command resumes it"},
      {"part", "I/N", "only part I, from 0, of N equal ranges"},
      {"partial", "", "print an unfinished result too, marked as such"},
      {"plot", "FILE.svg", "draw each table too, as bars or a heat map; - is standard output"},
      {"plugin", "FILE", "add the statistics and families of a C++ file or a .so; may be repeated",
       true},
      {"quiet", "", "no progress and no summary"},
      {"ranks", "", "put each object's rank before it"},
      {"sample", "N", "visit N uniform random objects instead of all"},
      {"seed", "S", "the same seed gives the same samples"},
      {"sum", "EXPR,...", "add these up exactly, for each row; may be repeated", true},
      {"svg", "FILE", "write a picture there; - is standard output"},
      {"threads", "N", "threads in each process (the cores that it has)"},
      {"time-limit", "DURATION", "save and stop after 30, 90m, 2h or D-HH:MM:SS"},
      {"to", "RANK", "the rank after the last (the count)"},
      {"tolerance", "SHARE", "real values that differ by less than this share are equal (1e-9)"},
      {"top", "K", "the K best objects by --min or --max, and then by rank"},
      {"undirected", "", "read a graph's arcs as edges; two opposite arcs give one"},
      {"up-to", "MAP,...", "only the lowest-ranked object of each orbit of these maps"},
      {"where", "EXPR", "only the objects for which this holds"},
      {"with", "EXPR,...", "put these values after each object", true},
      {"within", "EXPR", "the family of the objects for which this holds, ranked from 0"},
  };
  return options;
}

}  // namespace

const std::vector<Command>& commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> list = {
        families_command(), count_command(),   list_command(),   rank_command(),
        unrank_command(),   convert_command(), sample_command(), stats_command(),
        search_command(),   classes_command(), verify_command(), mems_command(),
        show_command(),     merge_command(),   draw_command(),   plugin_command()};
    list.insert(list.end(),
                {calc_polynomial_command(), calc_series_command(), calc_permanent_command(),
                 calc_mobius_command(), calc_monotone_command()});
    std::ranges::move(graph_tool_commands(), std::back_inserter(list));
    list.push_back(calc_aspects_command());
    list.push_back(calc_parse_command());
    std::ranges::move(automaton_commands(), std::back_inserter(list));
    return list;
  }();
  return all;
}

const Command& find_command(std::span<const std::string> words) {
  const bool wants_tool = words.front() == "calc";
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.is_tool() != wants_tool) continue;
    names.push_back(command.name.substr(command.name.find(' ') + 1));
    if (words.size() > (wants_tool ? 1 : 0) && names.back() == words[wants_tool ? 1 : 0])
      return command;
  }
  if (!wants_tool) {
    names.emplace_back("calc");
    refuse_name("command", words.front(), names);
  }
  if (words.size() == 1) refuse("calc needs a tool; the choices are: {}", join(names, ", "));
  refuse_name("tool", words[1], names);
}

std::vector<Option> Command::options() const {
  std::vector<Option> chosen = own_options;
  std::string names = option_names;
  if (operands.starts_with("FAMILY")) names += kOfEveryFamily;
  names += kOfEveryCommand;
  for (const std::string_view option : split(trim(names), ' ')) {
    chosen.push_back(find_named(all_options(), option, "option"));
  }
  return chosen;
}

std::vector<Option> Command::family_flags(const std::vector<FamilyType>& catalog) const {
  std::vector<Option> flags;
  if (!operands.starts_with("FAMILY")) return flags;
  for (const FamilyType& type : catalog) {
    for (const Parameter& parameter : type.parameters) {
      if (parameter.flag.empty()) continue;
      if (const auto known = std::ranges::find(flags, parameter.flag, &Option::name);
          known != flags.end()) {
        known->help += ", " + type.name;
      } else {
        const std::string synopsis = parameter.synopsis();
        flags.push_back({parameter.flag,
                         is_switch(parameter) ? "" : synopsis.substr(synopsis.find(' ') + 1),
                         "for " + type.name});
      }
    }
  }
  return flags;
}

}  // namespace rankwise::detail
