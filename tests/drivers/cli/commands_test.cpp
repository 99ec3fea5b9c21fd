// Each command as a user types it.

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include <fmt/ranges.h>
#include "drivers/cli/command.hpp"
#include "tests/support/answers.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Commands = ProgramTest;
using Cases = std::vector<std::pair<std::string, std::string>>;
using namespace std::string_literals;

TEST_F(Commands, Answer) {
  const Cases cases = {
      {"count permutations 25", "15511210043330985984000000\n"},
      {"count dyck 0..3", "0 1\n1 1\n2 2\n3 5\n"},
      {"count set-partitions 5 --blocks 2..3", "2 15\n3 25\n"},
      {"list dyck 0", "\n"},
      {"list dyck 2 --ranks --with area,height", "0\t()()\t0\t1\n1\t(())\t1\t2\n"},
      {"list --from 1 permutations --to=5 3 --part 1/2", "2 3 1\n3 1 2\n"},
      {"rank permutations 3 3 1 2", "4\n"},
      {"unrank permutations 3 4", "3 1 2\n"},
      {"convert dyck 3 '0 1 1' --in levels --as bits", "110100\n"},
      {"stats dyck 5", "count\n42\n"},
      {"stats dyck 5 --from 42 --by area", "area\tcount\n"},
      {"stats --by peaks dyck 2 --by area,height",
       "peaks\tcount\n1\t1\n2\t1\n\narea\theight\tcount\n0\t1\t1\n1\t2\t1\n"},
      {"search dyck 5 --where 'height > 5'", "rank\tobject\n"},
      {"search dyck 2 --min -area --with peaks", "rank\tobject\t-area\tpeaks\n1\t(())\t-1\t1\n"},
  };
  for (const auto& [arguments, answer] : cases) EXPECT_EQ(output(arguments), answer) << arguments;
}

TEST_F(Commands, DescribeThemselves) {
  EXPECT_TRUE(output("--version").starts_with("rankwise "));
  const std::string help = output("--help");
  for (const Command& command : commands()) {
    EXPECT_NE(help.find(command.summary), std::string::npos);
    EXPECT_TRUE(output(command.name + " --help").starts_with("Usage: rankwise " + command.name));
  }
  EXPECT_NE(output("families dyck").find("cool-lex"), std::string::npos);
  EXPECT_TRUE(nlohmann::json::accept(output("families --json")));
}

// Most of these jobs would take days, so a refusal that came after the work would be a hang.
TEST_F(Commands, RefuseBadUsageBeforeAnyWork) {
  const Cases cases = {
      {"", "a command is missing"},
      {"stast dyck 30", "'stats'"},
      {"stats dyk 30", "'dyck'"},
      {"families permutatoins", "'permutations'"},
      {"stats dyck 30 --by aera", "'area'"},
      {"stats dyck 30 --order coolex", "'cool-lex'"},
      {"stats dyck 30 --thread 2", "'--threads'"},
      {"list dyck 30 --as levls", "'levels'"},
      {"list dyck 30 --by area", "an option of: count, stats"},
      {"count dyck -1", "'-1'"},
      {"count dyck 5..3", "A must not be above B"},
      {"rank dyck 2 ())(", "())("},
      {"unrank dyck 3 5", "out of range"},
      {"convert dyck 2 12 --in bits", "12"},
      {"stats dyck 40", "2^64"},
      {"stats dyck 3 --to 6", "past the end"},
      {"stats dyck 30 --from 2 --to 1", "above --to"},
      {"stats dyck 30 --part 4/4", "counts from 0"},
      {"stats dyck 30 --threads 0", "from 1 to"},
      {"stats dyck 30 --time-limit soon", "a time above zero"},
      {"stats dyck 30 --checkpoint-every 5", "--out"},
      {"stats dyck 30 --where area --where height", "twice"},
      {"stats dyck 30 --out --force", "needs its FILE.h5"},
      {"stats dyck 30 --out nowhere/a.h5", "cannot write"},
      {"stats dyck 30 --out .", "not a plain file"},
      {"search dyck 30", "needs --where"},
      {"search dyck 30 --max area --first", "do not go together"},
      {"show absent.h5", "cannot read"},
      {"merge absent.h5 --out whole.h5", "cannot read"},
  };
  for (const auto& [arguments, message] : cases) {
    EXPECT_TRUE(complained(run(arguments), 2, message)) << arguments;
  }
  EXPECT_TRUE(std::filesystem::is_empty(path("")));
}

