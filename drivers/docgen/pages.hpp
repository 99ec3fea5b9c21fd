#pragma once

#include <string>

namespace rankwise::detail {

std::string man_page();
std::string bash_completion();
// In Markdown.
std::string family_reference();
// include/rankwise/families.hpp and more_families.hpp.
std::string family_functions();
std::string more_family_functions();
// The lines of tests/fixtures/ranks.tsv, and two more for each ranked order that it lacks.
std::string pinned_ranks(std::string pinned);

}  // namespace rankwise::detail
