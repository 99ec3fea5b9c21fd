#include <gtest/gtest.h>

#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/structures/trees/tree.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

// From paths to stars, with the nodes in any order.
Object shuffled_tree(Symbol n, Random& random) {
  Object name(n);
  std::iota(name.begin(), name.end(), 0);
  random.shuffle(name);
  Object parents(n, trees::kNoParent);
  const std::uint64_t reach = 1 + random.below(n);
  const bool is_bushy = random.below(4) == 0;
  for (std::uint64_t node = 1; node < name.size(); ++node) {
    const std::uint64_t step = random.below(std::min(node, reach));
    parents[name[node]] = name[is_bushy ? step : node - 1 - step];
  }
  return parents;
}

std::string text_of_tree(const Family& family, std::string_view form, Object parents) {
  std::string text;
  if (form == "sparse6") trees::write_sparse6(parents, text);
  if (form == "graph6") trees::write_graph6(parents, text);
  if (!text.empty()) return text;
  for (Symbol& parent : parents) ++parent;
  Spelling{}.write(parents, text);
  return form == "parents" ? text : family.form().text(family.form("parents").read(text));
}

void compare_readers(const Family& family, const Form& form, Symbol n) {
  const auto read_quickly = form.make_quick_reader();
  Random random(n, 0);
  Object object;
  for (int trial = 0; trial < 150; ++trial) {
    std::string text = text_of_tree(family, form.name, shuffled_tree(n, random));
    ASSERT_TRUE(read_quickly(text, object)) << text;
    ASSERT_EQ(object, family.read(text, form)) << text;
    // Whatever it accepts of a damaged line, the plain reader reads alike.
    for (int damage = 0; damage < 8; ++damage) {
      std::string bad = text;
      const char letter = static_cast<char>(form.name.ends_with('6') ? '>' + random.below(66)
                                                                     : '/' + random.below(11));
      if (damage == 0) bad.pop_back();
      if (damage == 1) bad += letter;
      if (damage > 1) bad[random.below(bad.size())] = letter;
      if (!read_quickly(bad, object)) continue;
      ASSERT_EQ(object, family.read(bad, form)) << bad;
    }
  }
}

TEST(QuickTreeReaders, AgreeWithThePlainOnes) {
  for (const char* const name : {"free-trees", "rooted-trees"}) {
    for (const Symbol n : {1, 2, 3, 4, 5, 6, 8, 9, 12, 16, 17, 20, 31, 32}) {
      const Family family = built_in(name).at(std::to_string(n));
      for (const char* const form : {"levels", "parents", "graph6", "sparse6"}) {
        SCOPED_TRACE(fmt::format("{} as {}", family.title(), form));
        compare_readers(family, family.form(form), n);
      }
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