TEST_F(Commands, ReadQuestionsAsPeopleSaveThem) {
  for (const std::string& ranks :
       {"0\n1\n"s, "\xEF\xBB\xBF 0\r\n\r\n\"1\""s, "0\r1\r"s, "\xFF\xFE\x30\0\n\0\x31\0"s}) {
    EXPECT_EQ(output(program("unrank dyck 2", ranks)), "()()\n(())\n");
  }
  const Ended ended = run(program("rank dyck 2", "(())\n(()\n()()\n"));
  EXPECT_EQ(ended.status, 2);
  EXPECT_EQ(ended.out, "1\n");
  EXPECT_NE(ended.err.find("line 2"), std::string::npos) << ended;
}

TEST_F(Commands, AnswerABlankLineOnlyWhereItIsAnObject) {
  EXPECT_EQ(output(program("convert ordered-trees 1 --in edges", "\n")), "()\n");
  EXPECT_EQ(output(program("rank ordered-trees 2 --as edges", "\n1-2\n\n")), "0\n");
}

TEST_F(Commands, ListInOrderOnAnyThreads) {
  std::string all;
  std::string first_chosen;
  int chosen = 0;
  std::string word = "123456789";
  do {
    const std::string line = fmt::format("{}\n", fmt::join(word, " "));
    all += line;
    if (word.back() == '1' && ++chosen <= 30000) first_chosen += line;
  } while (std::ranges::next_permutation(word).found);

  for (const int threads : {1, 2, 7}) {
    const std::string list = fmt::format("list permutations 9 --threads {}", threads);
    EXPECT_TRUE(output(list) == all) << list;
    EXPECT_TRUE(output(list + " --where 'x[9] == 1' --limit 30000") == first_chosen) << list;
    // The lines before a failure stand.
    const Ended ended = run(list + " --where '1 / (x[1] - 5) < 9'");
    EXPECT_EQ(ended.status, 1);
    EXPECT_TRUE(ended.out == all.substr(0, all.size() / 9 * 4)) << list;
  }
}

TEST_F(Commands, ListRanksAndValuesOfAnyLength) {
  constexpr int kLines = 1 << 14;
  for (const char* from : {"0", "99999999999999995000"}) {
    const std::string list = fmt::format("list subsets 70 --from {} --limit {}", from, kLines);
    std::string expected;
    BigInt rank(from);
    for (const std::string& object : lines_of(output(list))) {
      std::int64_t sum = 0;
      for (const std::string& element : words(object)) sum += std::stoi(element);
      expected += fmt::format("{}\t{}\t{}\t{}\n", rank.get_str(), object, sum - 2, sum * sum);
      ++rank;
    }
    EXPECT_EQ(rank, BigInt(from) + kLines);
    EXPECT_TRUE(output(list + " --ranks --with sum-2,sum*sum") == expected) << from;
  }
}

TEST_F(Commands, ListWaitsForItsReaderAndEndsQuietlyWithIt) {
  for (const int threads : {1, 7}) {
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK), 0);
    Launch launch = program(fmt::format("list dyck 30 --threads {}", threads));
    launch.prepare = [&] { dup2(ends[1], STDOUT_FILENO); };
    Process process = start(launch);
    close(ends[1]);
    std::string buffer(1 << 16, 0);
    ssize_t got = 0;
    EXPECT_TRUE(eventually([&] {
      got += std::max<ssize_t>(0, read(ends[0], buffer.data(), buffer.size()));
      return got > 1 << 20 || !process.running();
    }));
    close(ends[0]);
    const Ended ended = process.wait();
    EXPECT_EQ(ended.status, 0);
    EXPECT_EQ(ended.err, "");
  }
}

TEST_F(Commands, NoteAGrammarWrittenWithoutSpaces) {
  const Ended ended = run(program("count derivations 'S -> aSb |' 2"));
  EXPECT_EQ(ended.out, "0\n");
  EXPECT_TRUE(ended.err.starts_with("'aSb' is read as one terminal")) << ended.err;
  EXPECT_EQ(run(program("count derivations 'S -> a S b |' 2")).err, "");
}

TEST_F(Commands, FailWhenTheirOutputIsLost) {
  Launch launch = program("stats dyck 5");
  launch.prepare = [] { dup2(open("/dev/full", O_WRONLY), STDOUT_FILENO); };
  EXPECT_TRUE(complained(run(launch), 1, "cannot write the output"));
}

}  // namespace
}  // namespace rankwise::detail
