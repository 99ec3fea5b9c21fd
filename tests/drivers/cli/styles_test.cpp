// JSON, polynomials and plots hold what the text of a table does.

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Styles = ProgramTest;
using Tree = nlohmann::json;

std::string text_of_cell(const Tree& cell) {
  if (cell.is_string()) return cell;
  if (cell.is_null()) return "-";
  if (!cell.is_array()) return cell.dump();
  Words numbers;
  for (const Tree& number : cell) numbers.push_back(number.dump());
  return join(numbers, " ");
}

std::string text_of_tables(const Tree& answer) {
  Words tables;
  for (const Tree& table : answer.at("tables")) {
    std::string text = join(table.at("columns").get<Words>(), "\t") + "\n";
    for (const Tree& row : table.at("rows")) {
      Words cells;
      for (const Tree& cell : row) cells.push_back(text_of_cell(cell));
      text += join(cells, "\t") + "\n";
    }
    tables.push_back(text);
  }
  return join(tables, "\n");
}

TEST_F(Styles, JsonHoldsTheTables) {
  write_file(path("graphs"), "Bw\nC~\n");
  write_file(path("objects"), "3 2 1\n1 3 2\n");
  for (const std::string job :
       {"stats permutations 2..4 --by cycle_type --by descents,cycles --sum inversions",
        "stats dyck 4 --by area --where 0", "count dyck 40 --by peaks",
        "search free-trees 7 --min abc --with degree", "classes dyck 4..6 --by area",
        "search spanning-trees graphs --each --max leaves --order revolving-door",
        "classes spanning-trees graphs --each --by leaves",
        "search permutations 3 --objects objects --max cycles"}) {
    const Tree answer = Tree::parse(output(job + " --json"));
    EXPECT_EQ(text_of_tables(answer), output(job)) << job;
    EXPECT_EQ(answer.at("complete"), true) << job;
  }
  EXPECT_EQ(Tree::parse(output("mems dyck 4 --json"))["tables"][0]["rows"][0][1], 14);
}

TEST_F(Styles, JsonSurvivesDoublesAndKeepsTextAsText) {
  const auto rows = [&](const std::string& job) {
    return Tree::parse(output(job + " --json"))["tables"][0]["rows"].dump();
  };
  EXPECT_EQ(rows("stats permutations 2 --by '2**53 - x[1] + 1' --sum '0 - 2**53'"),
            R"([[9007199254740991,1,"-9007199254740992"],)"
            R"(["9007199254740992",1,"-9007199254740992"]])");
  EXPECT_EQ(rows("count dyck 30..31"), R"([[30,3814986502092304],[31,"14544636039226909"]])");
  EXPECT_EQ(rows("search dyck 2 --max area --as bits"), R"([[1,"1100",1]])");
}

TEST_F(Styles, SavedResultsGiveTheSameJson) {
  write_file(path("graphs"), "Bw\nC~\n");
  for (const std::string job : {"stats dyck 4 --by area", "stats permutations 1..3 --by cycle_type",
                                "search spanning-trees graphs --each --min abc --with degree"}) {
    const std::string direct = output(job + " --json");
    output(job + " --out r.h5 --force");
    EXPECT_EQ(output("show r.h5 --as json"), direct) << job;
  }
}

TEST_F(Styles, JsonOfAFailedRangeSaysSo) {
  const Ended ended = run("stats dyck 3..6 --by '1 / (5 - height)' --json");
  EXPECT_EQ(ended.status, 1);
  EXPECT_EQ(Tree::parse(ended.out).at("complete"), false);
}

TEST_F(Styles, PolynomialsHaveATermForEachRow) {
  const Ended joint = run("stats permutations 3 --by 'descents - 1,inversions' --as polynomial");
  EXPECT_EQ(joint.out, "q**(-1) + 2*t + 2*t**2 + q*t**3\n");
  EXPECT_NE(joint.err.find("q marks descents - 1, t marks inversions"), std::string::npos);
  EXPECT_EQ(output("count dyck 3 --by area --by peaks --as polynomial"),
            "1 + 2*q + q**2 + q**3\nq + 3*q**2 + q**3\n");
  EXPECT_EQ(output("stats dyck 1..2 --where 'area > 0' --by area --as polynomial"),
            "n\tpolynomial\n1\t0\n2\tq\n");
  const std::string bracketed = output("stats combinations 202 1 --by 'x[1] - 1' --as polynomial");
  EXPECT_TRUE(bracketed.starts_with("(1 + q + ") &&
              bracketed.ends_with(" + q**199) + (q**200 + q**201)\n"));
  // Cayley's formula: q1 q2 q3 (q1 + q2 + q3).
  EXPECT_EQ(output("stats spanning-trees complete:3 --by degree --as polynomial"),
            "q1*q2*q3**2 + q1*q2**2*q3 + q1**2*q2*q3\n");
}

TEST_F(Styles, PlotsShowEveryKindOfTable) {
  for (const auto& [job, tip] : std::map<std::string, std::string>{
           {"stats dyck 4 --by peaks", "2: 6"},
           {"stats permutations 4 --by cycle_type", "2 1 1: 6"},
           {"stats permutations 3..4 --by cycle_type", "4, 2 2: 3"},
           {"classes free-trees 11 --by wiener", "1: 14"},
           {"count dyck 0..9", "0: 1"},
           {"count permutations 180..181 --by 'x[1] == 1'", "181, 1: 2008960624991342996569513"}}) {
    EXPECT_EQ(output(job + " --plot p.svg --out r.h5 --force"), output(job));
    const std::string svg = read_file(path("p.svg"));
    EXPECT_NE(svg.find("<title>" + tip), std::string::npos) << job;
    for (const char* const fault : {"nan", "inf"}) EXPECT_EQ(svg.find(fault), std::string::npos);
    EXPECT_EQ(output("show r.h5 --plot -"), svg) << job;
  }
}

// None of these jobs could finish.
TEST_F(Styles, RefuseBeforeTheRun) {
  write_file(path("notes"), "text");
  for (const auto& [options, message] : std::map<std::string, std::string>{
           {"20 --plot p.svg", "--by"},
           {"20 --by cycles,descents,inversions --plot p.svg", "one or two columns"},
           {"19..20 --by cycles,descents --plot p.svg", "n is one"},
           {"20 --by cycles --plot notes", "not SVG"},
           {"20 --by cycles --plot no/p.svg", "cannot write"},
           {"20 --by cycles --plot - --json", "give --plot a file"},
           {"20 --by cycles --as polynomial --sum descents", "drop --sum"},
           {"20 --as polynomial", "needs --by"},
           {"20 --by cycles --as latex", "polynomial"}}) {
    EXPECT_TRUE(complained(run("stats permutations " + options), 2, message)) << options;
  }
}

}  // namespace
}  // namespace rankwise::detail
