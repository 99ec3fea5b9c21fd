// Each vector statistic equals its plain twin, on every instruction set that this machine runs.

#include <algorithm>

#include "kernels/tiles/instruction_set.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

using Values = std::vector<std::int64_t>;

std::vector<Statistic> statistics_and_examples(const Family& family) {
  std::vector<Statistic> all = family.statistics;
  std::erase_if(all, [](const Statistic& one) { return !one.unavailable.empty() || one.exactly; });
  for (const StatisticFunction& function : family.functions) {
    all.push_back(function.make(function.example_argument));
  }
  return all;
}

// One for each instruction set.
std::vector<std::vector<Statistic>> variants(const FamilyType& type, const Arguments& arguments) {
  std::vector<std::vector<Statistic>> all;
  for (const std::string& set : instruction_sets()) {
    use_instruction_set(set);
    all.push_back(statistics_and_examples(type.at(arguments)));
  }
  use_instruction_set(instruction_sets().front());
  return all;
}

LaneWidth narrowest_lanes(const Statistic& statistic, const Coding& coding) {
  return std::max({width_for(statistic.bounds.spread()), width_for(coding.largest),
                   width_for(statistic.largest_working_value)});
}

void check_kernel(const Statistic& statistic, const Tile& tile, LaneWidth width,
                  const Values& expected, const std::string& set) {
  Column column(statistic.bounds, width);
  column.fill(tile.size, statistic.bounds.most + 1);
  statistic.of_tile(tile, column);
  for (std::size_t lane = 0; lane < tile.size; ++lane) {
    ASSERT_EQ(column.get(lane), expected[lane])
        << statistic.name << " on " << set << ", in lane " << lane << " of width "
        << static_cast<int>(width) << ", after the head "
        << testing::PrintToString(Object(tile.head.begin(), tile.head.end()));
  }
}

TEST_P(Conformance, StatisticsKeepTheirBounds) {
  each_family(Trials::all, [this](const Family& family) {
    const std::vector<Window> chosen = windows(family, family.order());
    for (const Statistic& statistic : statistics_and_examples(family)) {
      for (const Window& window : chosen) {
        for (const Object& object : window.objects) {
          const std::int64_t value = statistic.of_object(object);
          ASSERT_TRUE(statistic.bounds.contains(value))
              << statistic.name << " is " << value << " for " << testing::PrintToString(object)
              << ", outside its bounds of " << statistic.bounds.least << " to "
              << statistic.bounds.most;
        }
      }
    }
  });
}

// The next test passes over a statistic without a kernel, so none may be left out by accident.
TEST_P(Conformance, StatisticsHaveKernels) {
  const Family family = type().at(type().trials.benchmark);
  std::vector<Statistic> all = statistics_and_examples(family);
  std::erase_if(all, std::mem_fn(&Statistic::is_real));
  const auto has_kernel = [](const Statistic& one) {
    return one.of_tile || one.make_batch_function;
  };
  for (const Statistic& statistic : all) {
    EXPECT_EQ(has_kernel(statistic), std::ranges::any_of(all, has_kernel))
        << statistic.name << " lacks .of_tile, which the family's other statistics have";
  }
}

TEST_P(Conformance, VectorStatisticsEqualTheirTwins) {
  each_order(Trials::all, [this](const Family& family, const Order& order) {
    const std::vector<Window> chosen = windows(family, order);
    if (chosen.empty()) return;
    const std::vector<std::vector<Statistic>> by_set = variants(type(), family.arguments);
    const std::unique_ptr<TileStream> stream = family.open(order);
    TileReader reader(family.coding);

    const auto check = [&](std::size_t index, std::span<const Object> objects) {
      const Statistic& plain = by_set.front()[index];
      const LaneWidth narrowest = narrowest_lanes(plain, family.coding);
      if (!plain.of_tile || narrowest > plain.widest_lanes) return;
      Values expected;
      for (const Object& object : objects) expected.push_back(plain.of_object(object));
      // A reader may ask for wider lanes than the statistic needs.
      const LaneWidth wider = std::max(narrowest, below(2) == 0 ? LaneWidth::two : LaneWidth::four);
      for (std::size_t set = 0; set < by_set.size(); ++set) {
        const std::string& name = instruction_sets()[set];
        check_kernel(by_set[set][index], reader.coded(), narrowest, expected, name);
        if (wider != narrowest)
          check_kernel(by_set[set][index], reader.coded(), wider, expected, name);
      }
    };
    for (const Window& window : chosen) {
      each_tile(*stream, window, [&](const Tile& tile, std::size_t offset) {
        reader.open(tile);
        for (std::size_t i = 0; i < by_set.front().size(); ++i) {
          if (!reader.suits_vectors() &&
              !(by_set.front()[i].takes_any_depth && tile.tails != nullptr))
            continue;
          check(i, std::span(window.objects).subspan(offset, tile.size));
        }
      });
      if (HasFatalFailure()) return;
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
