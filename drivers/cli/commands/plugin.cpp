#include <fcntl.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/file/disk.hpp"
#include "engine/plugin/library.hpp"
#include "engine/plugin/names.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

struct Starter {
  std::string name;
  std::string text;  // in which the plugin is called `starter`
};

// Those of examples/starters.
const std::vector<Starter>& starters() {
  static const std::vector<Starter> all = {
#include "plugin_starters.inc"
  };
  return all;
}

std::string renamed(std::string text, const std::string& name) {
  constexpr std::string_view kOld = "starter";
  for (std::size_t at = 0; (at = text.find(kOld, at)) != std::string::npos; at += name.size())
    text.replace(at, kOld.size(), name);
  return text;
}

void write_starter(const std::string& kind, std::string name) {
  const Starter& starter = find_named(starters(), kind, "kind of plugin");
  std::ranges::replace(name, '-', '_');
  const auto is_of_name = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_';
  };
  if (name.empty() || std::islower(static_cast<unsigned char>(name.front())) == 0 ||
      !std::ranges::all_of(name, is_of_name) || is_reserved_word(name)) {
    refuse("{} cannot name a plugin; begin with a small letter, and use letters, digits and _",
           quote(name));
  }
  const std::string file = name + ".cpp";
  try {
    write_all(Descriptor(file, O_WRONLY | O_CREAT | O_EXCL), renamed(starter.text, name));
  } catch (const std::system_error& error) {
    refuse("cannot create {}: {}; choose another name or folder", quote(file), error.what());
  }
  note(fmt::format("wrote {}; its first lines say how to run it", file));
}

ExitStatus do_plugin(const Request& request) {
  const std::vector<std::string>& words = request.words;
  if (words.size() == 3 && words[0] == "new" && !request.has("out") && !request.has("march")) {
    write_starter(words[1], words[2]);
  } else if (words.size() == 2 && words[0] == "build") {
    const std::string library =
        request.has("out") ? request.text("out")
                           : std::filesystem::path(words[1]).replace_extension(".so").native();
    build_plugin(words[1], library, request.has("march") ? request.text("march") : "native");
    note("wrote " + library);
  } else {
    refuse("write 'plugin build FILE', or 'plugin new KIND NAME', where the kinds are: {}",
           join(names_of(starters()), ", "));
  }
  return ExitStatus::finished;
}

}  // namespace

Command plugin_command() {
  return {.name = "plugin",
          .operands = "new KIND NAME | build FILE",
          .summary = "Write a plugin to start from, or compile one for nodes without a compiler.",
          .option_names = "",
          .examples = {"new fold peaks", "build peaks.cpp --march x86-64-v3"},
          .run = do_plugin,
          .own_options = {{"out", "FILE.so", "the library (beside the source)"},
                          {"march", "NAME", "the processor that will run it (native)"}}};
}

}  // namespace rankwise::detail
