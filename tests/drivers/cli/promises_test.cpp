// tests/fixtures holds what a release wrote. Add to it, but never change or remake a file there.

#include "engine/file/result_file.hpp"
#include "engine/file/result_format.hpp"
#include "engine/file/sha256.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using Promises = ProgramTest;

constexpr std::string_view kFixtures = RANKWISE_SOURCE_DIR "/tests/fixtures";

TEST_F(Promises, OldResultFilesOpenAndResume) {
  for (const auto& [file, job] : std::map<std::string, std::string>{
           {"version1-stats.h5",
            "stats dyck 10 --where 'height > 2' --by area --by 'height,peaks % 2'"},
           {"version1-search.h5",
            "search permutations 7 --max 'inversions - descents' --limit 3 --with cycles --as "
            "cycles"}}) {
    write_file(path(file), read_file(std::filesystem::path(kFixtures) / file));
    EXPECT_TRUE(complained(run("show " + file), 75, "66.6% done"));
    EXPECT_EQ(output(job + " --out " + file), output(job));
  }
}

// Each file has the start of its job. Since then, these families have gained an order or tiles.
TEST_F(Promises, OldVerifyFilesKeepTheirOrdersAndHashes) {
  for (const auto& [file, job] :
       std::map<std::string, std::string>{{"version1-verify-orders.h5", "verify set-partitions 7"},
                                          {"version1-verify-hash.h5", "verify schroder-trees 6"}}) {
    write_file(path(file), read_file(std::filesystem::path(kFixtures) / file));
    const std::string resumed = output(job + " --out " + file);
    EXPECT_NE(resumed.find("checksum"), std::string::npos);
    EXPECT_EQ(resumed.find("FAILED"), std::string::npos);
    EXPECT_EQ(output("show " + file), resumed);
  }
  const std::string job = "verify set-partitions 7 --out ";
  EXPECT_EQ(output(job + "version1-verify-orders.h5").find("ok gray"), std::string::npos);
  const std::string fresh = output(job + "fresh.h5");
  EXPECT_NE(fresh.find("ok gray"), std::string::npos);
  EXPECT_EQ(output(job + "fresh.h5"), fresh);
}

// The file has the first and the last third of the job, with sums, which version 1 cannot hold.
TEST_F(Promises, AVersion2FileOpensAndResumes) {
  const std::string file = "version2-stats.h5";
  write_file(path(file), read_file(std::filesystem::path(kFixtures) / file));
  const Result saved = read_result_file(path(file));
  EXPECT_EQ(format_version_of(saved), 2);
  EXPECT_EQ(saved.tally.visited, 2 * 240);
  EXPECT_TRUE(complained(run("show " + file), 75, "66.6% done"));

  // Those that start with k have k - 1 inversions there, and 5 on average among the rest.
  const auto rows = [](std::initializer_list<int> firsts) {
    std::string text;
    for (const int k : firsts) text += fmt::format("{}\t120\t{}\n", k, 120 * (k - 1 + 5));
    return text;
  };
  EXPECT_TRUE(run("show --partial " + file).out.ends_with(rows({1, 2, 5, 6})));
  const std::string resumed =
      output("stats permutations 6 --by x[1] --sum inversions --out " + file);
  EXPECT_EQ(resumed.substr(resumed.find('\n') + 1), rows({1, 2, 3, 4, 5, 6}));
  EXPECT_EQ(read_result_file(path(file)).runs.back().objects, 240);
}

TEST_F(Promises, RanksNeverChange) {
  const Words lines = lines_of(read_file(std::filesystem::path(kFixtures) / "ranks.tsv"));
  ASSERT_FALSE(lines.empty());
  for (const std::string& line : lines) {
    const std::vector<std::string_view> fields = split(line, '\t');
    const std::string_view job = fields.at(0);
    const std::size_t name_end = job.find(' ');
    const std::size_t arguments_end = job.find(" --order ");
    const Family family = find_named(built_in_families(), job.substr(0, name_end), "family")
                              .at(job.substr(name_end, arguments_end - name_end));
    const Order& order = family.order(job.substr(job.rfind(' ') + 1));
    EXPECT_EQ(family.form().text(order.unrank(parse_natural(fields.at(1), "a rank"))), fields.at(2))
        << line;
  }
}

// A line is the start of the SHA-256 of what a command printed, a tab, and the command. Each names
// its order, form and statistics, so that later additions change none.
TEST_F(Promises, CommandsPrintTheSameBytes) {
  const Words lines = lines_of(read_file(std::filesystem::path(kFixtures) / "version1-output.tsv"));
  ASSERT_FALSE(lines.empty());
  for (const std::string& line : lines) {
    const std::vector<std::string_view> fields = split(line, '\t');
    const std::string digest = sha256_of(output(std::string(fields.at(1))));
    EXPECT_EQ(digest.substr(0, 16), fields[0]) << fields[1];
  }
}

}  // namespace
}  // namespace rankwise::detail
