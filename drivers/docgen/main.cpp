// write_manual RANKS.tsv writes the generated files into the working folder.

#include <fstream>
#include <iostream>
#include <sstream>

#include "drivers/docgen/pages.hpp"

int main(int argc, char** argv) try {
  std::ostringstream pinned;
  if (argc != 2 || !(pinned << std::ifstream(argv[1]).rdbuf())) {
    throw std::runtime_error("give it the path of tests/fixtures/ranks.tsv");
  }
  const auto write = [](const std::string& name, const std::string& text) {
    if (!(std::ofstream(name) << text << std::flush))
      throw std::runtime_error("cannot write " + name);
  };
  write("rankwise.1", rankwise::detail::man_page());
  write("completion.bash", rankwise::detail::bash_completion());
  write("reference.md", rankwise::detail::family_reference());
  write("families.hpp", rankwise::detail::family_functions());
  write("more_families.hpp", rankwise::detail::more_family_functions());
  write("ranks.tsv", rankwise::detail::pinned_ranks(pinned.str()));
} catch (const std::exception& error) {
  std::cerr << "write_manual: " << error.what()
            << "\nIf a family is at fault, its conformance tests say more.\n";
  return 1;
}
