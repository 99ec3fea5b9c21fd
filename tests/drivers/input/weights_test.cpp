#include "drivers/input/weights.hpp"

#include "engine/file/result_file.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using namespace std::string_literals;

std::string weights_in(const std::string& bytes) {
  return WeightList(Text::from_bytes("w", bytes)).weights;
}

TEST(Weights, ReadAsPeopleSaveThem) {
  for (const std::string& bytes : {
           "3\n-1\n1400\n"s,
           "3,-1,1400"s,
           "3; -1; 1400;\r\n"s,
           "[3, -1, 1400]\n"s,
           "\xEF\xBB\xBFWeight\r\n3\r\n\r\n-1\r\n1400\r\n"s,
           "\xFF\xFE"
           "3\0\t\0-\0"
           "1\0\t\0"
           "1\0"
           "4\0"
           "0\0"
           "0\0"s,
           "Stock of 2024\n\nitem;WEIGHT;price\nK\xE4se;3;9\nb;-1;9\n\"c;\"\"d\";1 400;9\n;;\n"s,
           ",weight\r0,3.0\r1,-1.0\r2,1.4e3\r"s,
           "sep=|\nweights|+3|\u22121|1400\n"s,
           "# kilograms\n\"3\"\n\"-1\"\n\"1400\"\n"s,
           "name,mass\n\"two\nlines\",3\nb,-1\nc,\"1,400\"\n"s,
           "\"\",\"x\"\n\"1\",3\n\"2\",-1\n\"3\",1400\n"s,
           ",0\n0,3\n1,-1\n2,1400\n"s,
           "id,mass\n1,3\n2,-1\n3,1400\n"s,
           "item,1,2,3\nweight,3,-1,1400\n"s,
       }) {
    EXPECT_EQ(weights_in(bytes), "3,-1,1400") << bytes;
  }
}

TEST(Weights, RefusalsNameTheLine) {
  for (const auto& [bytes, message] : std::vector<std::pair<std::string, std::string>>{
           {"3\n1O\n4\n", "line 2: '1O' is not a number"},
           {"3\n2.5\n", "line 2: '2.5' is not an integer"},
           {"3\n1.000\n", "line 2: '1.000' may have thousands or decimals"},
           {"3\n1,400\n5\n6\n", "line 2: '1,400' may have thousands or decimals"},
           {"1,2\n3,4\n", "several rows of several numbers"},
           {"1 2 3\n4\n5\n6\n", "line 1: it has more numbers"},
           {"a,3\nb,\nc,4\n", "line 2: '' is not a number"},
           {"\"3\n4\n", "line 1: a quote is never closed"},
           {"item,weight\na,n/a\nb,3\nc,4\n", "line 2: 'n/a' is not a number"},
           {"id,weight\n1,5 kg\n2,7 kg\n3,9 kg\n", "line 2: '5 kg' is not a number"},
           {"id,mass\n1,5 kg\n2,7 kg\n", "line 2: '5 kg' is not a number"},
           {"id,weight\n4,heavy\n2,light\n", "line 2: 'heavy' is not a number"},
           {"PK\x03\x04", "save it as CSV"},
           {"none\n", "it has no numbers"}}) {
    const std::string refusal = refusal_of([&bytes = bytes] { weights_in(bytes); });
    EXPECT_NE(refusal.find(message), std::string::npos) << refusal;
  }
}

class WeightsFile : public ProgramTest {
 protected:
  const std::string knapsack_ = "search subsets 4 --where 'weight <= 10' --max weight --weights ";
  const std::string best_ = "rank\tobject\tweight\n9\t1 4\t10\n";
};

TEST_F(WeightsFile, ResultKnowsTheContentAndNotTheName) {
  write_file(path("a.csv"), "weight\n3\n5\n6\n7\n");
  write_file(path("b.csv"), "3;5;6;7");
  write_file(path("c.csv"), "3;5;6;8");
  EXPECT_EQ(output(knapsack_ + "a.csv --out r.h5"), best_);
  EXPECT_EQ(read_result_file(path("r.h5")).inputs.at("weights"), "3,5,6,7");
  EXPECT_EQ(output(knapsack_ + "b.csv --out r.h5"), best_);
  EXPECT_TRUE(complained(run(knapsack_ + "c.csv --out r.h5"), 2, "another job"));
  EXPECT_TRUE(complained(run("stats subsets 4 --by weight"), 2, "add --weights FILE"));
}

TEST_F(WeightsFile, ReachesEveryRankFromStandardInput) {
  Launch launch = mpirun(3, program(knapsack_ + "-"));
  launch.input = "3 5 6 7\n";
  EXPECT_EQ(output(launch), best_);
  EXPECT_TRUE(complained(run(mpirun(2, program(knapsack_ + "missing.csv"))), 2, "cannot read"));
}

}  // namespace
}  // namespace rankwise::detail
