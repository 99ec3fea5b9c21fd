// `verify` passes sound kernels, and catches each one that is wrong at a single object.

#include <unistd.h>

#include <algorithm>
#include <utility>

#include "drivers/cli/program.hpp"
#include "engine/schedule/interval_set.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/model/cursor_tiles.hpp"
#include "tests/support/harness.hpp"

namespace rankwise::detail {
namespace {

using SomeObjects = std::vector<Object>;
using Sabotage = std::function<void(Family&)>;
using Edit = std::function<SomeObjects(const Object&)>;

// Gives what `edit` makes of each object of another cursor.
class EditedCursor final : public Cursor {
 public:
  EditedCursor(std::unique_ptr<Cursor> sound, Edit edit)
      : sound_(std::move(sound)), edit_(std::move(edit)) {}

  std::optional<ObjectView> next() override {
    while (given_ == ready_.size()) {
      const std::optional<ObjectView> object = sound_->next();
      if (!object) return std::nullopt;
      ready_ = edit_({object->begin(), object->end()});
      given_ = 0;
    }
    return ready_[given_++];
  }

 private:
  std::unique_ptr<Cursor> sound_;
  Edit edit_;
  SomeObjects ready_;
  std::size_t given_ = 0;
};

Stepping edited(const Stepping& steps, const Edit& edit) {
  return {.cursor = [=](const BigInt& position) {
    return std::make_unique<EditedCursor>(steps.cursor(position), edit);
  }};
}

void edit_tiles(Order& order, const Edit& edit) {
  order.tiles = [steps = edited(order.steps, edit)] { return tiles_from_cursor(steps, 100); };
}

Edit replacing(const Object& victim, const SomeObjects& by) {
  return [=](const Object& object) { return object == victim ? by : SomeObjects{object}; };
}

enum class Slip : std::uint8_t { skip, repeat, corrupt };
enum class Site : std::uint8_t { tiles, second_order, lone_tiles, lone_successor, lone_untuned };

// A corrupt object is another member, which the definition cannot tell.
void plant(Family& family, Site site, Slip slip, const BigInt& rank) {
  if (site >= Site::lone_tiles) family.orders.resize(1);
  Order& order = family.orders[site == Site::second_order ? 1 : 0];
  const Object victim = order.unrank(rank);
  const Edit edit =
      replacing(victim, slip == Slip::corrupt ? SomeObjects{order.unrank(rank / 2)}
                                              : std::vector(slip == Slip::skip ? 0 : 2, victim));
  if (site == Site::tiles || site == Site::lone_tiles) {
    edit_tiles(order, edit);
  } else {
    order.steps = edited(order.steps, edit);
    if (site != Site::lone_successor) order.tiles = {};
  }
}

testing::AssertionResult passed(const Ended& ended) {
  const Words lines = lines_of(ended.out);
  const auto is_ok = [](const std::string& line) { return line.starts_with("ok "); };
  return testing::AssertionResult(ended.status == 0 && !lines.empty() &&
                                  std::ranges::all_of(lines, is_ok))
         << ended;
}

testing::AssertionResult failed(const Ended& ended, std::string_view saying = {}) {
  const auto says = [&](const std::string& line) {
    return line.starts_with("FAILED ") && line.find(saying) != std::string::npos;
  };
  return testing::AssertionResult(ended.status == 1 &&
                                  std::ranges::any_of(lines_of(ended.out), says))
         << ended;
}

class Verify : public ProgramTest {
 protected:
  // The program, in a process of its own, with this one family. Without theory, it is a user's.
  Ended run_sabotaged(const std::string& arguments, const Sabotage& sabotage,
                      bool with_theory = false) const {
    Launch launch = program("verify " + arguments);
    FamilyType type = find_named(built_in_families(), launch.command[2], "family");
    if (!with_theory) type.built_in.reset();
    type.make = [sabotage, make = type.make](const Arguments& given) {
      Family family = make(given);
      sabotage(family);
      return family;
    };
    launch.prepare = [type, command = launch.command] { _exit(run_program(command, {type})); };
    return run(launch);
  }
};

// `dyck 11` is too large to be inspected object by object.
constexpr int kWords = 58'786;
constexpr int kShards = 65;
constexpr int kInsideShard = 30'100;

TEST_F(Verify, SaysUncheckedWhereACountWouldMeetItself) {
  // The Petersen graph has 120 colorings in 3 colors; the others are in OEIS A003763 and A135388.
  for (const auto& [family, count] :
       std::map<std::string, int>{{"colorings petersen 3", 120},
                                  {"hamilton-cycles grid:6x6", 1072},
                                  {"euler-circuits complete:5", 264 / 2}}) {
    const Words lines = lines_of(output("verify " + family));
    const char* const verdict = family.starts_with("euler") ? "unchecked; " : "as ";
    EXPECT_TRUE(lines.at(0).starts_with(fmt::format("ok count: {}, {}", count, verdict)))
        << lines[0];
    EXPECT_TRUE(lines.at(1).starts_with(fmt::format("ok lex: visited {}, as ", count))) << lines[1];
  }
  const Ended users = run_sabotaged("dyck 5", [](Family&) {});
  EXPECT_TRUE(users.out.starts_with("ok lex: visited 42, unchecked; ")) << users;
}

TEST_F(Verify, CatchesOneSkippedRepeatedOrCorruptObject) {
  const Ended sound = run_sabotaged("dyck 11", [](Family&) {});
  ASSERT_TRUE(passed(sound));
  ASSERT_NE(sound.out.find(fmt::format("in {} shards", kShards)), std::string::npos);
  ASSERT_NE(sound.out.find("no independent count"), std::string::npos);
  const BigInt seam = Interval{0, kWords}.part(7, kShards).from;
  for (const Site site : {Site::tiles, Site::second_order, Site::lone_tiles, Site::lone_successor,
                          Site::lone_untuned}) {
    for (const Slip slip : {Slip::skip, Slip::repeat, Slip::corrupt}) {
      for (const BigInt& rank : {seam, BigInt(kInsideShard), BigInt(kWords - 1)}) {
        EXPECT_TRUE(
            failed(run_sabotaged("dyck 11", [&](Family& f) { plant(f, site, slip, rank); })))
            << "site " << static_cast<int>(site) << ", slip " << static_cast<int>(slip) << ", rank "
            << rank;
      }
    }
  }
}

TEST_F(Verify, NamesTheRankOfAFault) {
  const Sabotage corrupt = [](Family& f) {
    plant(f, Site::lone_tiles, Slip::corrupt, kInsideShard);
  };
  EXPECT_TRUE(failed(run_sabotaged("dyck 11", corrupt), "at rank 30100 the tiles give"));
}

TEST_F(Verify, ChecksumSeesTwoObjectsTradeANumber) {
  const Sabotage trade = [](Family& family) {
    Order& order = family.orders[1];
    const Object a = order.unrank(kInsideShard);
    const Object b = order.unrank(kInsideShard + 100);
    const auto at = std::ranges::mismatch(a, b).in1 - a.begin();
    edit_tiles(order, [=](Object object) {
      if (object == a || object == b) object[at] = a[at] + b[at] - object[at];
      return SomeObjects{object};
    });
  };
  EXPECT_TRUE(failed(run_sabotaged("dyck 11", trade), "checksum"));
}

TEST_F(Verify, CatchesFaultsInAnOrderWithoutRanks) {
  for (const std::size_t copies : {0, 1, 2}) {
    const Sabotage sabotage = [&](Family& family) {
      const Object victim = family.order().unrank(50'000);
      const Object given = copies == 1 ? family.order().unrank(7) : victim;
      edit_tiles(family.orders[1], replacing(victim, std::vector(copies, given)));
    };
    EXPECT_TRUE(failed(run_sabotaged("spanning-trees grid:4x4", sabotage), "checksum"));
  }
}

TEST_F(Verify, ReportsAnExceptionAndAnObjectOutsideTheFamily) {
  const auto with = [&](const Edit& edit) {
    return run_sabotaged("dyck 5 --order cool-lex", [&](Family& family) {
      for (Order& order : family.orders) order.steps = edited(order.steps, edit);
    });
  };
  EXPECT_TRUE(failed(with([](const Object&) -> SomeObjects { fail("oops"); }), "oops"));
  EXPECT_TRUE(failed(with([](const Object&) { return SomeObjects{Object(10, 0)}; }), "no object"));
}

TEST_F(Verify, TheoryCatchesWhatIsWrongInEveryOrder) {
  const Sabotage count = [](Family& family) { family.count = [] { return BigInt(41); }; };
  EXPECT_TRUE(failed(run_sabotaged("dyck 5", count, true), "visited 41, but"));
  const Sabotage area = [](Family& family) {
    const Statistic peaks = find_named(family.statistics, "peaks", "statistic");
    (*std::ranges::find(family.statistics, "area", &Statistic::name) = peaks).name = "area";
  };
  EXPECT_TRUE(failed(run_sabotaged("dyck 5", area, true), "area: the count at 0 is 0, but"));
}

TEST_F(Verify, WindowsReachTheBoundariesAndTheEnds) {
  const BigInt last = binomial(80, 40) / 41 - 1;
  for (const BigInt& rank : {BigInt(1), BigInt(BigInt(1) << 32), BigInt(BigInt(1) << 64), last}) {
    for (const Site site : {Site::tiles, Site::second_order}) {
      const Sabotage skip = [&](Family& family) { plant(family, site, Slip::skip, rank); };
      EXPECT_TRUE(failed(run_sabotaged("dyck 40 --windows 1", skip), "at rank")) << rank;
    }
  }
  const Sabotage twin = [](Family& family) {
    family.statistics.front().of_object = [](ObjectView) { return 1; };
  };
  EXPECT_TRUE(failed(run_sabotaged("dyck 40 --windows 1", twin), "but the plain one is 1"));
  EXPECT_TRUE(complained(run("verify dyck 40"), 2, "--windows"));
}

TEST_F(Verify, PassesEveryFamily) {
  for (const FamilyType& type : built_in_families()) {
    const Words& small = type.trials.small;
    for (const std::string& arguments :
         {small.front(), small[small.size() / 2], small.back() + " --windows 2"}) {
      EXPECT_TRUE(passed(run("verify " + type.name + " " + arguments)));
    }
  }
}

TEST_F(Verify, ComparesWithABFile) {
  const auto expect = [&](const std::string& arguments, const std::string& file) {
    return run(program("verify " + arguments + " --expect -", file));
  };
  const std::string catalan = "# A000108\r\n0 7\r\n1 1\r\n2 2\r\n\r\n3 5\r\n4 14\r\n";
  const Ended from_zero = expect("dyck 0..4", catalan);
  EXPECT_TRUE(passed(from_zero));
  EXPECT_NE(from_zero.err.find("size 0 is a convention"), std::string::npos);
  EXPECT_TRUE(passed(expect("ordered-trees 2..5 --offset -1", catalan)));
  EXPECT_TRUE(passed(expect("spanning-trees complete:3..4", "3 3\n4 16\n")));
  EXPECT_TRUE(failed(expect("dyck 3..4", "3 5\n4 15\n"), "size 4, b-file: visited 14, but"));
  EXPECT_TRUE(failed(expect("dyck 4 --windows 1", "4 15\n"), "the file gives 15"));
  EXPECT_TRUE(complained(expect("dyck 3..5", catalan), 2, "no index 5"));
  EXPECT_TRUE(complained(expect("dyck 3", "3 5\n4 x\n"), 2, "an index and a term"));
  EXPECT_TRUE(complained(expect("dyck 3", "3 5\n3 6\n"), 2, "another term"));
}

TEST_F(Verify, MergesResumesAndShowsWithoutItsInputs) {
  write_file(path("graph.txt"), "1 2 5\n2 3 1\n3 4 2\n4 5 7\n5 1 1\n1 3 4\n2 4 2\n2 5 3\n");
  const std::string job = "verify spanning-trees graph.txt";
  const std::string whole = output(job);
  for (const char* const part : {"0", "1", "2"}) {
    EXPECT_EQ(output(fmt::format("{0} --part {1}/3 --out {1}.h5", job, part)), "");
  }
  EXPECT_EQ(run("merge 0.h5 2.h5 --out gaps.h5").status, 75);
  EXPECT_EQ(output(job + " --out gaps.h5"), whole);
  std::filesystem::remove(path("graph.txt"));
  EXPECT_EQ(output("merge 0.h5 1.h5 2.h5 --out all.h5"), whole);
  EXPECT_EQ(output("show all.h5"), whole);
}

TEST_F(Verify, RunsOnThreeRanks) {
  const Launch job = program("verify dyck 11..12 --expect -", "11 58786\n12 208012\n");
  EXPECT_EQ(output(mpirun(3, job)), output(job));
}

}  // namespace
}  // namespace rankwise::detail
