#include <sys/resource.h>

#include "drivers/cli/pictures/pictures.hpp"
#include "kernels/families/catalog.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Pictures = ProgramTest;

std::size_t occurrences(const std::string& text, std::string_view piece) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(piece, at)) != std::string::npos; ++at) ++count;
  return count;
}

TEST_F(Pictures, EveryFamilyDrawsItsSmallObjects) {
  for (const FamilyType& type : built_in_families()) {
    for (const std::string& arguments : type.trials.small) {
      const Family family = type.at(arguments);
      if (!family.order().ranked() || family.count() == 0) continue;
      const std::string svg =
          draw_figure(family.figure(family.order().unrank(family.count() / 2))).document();
      EXPECT_TRUE(svg.ends_with("</svg>\n") && svg.find("nan") == std::string::npos)
          << family.title();
    }
  }
}

TEST_F(Pictures, ASheetHasEachObjectAndItsRank) {
  const std::string sheet = output("draw dyck 4 3..13");
  EXPECT_EQ(occurrences(sheet, "<circle"), 11 * 9);
  EXPECT_EQ(occurrences(sheet, ">3</text>") + occurrences(sheet, ">13</text>"), 2);
  EXPECT_TRUE(complained(run("draw dyck 4 3..14"), 2, "out of range"));
  EXPECT_TRUE(complained(run("draw dyck 14 0..5000"), 2, "limited"));
}

TEST_F(Pictures, ChartsShowEachCountAndKeepTextAsText) {
  output("stats dyck 4 --by peaks --by 'height < 3 && 1,returns' --out r.h5");
  output("show r.h5 --svg r.svg");
  const std::string svg = read_file(path("r.svg"));
  for (const char* piece : {"<title>1: 1<", "<title>2: 6<", "<title>3: 6<", "<title>4: 1<",
                            "<title>0, 1: 4<", "<title>1, 4: 1<", ">height &lt; 3 &amp;&amp; 1<"}) {
    EXPECT_EQ(occurrences(svg, piece), 1) << piece;
  }
  EXPECT_TRUE(complained(run("show r.h5 --svg r.h5"), 2, "not SVG"));
  EXPECT_EQ(run("show r.h5").status, 0);
}

// The widths, in ems, are those of DejaVu Sans.
TEST_F(Pictures, CirclesHoldTheirLabels) {
  for (const auto& [letter, width] : {std::pair('W', 0.989), {'O', 0.787}, {'8', 0.636}}) {
    const Drawing node = draw_figure(TreeFigure{{-1}, {std::string(12, letter)}});
    EXPECT_GT(node.size().y, 12 * width * Drawing::kFontSize) << letter;
  }
}

TEST_F(Pictures, AnyBytesMakeValidText) {
  const auto shown = [](const std::string& text) {
    Drawing drawing;
    drawing.text({}, text);
    const std::string svg = drawing.document();
    const std::size_t end = svg.find("</text>");
    const std::size_t start = svg.rfind('>', end) + 1;
    return svg.substr(start, end - start);
  };
  EXPECT_EQ(shown("<a>\x01\xff"), "&lt;a&gt; \uFFFD");
  EXPECT_EQ(shown(std::string("a\0b\x1f", 4)), "a b ");
  EXPECT_EQ(shown("a\uFFFE\uFFFFz"), "a\uFFFD\uFFFDz");
  // A surrogate, a number past U+10FFFF, an overlong form and a cut one.
  EXPECT_EQ(shown("\xED\xA0\x80"), "\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(shown("\xF4\x90\x80\x80"), "\uFFFD\uFFFD\uFFFD\uFFFD");
  EXPECT_EQ(shown("\xC0\x80"), "\uFFFD\uFFFD");
  EXPECT_EQ(shown("\xEF\xBF"), "\uFFFD");
  const std::string allowed = "\u00E9\uD7FF\uE000\uFFFD\U0001FFFF\U0010FFFF";
  EXPECT_EQ(shown(allowed), allowed);
}

TEST_F(Pictures, AFailedWriteLeavesWhatWasThere) {
  Launch launch = program("draw dyck 6 0..99 --svg p.svg");
  launch.prepare = [] {
    constexpr rlimit kLittleRoom = {4096, RLIM_INFINITY};
    setrlimit(RLIMIT_FSIZE, &kLittleRoom);
  };
  EXPECT_TRUE(complained(run(launch), 2, "cannot write"));
  EXPECT_TRUE(std::filesystem::is_empty(path("")));
  output("draw dyck 3 0 --svg p.svg");
  EXPECT_TRUE(complained(run(launch), 2, "cannot write"));
  EXPECT_EQ(read_file(path("p.svg")), output("draw dyck 3 0"));
}

TEST_F(Pictures, GoThroughLinksAndPipes) {
  const std::string job = "draw dyck 3 0 --svg ";
  const std::string svg = output(job + "-");
  EXPECT_EQ(output(job + "/dev/stdout"), svg);
  EXPECT_EQ(output(Launch{{"sh", "-c", "\"$0\" " + job + "/dev/fd/1 | cat", RANKWISE_PROGRAM}}),
            svg);
  std::filesystem::create_symlink("real.svg", path("link.svg"));
  output(job + "link.svg");
  EXPECT_EQ(read_file(path("real.svg")), svg);
  const std::string longest(255, 'p');
  output(job + longest);
  EXPECT_EQ(read_file(path(longest)), svg);
}

}  // namespace
}  // namespace rankwise::detail
