#include "tests/conformance/conformance.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

// Windows of long objects hold fewer of them, so that every trial takes about the same time.
constexpr std::int64_t kSymbolsPerWindow = 60'000;
constexpr std::int64_t kShortestWindow = 8;
constexpr int kMostInFewTrials = 1000;

std::string test_name(const testing::TestParamInfo<std::string>& info) {
  std::string name = info.param;
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace

Window walk(const Order& order, const BigInt& position, std::size_t most) {
  Window window{.position = position, .objects = {}};
  const std::unique_ptr<Cursor> cursor = order.steps.cursor(position);
  std::optional<ObjectView> object = cursor->next();
  for (; object && window.objects.size() < most; object = cursor->next()) {
    window.objects.emplace_back(object->begin(), object->end());
  }
  window.reaches_end = !object;
  return window;
}

Objects listing(const Family& family, const Order& order) {
  // One more than the count is enough to catch a cursor that never ends.
  const std::size_t most = family.count().get_ui() + 1;
  const std::size_t starts = at_most(family.positions(order),
                                     order.ranked() ? 1 : std::numeric_limits<std::size_t>::max());
  Objects all;
  for (std::size_t start = 0; start < starts; ++start) {
    std::ranges::move(walk(order, start, most).objects, std::back_inserter(all));
  }
  return all;
}

const FamilyType& Conformance::type() {
  return find_named(built_in_families(), GetParam(), "family");
}

void Conformance::each_family(Trials trials, const FamilyCheck& check) {
  std::vector<std::string> typed;
  if (trials != Trials::large) typed = type().trials.small;
  // Unoptimized code under sanitizers has time for only the smallest.
  const bool few = std::getenv("RANKWISE_FEW_TRIALS") != nullptr;
  if (trials != Trials::small && !few)
    std::ranges::copy(type().trials.large, std::back_inserter(typed));
  for (const std::string& arguments : typed) {
    SCOPED_TRACE(type().name + " " + arguments);
    const Family family = type().at(arguments);
    if (!few || family.count() <= kMostInFewTrials) check(family);
    if (HasFatalFailure()) return;
  }
}

void Conformance::each_order(Trials trials, const OrderCheck& check) {
  each_family(trials, [&](const Family& family) {
    for (const Order& order : family.orders) {
      SCOPED_TRACE("--order " + order.name);
      check(family, order);
      if (HasFatalFailure()) return;
    }
  });
}

void Conformance::each_tile(TileStream& stream, const Window& window, const TileCheck& check) {
  SCOPED_TRACE("from position " + window.position.get_str());
  stream.seek(window.position);
  for (std::size_t done = 0; done < window.objects.size();) {
    const std::size_t cut = below(3) == 0 ? 1 + below(200) : kTileLanes;
    const std::size_t most = std::min(cut, window.objects.size() - done);
    const Tile tile = stream.next(most);
    ASSERT_GT(tile.size, 0) << "the tiles end after " << done << " objects";
    ASSERT_LE(tile.size, most);
    check(tile, done);
    if (HasFatalFailure()) return;
    done += tile.size;
  }
  if (window.reaches_end) {
    ASSERT_EQ(stream.next(kTileLanes).size, 0) << "the tiles go on past the end";
  }
}

std::vector<Window> Conformance::windows(const Family& family, const Order& order) {
  const BigInt positions = family.positions(order);
  if (positions == 0) return {};
  const auto length = static_cast<std::size_t>(
      std::max(kShortestWindow, kSymbolsPerWindow / (family.length.most + 1)));
  const BigInt last_window = positions - at_most(positions, order.ranked() ? length : 1);
  // A uniform rank gives a typical object; one near an end gives a half extreme one.
  const BigInt near_an_end = big_below(sqrt(positions));

  std::vector<Window> chosen;
  for (const BigInt& position : {big_below(positions), last_window, BigInt(0), near_an_end,
                                 BigInt(positions - 1 - near_an_end), big_below(positions)}) {
    if (std::ranges::find(chosen, position, &Window::position) == chosen.end()) {
      chosen.push_back(walk(order, position, length));
    }
  }
  return chosen;
}

BigInt Conformance::big_below(const BigInt& limit) {
  BigInt value = 0;
  for (std::size_t limb = 0; limb <= mpz_size(limit.get_mpz_t()); ++limb) {
    value = (value << 64) + random_();
  }
  return value % limit;
}

INSTANTIATE_TEST_SUITE_P(Family, Conformance, testing::ValuesIn(names_of(built_in_families())),
                         test_name);

}  // namespace rankwise::detail
