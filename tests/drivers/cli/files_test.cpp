// Result files: parts and merges, and files that are not what they should be.

#include <algorithm>
#include <nlohmann/json.hpp>
#include <random>

#include <fmt/ranges.h>
#include "engine/file/hdf5.hpp"
#include "engine/file/result_format.hpp"
#include "kernels/base/error.hpp"
#include "tests/support/answers.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

const std::string kTable = "stats dyck 12 --by peaks";
const std::string kSearch = "search permutations 7 --max 'inversions / 2' --with cycles";

class Files : public ProgramTest {
 protected:
  // Into the files 0, 1 and 2.
  void run_parts(const std::string& job) const {
    for (const int part : {0, 1, 2}) {
      output(fmt::format("{0} --part {1}/3 --out {1} --force", job, part));
    }
  }
  void expect_in_any_order(const std::string& answer) const {
    std::string parts = "012";
    do {
      EXPECT_EQ(output(fmt::format("merge {} --out all --force", fmt::join(parts, " "))), answer);
    } while (std::ranges::next_permutation(parts).found);
  }
};

TEST_F(Files, PrintAsTheirRunDid) {
  const std::string answer = output(kSearch + " --out a");
  const std::string bytes = read_file(path("a"));
  EXPECT_EQ(output("show a"), answer);
  EXPECT_EQ(output(kSearch + " --out a"), answer);
  EXPECT_TRUE(read_file(path("a")) == bytes);
  EXPECT_EQ(nlohmann::json::parse(output("show a --json")).at("family"), "permutations");
}

TEST_F(Files, MergeInAnyOrder) {
  run_parts(kTable);
  expect_in_any_order(narayana_table(12));
  run_parts(kSearch);
  expect_in_any_order(output(kSearch));
}

TEST_F(Files, MergeNamesGapsWhichTheJobThenFills) {
  run_parts(kTable);
  EXPECT_TRUE(complained(run("merge 0 1 0 --out all"), 2, "overlaps"));
  output("stats dyck 12 --by area --part 1/3 --out other");
  EXPECT_TRUE(complained(run("merge 0 other --out all"), 2, "another job"));
  EXPECT_FALSE(std::filesystem::exists(path("all")));

  EXPECT_TRUE(complained(run("merge 2 0 --out all"), 75, "69337"));
  EXPECT_TRUE(complained(run("merge 1 --out all"), 2, "that these files lack"));
  EXPECT_EQ(output("merge all 1 --out whole"), narayana_table(12));
  EXPECT_EQ(output(kTable + " --out all"), narayana_table(12));
  EXPECT_EQ(from_image(read_file(path("all"))).runs.back().objects, 208012 / 3);
}

// The parts start with 1 or 2, 3 or 4, and 5 or 6, so the last two each have a witness.
TEST_F(Files, TheFirstWitnessNeedsEveryPartBeforeIt) {
  const std::string job = "search permutations 6 --where 'x[1] >= 4' --first";
  const std::string answer = "rank\tobject\n360\t4 1 2 3 5 6\n";
  run_parts(job);
  expect_in_any_order(answer);
  EXPECT_EQ(output("merge 1 0 --out enough"), answer);
  EXPECT_TRUE(complained(run("merge 0 2 --out gap"), 75, "gaps"));
  EXPECT_EQ(output(job + " --out gap"), answer);
}

TEST_F(Files, ThatHoldSomethingElseAreLeftUnlessForced) {
  const auto made_by = [&](const std::string& job) {
    output(job + " --out made --force");
    return read_file(path("made"));
  };
  const auto versioned = [](const std::string& format) {
    return hdf5::Group::make_file([&](const hdf5::Group& file) {
      file.set("format", format);
      file.set("format_version", kFormatVersion + 1);
    });
  };
  const std::string good = made_by(kTable);
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "is empty"},
      {"my notes\n", "not a Rankwise result"},
      {versioned("another"), "not a Rankwise result"},
      {versioned("rankwise"), "use a newer Rankwise"},
      {good.substr(0, good.size() / 2), "truncated or damaged"},
      {made_by("stats dyck 11 --by peaks"), "holds another job"},
      {made_by(kTable + " --part 0/2"), "for the ranks"},
  };
  for (const auto& [bytes, message] : cases) {
    write_file(path("a"), bytes);
    EXPECT_TRUE(complained(run(kTable + " --out a"), 2, message));
    EXPECT_TRUE(read_file(path("a")) == bytes) << message;
    EXPECT_EQ(output(kTable + " --out a --force"), narayana_table(12));
  }
}

TEST_F(Files, AreNotMadeIfAPartFailsToClose) {
  const auto fill = [](const hdf5::Group&) { const hdf5::Handle never_opened(1, "a part"); };
  EXPECT_THROW(hdf5::Group::make_file(fill), Error);
  EXPECT_TRUE(hdf5::Group::make_file([](const hdf5::Group&) {}).starts_with(kHdf5Signature));
}

TEST_F(Files, WithAFlippedBitAreNeverMisread) {
  output(kSearch + " --out a");
  const std::string good = read_file(path("a"));
  const Result original = from_image(good);
  std::mt19937 random(1);
  for (std::size_t at = 0; at < good.size(); at += 1 + random() % 16) {
    std::string bad = good;
    bad[at] = static_cast<char>(bad[at] ^ 1 << random() % 8);
    try {
      EXPECT_TRUE(from_image(bad) == original) << at;
    } catch (const Error& error) {
      EXPECT_EQ(error.status(), ExitStatus::bad_usage);
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
