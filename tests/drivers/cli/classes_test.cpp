// Against a grouping of what `list` prints.

#include <fmt/format.h>

#include <algorithm>
#include <csignal>

#include "engine/classes/key_store.hpp"
#include "kernels/base/words.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

class Classes : public ProgramTest {
 protected:
  struct Expected {
    std::string sizes = "size\tclasses\n";
    std::string listed;
  };

  Expected by_listing(const std::string& objects, const std::string& keys, std::size_t limit,
                      bool has_ranks = true) const {
    std::map<std::string, std::size_t> numbers;
    std::vector<Words> classes;
    for (std::string line : lines_of(output(
             fmt::format("list {} --with '{}'{}", objects, keys, has_ranks ? " --ranks" : "")))) {
      if (!has_ranks) line.insert(0, "-\t");
      const auto [known, is_new] =
          numbers.try_emplace(line.substr(line.find('\t', line.find('\t') + 1)), classes.size());
      if (is_new) classes.emplace_back();
      classes[known->second].push_back(line);
    }
    std::map<std::size_t, int> sizes;
    Words listed;
    for (const Words& members : classes) {
      ++sizes[members.size()];
      if (members.size() > 1 && listed.size() < limit) listed.push_back(join(members, "\n") + '\n');
    }
    Expected expected{.listed = join(listed, "\n")};
    for (const auto& [size, count] : sizes) expected.sizes += fmt::format("{}\t{}\n", size, count);
    return expected;
  }

  std::string rows_of(const std::string& arguments) const {
    const std::string table = output(arguments);
    return table.substr(table.find('\n') + 1);
  }
};

TEST_F(Classes, AgreeWithAListing) {
  for (const auto& [objects, keys] :
       {std::pair("free-trees 14", "wiener,degree[1]"),
        {"permutations 8 --where 'x[2] < x[5]'", "cycle_type,-inversions,x[1] * 4 ** 25"},
        {"permutations 9 --up-to reverse --order plain-changes --from 1000",
         "x[1],x[2],x[3],x[4],x[5],x[6],major_index"},
        {"partitions 30", "conjugate(x)"},
        {"partitions 30", "x[1] * -7,dimension"},
        {"dyck 0", "area"},
        {"dyck 5 --where 'area < 0'", "area"}}) {
    const Expected expected = by_listing(objects, keys, 7);
    for (const char* const how : {"--threads 1", "--threads 4 --memory 1M"}) {
      const std::string job = fmt::format("classes {} --by '{}' {}", objects, keys, how);
      EXPECT_EQ(output(job), expected.sizes) << job;
      EXPECT_EQ(rows_of(job + " --list --limit 7"), expected.listed) << job;
    }
  }
  EXPECT_EQ(rows_of("classes hamilton-cycles complete:7 --by x[2],x[3],x[4] --list"),
            by_listing("hamilton-cycles complete:7", "x[2],x[3],x[4]", 10, false).listed);
}

TEST_F(Classes, ReadAUsersObjects) {
  const std::string objects = output("list free-trees 12 --as sparse6");
  for (const std::string options : {"--by wiener,leaves", "--by wiener,leaves --list"}) {
    EXPECT_EQ(output(program("classes free-trees 12 --objects - --in sparse6 " + options, objects)),
              output("classes free-trees 12 " + options));
  }
}

TEST_F(Classes, SlicesArePartsCheckpointsAndTheWorkOfRanks) {
  const std::string keys = "x[1],x[2],x[3],x[4],x[5],x[6],cycle_type";
  const std::string job =
      fmt::format("classes permutations 9 --by {} --list --limit 30 --memory 1M", keys);
  const Ended whole = run(job);
  EXPECT_EQ(whole.out.substr(whole.out.find('\n') + 1),
            by_listing("permutations 9", keys, 30).listed);
  EXPECT_NE(whole.err.find("passes"), std::string::npos) << whole;
  for (int part = 0; part < 3; ++part)
    output(fmt::format("{} --part {}/3 --out {}.h5", job, part, part));
  EXPECT_EQ(output("merge 1.h5 2.h5 0.h5 --out all.h5"), whole.out);
  EXPECT_TRUE(complained(run("merge 0.h5 2.h5 --out gap.h5"), 75, "slices"));
  EXPECT_EQ(output(job + " --out gap.h5"), whole.out);
  if (!std::string_view(RANKWISE_MPIRUN).empty()) {
    EXPECT_EQ(output(mpirun(2, program(job + " --out mpi.h5"))), whole.out);
  }

  Process endless = start(program("classes permutations 15 --by rank(x) --out long.h5"));
  ASSERT_TRUE(eventually([&] { return std::filesystem::exists(path("long.h5")); }));
  endless.signal(SIGTERM);
  EXPECT_TRUE(complained(endless.wait(), 75, "the same command resumes it"));
}

// Result files record slices, so an object must stay in its own.
TEST_F(Classes, KeepTheirHash) {
  EXPECT_EQ(
      output("classes permutations 7 --by 'cycle_type,inversions - 9,x[1] * 3 ** 30' --part 1/40"),
      "size\tclasses\n1\t4\n2\t2\n3\t1\n7\t1\n8\t1\n10\t1\n12\t1\n13\t1\n");
}

TEST(KeyStores, CountKeysThatShareASlice) {
  KeyStore store(5, 6, 1 << 20, 1, true);
  KeyStore::Writer writer(store);
  for (int key = 0; key < 3000; ++key) writer.add(5, std::to_string(key % 2000));
  writer.flush();
  EXPECT_EQ(store.finish(), (std::map<std::uint64_t, std::uint64_t>{{1, 1000}, {2, 1000}}));
  EXPECT_EQ(store.count_of(5, "999"), 2);
  EXPECT_EQ(store.count_of(5, "1000"), 0);
}

TEST_F(Classes, SayWhatIsWrong) {
  EXPECT_TRUE(complained(run("classes dyck 3"), 2, "needs --by"));
  EXPECT_TRUE(complained(run("classes free-trees 5 --by abc"), 2, "floor or round"));
  EXPECT_TRUE(complained(run("classes dyck 3 --by '1 / area'"), 1, "at rank 0: ()()()"));
  EXPECT_TRUE(complained(run("classes subsets 24 --by 1 --list"), 1, "lower --limit"));
}

}  // namespace
}  // namespace rankwise::detail
