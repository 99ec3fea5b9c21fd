// Any text is either refused as bad usage, or has the same values over a tile as for each object.

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "engine/expression/evaluator.hpp"
#include "kernels/base/error.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kLanes = 12;

void require(bool holds) {
  if (!holds) std::abort();
}

// ones(K) counts the ones among the first K numbers.
Statistic ones(std::string_view argument) {
  const std::int64_t first = parse_integer(argument, "the length", 0, 48);
  return {"ones", "", {0, first}, [first](ObjectView object) {
            return std::count(object.begin(), object.begin() + first, 1);
          }};
}

struct Fixture {
  Family family = built_in("dyck").at("24");
  std::unique_ptr<TileStream> stream = family.open(family.order());
  Tile tile;

  Fixture() {
    family.functions.push_back({"ones", "", "3", ones});
    stream->seek(family.count() / 3);
    tile = stream->next(kLanes);
  }
};

std::optional<std::int64_t> plain(const Program& program, Program::Id id, ObjectView object) {
  try {
    return program.evaluate(id, object);
  } catch (const Error&) {
    return std::nullopt;
  }
}

void try_text(std::string_view text) {
  static const Fixture fixture;
  split_expressions(text);
  Program program(fixture.family);
  Program::Id id = 0;
  try {
    id = program.add(text);
  } catch (const Error& error) {
    require(error.status() == ExitStatus::bad_usage);
    return;
  }
  Evaluator evaluator(program);
  evaluator.open(fixture.tile);
  try {
    const Selection chosen = evaluator.select(id);
    const Column& column = evaluator.column(id, Selection::everything(chosen.size));
    for (std::size_t lane = 0; lane < chosen.size; ++lane) {
      const std::int64_t value = column.get(lane);
      require(plain(program, id, evaluator.reader().object(lane)) == value);
      require(program.bounds(id).contains(value) && chosen.has(lane) == (value != 0));
    }
  } catch (const LaneFailure& failure) {
    require(!plain(program, id, evaluator.reader().object(failure.lane)));
  }
}

}  // namespace
}  // namespace rankwise::detail

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  rankwise::detail::try_text({reinterpret_cast<const char*>(data), size});
  return 0;
}
