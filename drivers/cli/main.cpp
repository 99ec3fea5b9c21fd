#include "drivers/cli/program.hpp"
#include "kernels/families/catalog.hpp"

int main(int argc, char** argv) {
  return rankwise::detail::run_program({argv, argv + argc}, rankwise::detail::built_in_families());
}
