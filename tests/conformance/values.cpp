// Arrays, maps, forms' numbers and the statistics that are no small integers keep their promises.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <sstream>

#include "kernels/base/real.hpp"
#include "kernels/base/words.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

Integers numbers_in_text(std::string text) {
  std::ranges::replace_if(text, [](char c) { return c == '[' || c == ']' || c == ','; }, ' ');
  std::istringstream stream(text);
  return {std::istream_iterator<std::int64_t>(stream), {}};
}

TEST_P(Conformance, FormsNumbersAreThoseThatTheyPrint) {
  each_family(Trials::small, [](const Family& family) {
    Integers numbers{7};
    for (const Object& object : listing(family, family.order())) {
      for (const Form& form : family.forms) {
        if (!form.numbers) continue;
        form.numbers(object, numbers);
        const std::string text = form.text(object);
        if (text == fmt::to_string(fmt::join(numbers, ""))) continue;
        ASSERT_EQ(numbers, numbers_in_text(text)) << form.name;
      }
    }
  });
}

TEST_P(Conformance, ArraysKeepTheirBounds) {
  each_family(Trials::small, [](const Family& family) {
    Integers numbers{7};
    for (const ArrayStatistic& array : family.arrays) {
      for (const Object& object : listing(family, family.order())) {
        array.of_object(object, numbers);
        ASSERT_TRUE(array.length.contains(std::ssize(numbers))) << array.name;
        for (const std::int64_t number : numbers)
          ASSERT_TRUE(array.numbers.contains(number)) << array.name;
      }
    }
  });
}

// Every built-in map is an involution.
TEST_P(Conformance, ClosedMapsStayInTheFamily) {
  each_family(Trials::small, [](const Family& family) {
    Object image{7};
    Object back;
    for (const Map& map : family.maps) {
      for (const Object& object : listing(family, family.order())) {
        map.apply(object, image);
        if (map.is_closed) {
          ASSERT_EQ(family.check(image), std::nullopt) << map.name;
        }
        map.apply(image, back);
        ASSERT_EQ(back, object) << map.name;
      }
    }
  });
}

TEST_P(Conformance, DegreesAndTheirIndicesFollowFromThePrintedParents) {
  each_family(Trials::all, [this](const Family& family) {
    if (std::ranges::count(family.forms, "parents", &Form::name) == 0) return;
    for (const Window& window : windows(family, family.order())) {
      for (std::size_t i = 0; i < window.objects.size(); i += 1 + i / 8) {
        const Object& tree = window.objects[i];
        const Integers parents = numbers_in_text(family.form("parents").text(tree));
        Integers expected;
        for (std::size_t node = 0; node < parents.size(); ++node)
          expected.push_back(std::ranges::count(parents, node + 1) + (parents[node] != 0 ? 1 : 0));
        Integers degrees;
        find_named(family.arrays, "degree", "array").of_object(tree, degrees);
        ASSERT_EQ(degrees, expected);

        long double randic = 0;
        long double abc = 0;
        for (std::size_t node = 0; node < parents.size(); ++node) {
          if (parents[node] == 0) continue;
          const auto a = static_cast<long double>(expected[node]);
          const auto b = static_cast<long double>(expected[parents[node] - 1]);
          randic += 1 / std::sqrt(a * b);
          abc += std::sqrt((a + b - 2) / (a * b));
        }
        for (const auto& [name, sum] : {std::pair("randic", randic), std::pair("abc", abc)}) {
          const double value =
              real_of(find_named(family.statistics, name, "statistic").of_object(tree));
          ASSERT_NEAR(value, static_cast<double>(sum), 1e-14 * value) << name;
        }
      }
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
