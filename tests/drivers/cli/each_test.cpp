// One table for many graphs holds what a run on each of them prints.

#include <fmt/format.h>

#include "kernels/base/random.hpp"
#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

// On six vertices, in graph6.
Words random_graph_codes(int count) {
  Random random(1, 0);
  Words codes(count, "E");
  for (std::string& code : codes) {
    for (const std::uint64_t used : {63, 63, 56})
      code += static_cast<char>('?' + ((random.below(64) | random.below(64)) & used));
  }
  return codes;
}

using EachGraph = ProgramTest;

TEST_F(EachGraph, GivesTheRowsOfSeparateRuns) {
  Words codes = random_graph_codes(5);
  codes.insert(codes.begin() + 2, {"E???", "@", "G~~~~{"});
  write_file(path("many"), ">>graph6<<" + join(codes, "\r\n\n"));
  for (const std::string job :
       {"stats spanning-trees", "stats hamilton-cycles --no-prune",
        "stats spanning-trees --by leaves --sum weight",
        "stats hamilton-cycles --where 'weight % 2 == 0'", "count spanning-trees",
        "count spanning-trees --by leaves", "count hamilton-cycles --where 'weight > 50'",
        "search spanning-trees --min weight --by leaves",
        "search spanning-trees --max weight --top 3",
        "list spanning-trees --ranks --limit 40 --with leaves"}) {
    const bool is_list = job.starts_with("list");
    const bool is_number = job.starts_with("count") && job.find("--by") == std::string::npos;
    std::string header = is_number ? "graph\tcount\n" : "";
    std::string rows;
    for (std::size_t i = 0; i < codes.size(); ++i) {
      Words lines = lines_of(output(program(job + " -", codes[i])));
      if (!is_list && !is_number) {
        header = "graph\t" + lines.front() + "\n";
        lines.erase(lines.begin());
      }
      for (const std::string& line : lines) rows += fmt::format("{}\t{}\n", i + 1, line);
    }
    EXPECT_EQ(output(job + " many --each --threads 3"), header + rows) << job;
  }
}

TEST_F(EachGraph, SplitsIntoPartsAndRanks) {
  const std::string codes = join(random_graph_codes(2500), "\n");
  write_file(path("many"), codes);
  const std::string job = "stats spanning-trees many --each --by leaves";
  const std::string whole = output(job + " --threads 1");
  std::string joined = "graph\tleaves\tcount\n";
  const std::size_t header = joined.size();
  for (const int part : {0, 1}) {
    const std::string from_input = "stats spanning-trees - --each --by leaves --part ";
    joined += output(program(fmt::format("{}{}/2", from_input, part), codes)).substr(header);
    output(fmt::format("{0} --part {1}/3 --out {1}.h5", job, part));
  }
  EXPECT_TRUE(joined == whole);
  EXPECT_EQ(run("merge 1.h5 0.h5 --out whole.h5").status, 75);
  EXPECT_TRUE(output(job + " --out whole.h5 --threads 3") == whole);
  EXPECT_TRUE(output("show whole.h5") == whole);
  EXPECT_TRUE(complained(run(job + " --where 'leaves > 2' --out whole.h5"), 2, "another job"));
  if (std::string_view(RANKWISE_MPIRUN).empty()) return;
  EXPECT_TRUE(output(mpirun(2, program(job + " --threads 1"))) == whole);
}

// Its text is longer than a thread keeps.
TEST_F(EachGraph, ListsALargeFamilyInItsTurn) {
  const Words lines =
      lines_of(output(program("list spanning-trees - --each --threads 2", "Bw\nG~~~~{\nBw\n")));
  ASSERT_EQ(lines.size(), 3 + 262'144 + 3);
  EXPECT_EQ(lines[3], "2\t" + lines_of(output("list spanning-trees complete:8 --limit 1"))[0]);
  EXPECT_TRUE(lines.back().starts_with("3\t"));
}

TEST_F(EachGraph, TakesOtherFormatsAndNoGraphAtAll) {
  const std::string job = "stats spanning-trees - --each";
  EXPECT_EQ(output(program(job, "graph { a--b--c--a }\ngraph { a--b }\n")),
            "graph\tcount\n1\t3\n2\t1\n");
  EXPECT_EQ(output(program(job, "")), "graph\tcount\n");
  EXPECT_EQ(output("count spanning-trees complete:4 --each"), "graph\tcount\n1\t16\n");
}

TEST_F(EachGraph, StopsInAnEndlessStream) {
  const Ended ended =
      run(Launch{{"sh", "-c",
                  fmt::format("yes Bw | {} stats spanning-trees - --each --time-limit 0.1",
                              RANKWISE_PROGRAM)}});
  EXPECT_EQ(ended.status, 75);
  const Words rows = lines_of(ended.out);
  for (std::size_t row = 1; row < rows.size(); ++row)
    ASSERT_EQ(rows[row], fmt::format("{}\t3", row));
}

TEST_F(EachGraph, NamesTheFirstFailure) {
  const Ended bad =
      run(program("stats spanning-trees - --each --threads 3", "Bw\n\nC~\nD~\nBw\nE\n"));
  EXPECT_EQ(bad.status, 2);
  EXPECT_EQ(bad.out, "graph\tcount\n1\t3\n2\t16\n");
  EXPECT_NE(bad.err.find("graph 3: standard input, line 4: 'D~'"), std::string::npos) << bad;
  const Ended failed =
      run(program("stats spanning-trees - --each --by '1 / (3 - leaves)'", "Bw\nC~\n"));
  EXPECT_EQ(failed.status, 1);
  EXPECT_NE(failed.err.find("graph 2: division by zero"), std::string::npos) << failed;
  EXPECT_TRUE(complained(run("stats dyck 3 --each"), 2, "has no graph"));
  EXPECT_TRUE(complained(run("stats spanning-trees - --each --by leaves --by weight"), 2, "once"));
  EXPECT_TRUE(
      complained(run("stats spanning-trees complete:15 --each --by leaves --time-limit 0.1"), 75,
                 "stopped by the time limit"));
}

}  // namespace
}  // namespace rankwise::detail
