#include <set>

#include "drivers/cli/command.hpp"
#include "drivers/docgen/pages.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

// `_rankwise_words KEY` prints the words of a key such as `stats` or `dyck --order`.
std::string word_table() {
  std::string table = "_rankwise_words() {\n  case $1 in\n";
  const auto add = [&](std::string_view key, const std::vector<std::string>& words) {
    table += fmt::format("    '{}') echo '{}' ;;\n", key, join(words, " "));
  };
  std::vector<std::string> first = {"calc", "--help", "--version"};
  std::vector<std::string> tools;
  for (const Command& command : commands()) {
    (command.is_tool() ? tools : first).push_back(command.name.substr(command.name.find(' ') + 1));
    std::vector<std::string> options = names_of(command.options());
    for (std::string& option : options) option.insert(0, "--");
    add(command.name + " -", options);
    if (command.operands.find("FAMILY") != std::string::npos) {
      add(command.name, names_of(built_in_families()));
    }
  }
  add("", first);
  add("calc", tools);
  for (const FamilyType& type : built_in_families()) {
    const Family family = type.at(type.trials.example);
    std::vector<std::string> flags;
    for (const Parameter& parameter : type.parameters) {
      if (!parameter.flag.empty()) flags.push_back("--" + parameter.flag);
    }
    if (!flags.empty()) add(type.name + " -", flags);
    add(type.name + " --order", names_of(family.orders));
    add(type.name + " --as", names_of(family.forms));
    std::vector<std::string> keys = names_of(family.statistics);
    for (const ArrayStatistic& array : family.arrays) keys.push_back(array.name);
    add(type.name + " --by", keys);
    if (!family.maps.empty()) add(type.name + " --up-to", names_of(family.maps));
  }
  return table + "  esac\n}\n";
}

}  // namespace

std::string bash_completion() {
  return "# Bash completion for rankwise.\n\n" + word_table() + R"sh(
_rankwise() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
  local command=${COMP_WORDS[1]} family=${COMP_WORDS[2]-} words
  [[ $command == calc ]] && command="calc $family"
  case $COMP_CWORD,$before,$word in
    1,*) words=$(_rankwise_words '') ;;
    *,-*,*)
      case $before in
        --with | --where | --min | --max) before=--by ;;
        --in) before=--as ;;
      esac
      words=$(_rankwise_words "$family $before")
      ;;&
    *,*,-*) words="$(_rankwise_words "$command -") $(_rankwise_words "$family -")" ;;
    2,*) words=$(_rankwise_words "$before") ;;
  esac
  # The last item of a list such as height,peaks.
  local last=${word##*,}
  mapfile -t COMPREPLY < <(compgen -P "${word%"$last"}" -W "${words-}" -- "$last")
}

complete -o default -F _rankwise rankwise
)sh";
}

}  // namespace rankwise::detail
