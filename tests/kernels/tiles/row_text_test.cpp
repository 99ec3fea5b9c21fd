// Lines spelled from rows, and then from the text that a table keeps, against one object at a time.

#include <gtest/gtest.h>

#include <random>

#include "kernels/model/form.hpp"
#include "kernels/tiles/row_text.hpp"

namespace rankwise::detail {
namespace {

TEST(RowText, IsThePlainSpellingHoweverOftenATableIsRead) {
  std::mt19937 random(1);
  const auto up_to = [&](std::size_t most) { return static_cast<Symbol>(random() % (most + 1)); };
  const auto numbers = [&](std::size_t count, Symbol largest) {
    Object made(count);
    for (Symbol& number : made) number = up_to(largest);
    return made;
  };
  for (int trial = 0; trial < 150; ++trial) {
    const Spelling spelling{trial % 3 == 0 ? "abcdefghijklmnopqrst" : ""};
    const Symbol largest =
        up_to(spelling.glyphs.empty() ? std::array{99, 99, 255, 3000, 1'000'000}[up_to(4)]
                                      : spelling.glyphs.size() - 1);
    const Object head = numbers(up_to(20), largest);
    const Object alphabet = numbers(trial % 2 == 0 ? 0 : 1 + up_to(30), largest);
    const std::size_t depth = 1 + up_to(trial % 5 == 0 ? kMostSpelledRows + 10 : 30);
    ObjectList tails;
    for (Symbol lane = up_to(200); lane >= 0; --lane) {
      tails.push_back(
          numbers(depth, alphabet.empty() ? largest : static_cast<Symbol>(alphabet.size()) - 1));
    }
    TailTable table(tails.size(), depth, largest);
    table.assign(tails);

    const Coding coding{.length = head.size() + depth, .largest = largest};
    const Form form = spelled_form({}, {}, spelling);
    TileText text = form.tile_text();
    TileReader reader(coding);
    for (int reading = 0; reading < 60; ++reading) {
      const std::size_t first = up_to(tails.size() / 4);
      reader.open({.size = tails.size() - first,
                   .head = head,
                   .tails = &table,
                   .first = first,
                   .alphabet = alphabet});
      std::vector<Lane> lanes;
      std::string expected;
      for (std::size_t lane = 0; first + lane < tails.size(); lane += 1 + up_to(reading % 2)) {
        lanes.push_back(static_cast<Lane>(lane));
        Object object = head;
        for (const Symbol symbol : tails[first + lane])
          object.push_back(alphabet.empty() ? symbol : alphabet[symbol]);
        expected += form.text(object) + '\n';
      }
      PackedList<char> lines;
      text.write(reader, lanes, lines);
      ASSERT_EQ(lines.size(), lanes.size());
      ASSERT_EQ(std::string(lines.items(), lines.starts()[lines.size()]), expected) << trial;
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
