#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using CalcFiles = ProgramTest;

TEST_F(CalcFiles, AMatrixReadsAsPeopleSaveIt) {
  for (const char* text :
       {"1 2\n3 -4\n", "\xEF\xBB\xBF,a,b\r\nx,1,2\r\ny,3,-4\r\n", "1;2\r3;-4\r",
        "[[1, 2], [3, -4]]",
        "%%MatrixMarket matrix coordinate integer general\n2 2 4\n1 1 1\n1 2 2\n2 1 3\n2 2 -4\n"}) {
    EXPECT_EQ(output(program("calc permanent -", text)), "2\n") << text;
  }
  EXPECT_EQ(run(program("calc permanent -", "1 2 3\n4 5\n6 7 8\n")).status, 2);
}

TEST_F(CalcFiles, AnEmptyFileIsNoMatrix) {
  for (const char* text : {"", "\n \n", "# 1 2\n", ",,\n,,\n"}) {
    EXPECT_TRUE(complained(run(program("calc permanent -", text)), 2, "holds no matrix")) << text;
  }
  EXPECT_EQ(output(program("calc permanent -", "[]\n")), "1\n");
}

TEST_F(CalcFiles, AMatrixMarketTriangleIsMirrored) {
  const auto permanent = [](const std::string& text) {
    return program("calc permanent -", "%%MatrixMarket matrix " + text);
  };
  // Of [1 2 3; 2 4 5; 3 5 6], [0 -1 -2 -3; 1 0 -4 -5; 2 4 0 -6; 3 5 6 0] and [1 1; 1 0].
  EXPECT_EQ(output(permanent("array real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n")), "169\n");
  EXPECT_EQ(output(permanent("array real skew-symmetric\n4 4\n1\n2\n3\n4\n5\n6\n")), "496\n");
  EXPECT_EQ(output(permanent("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n")), "1\n");
  for (const auto& [text, message] :
       {std::pair("coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n",
                  "line 4: this entry is given"),
        std::pair("coordinate real general\n2 2 1\n1 3 5\n", "line 3: rows and columns"),
        std::pair("coordinate real general\n2 2 1\n1 2\n", "line 3: by the banner"),
        std::pair("array real general\n4294967296 4294967296\n", "line 2: it promises")}) {
    EXPECT_TRUE(complained(run(permanent(text)), 2, message)) << text;
  }
}

TEST_F(CalcFiles, APermanentMergesFromParts) {
  std::string matrix;
  for (int row = 0; row < 20; ++row) {
    for (int column = 0; column < 20; ++column) matrix += row == column ? "0 " : "1 ";
    matrix += '\n';
  }
  write_file(path("m.txt"), matrix);
  EXPECT_EQ(output("calc permanent m.txt --part 0/2 --out a.h5"), "");
  EXPECT_EQ(output("calc permanent m.txt --part 1/2 --out b.h5"), "");
  // The derangements of 20.
  EXPECT_EQ(output("merge b.h5 a.h5 --out all.h5"), "895014631192902121\n");
  EXPECT_EQ(run("show all.h5").err, "permanent 20: visited 524288 terms\n");
  EXPECT_EQ(output(mpirun(2, program("calc permanent m.txt"))), "895014631192902121\n");
}

TEST_F(CalcFiles, APosetNeedNotBeGivenByItsCovers) {
  // The divisors of 6.
  for (const char* text : {"1 2\n1 3\n2 6\n3 6\n", "1 < 2 < 6\n1 < 3 <= 6\n1 < 6\n",
                           "lower,upper\r\n2,6\r\n3,6\r\n1,3\r\n1,2\r\n"}) {
    EXPECT_EQ(output(program("calc mobius - 1 6", text)), "1\n") << text;
    EXPECT_EQ(output(program("calc mobius - 3 6", text)), "-1\n") << text;
  }
  EXPECT_TRUE(complained(run(program("calc mobius -", "a b\nb c\nc a\n")), 2, "cycle"));
}

}  // namespace
}  // namespace rankwise::detail
