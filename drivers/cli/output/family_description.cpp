#include "drivers/cli/output/family_description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "kernels/base/error.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {
namespace {

// An object from the middle, since the first and last have dull statistics.
Object example_object(const Family& family) {
  const Order& order = family.order();
  if (order.ranked()) return order.unrank(family.count() * 3 / 5);
  for (BigInt shard = 0; shard < order.shards(); ++shard) {
    const auto cursor = order.steps.cursor(shard);
    if (const auto object = cursor->next()) return {object->begin(), object->end()};
  }
  fail("the example of {} has no objects", family.name);
}

}  // namespace

std::string synopsis(const FamilyType& type) {
  std::string text = type.name;
  for (const Parameter& parameter : type.parameters) {
    text += fmt::format(" {1}{0}{2}", parameter.synopsis(), parameter.flag.empty() ? "" : "[",
                        parameter.flag.empty() ? "" : "]");
  }
  return text;
}

Json describe(const FamilyType& type) {
  const Family family = type.at(type.trials.example);
  const Object object = example_object(family);
  Json tree = {{"name", type.name},
               {"synopsis", synopsis(type)},
               {"definition", type.definition},
               {"example", {{"family", family.title()}, {"object", family.form().text(object)}}},
               {"parameters", Json::array()}};
  for (const Parameter& parameter : type.parameters) {
    tree["parameters"].push_back({{"name", parameter.name},
                                  {"synopsis", parameter.synopsis()},
                                  {"definition", parameter.definition}});
    if (parameter.kind == Parameter::Kind::input) continue;
    tree["parameters"].back().update(
        {{"least", parameter.bounds.least}, {"most", parameter.bounds.most}});
  }
  for (const Order& order : family.orders) {
    tree["orders"].push_back({{"name", order.name},
                              {"definition", order.definition},
                              {"ranked", order.ranked()},
                              {"loopless", order.loopless}});
  }
  for (const Form& form : family.forms) {
    tree["forms"].push_back(
        {{"name", form.name}, {"definition", form.definition}, {"example", form.text(object)}});
  }
  Json& statistics = tree["statistics"] = Json::array();
  for (const Statistic& statistic : family.statistics) {
    const std::int64_t value = statistic.of_object(object);
    statistics.push_back({{"name", statistic.name},
                          {"definition", statistic.definition},
                          {"example", statistic.is_real ? Json(real_of(value)) : Json(value)}});
  }
  Json& arrays = tree["arrays"] = Json::array();
  for (const ArrayStatistic& array : family.arrays) {
    Integers numbers;
    array.of_object(object, numbers);
    arrays.push_back({{"name", array.name},
                      {"definition", array.definition},
                      {"example", fmt::to_string(fmt::join(numbers, " "))}});
  }
  Json& maps = tree["maps"] = Json::array();
  for (const Map& map : family.maps) {
    Object image;
    map.apply(object, image);
    maps.push_back({{"name", map.name},
                    {"definition", map.definition},
                    {"example", family.form().text(image)}});
  }
  Json& functions = tree["functions"] = Json::array();
  for (const StatisticFunction& function : family.functions) {
    functions.push_back({{"name", fmt::format("{}({})", function.name, function.example_argument)},
                         {"definition", function.definition},
                         {"example", function.make(function.example_argument).of_object(object)}});
  }
  return tree;
}

std::string definition_of(const Json& item) {
  std::string text = text_of(item["definition"]);
  if (item.contains("most"))
    text += fmt::format(", {} to {}", text_of(item["least"]), text_of(item["most"]));
  return item.value("loopless", false) ? text + " Loopless." : text;
}

std::string text_of(const Json& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

}  // namespace rankwise::detail
