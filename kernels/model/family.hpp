#pragma once

// Start here. A FamilyType is a name with parameters, such as `dyck N`. Given arguments, it makes
// a Family: one finite set of objects, with its orders, statistics and text forms. That is all the
// engine and the commands know.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/base/random.hpp"
#include "kernels/model/arguments.hpp"
#include "kernels/model/figure.hpp"
#include "kernels/model/form.hpp"
#include "kernels/model/order.hpp"
#include "kernels/model/statistic.hpp"
#include "kernels/tiles/coding.hpp"

namespace rankwise::detail {

struct TreeFolding;

// Why some numbers are not an object of the family; nothing if they are one.
using Objection = std::optional<std::string>;

// Overwrites the object with an exactly uniform one. Many threads may call it.
using Sampler = std::function<void(Random&, Object&)>;

// Making one must be cheap: tables are built by the function that first needs them.
struct Family {
  std::function<BigInt()> count;
  // Where `count` may have to search: the same if it need not, and else nothing.
  std::function<std::optional<BigInt>()> quick_count = {};
  // The definition. It sees only numbers that respect `length` and `numbers`.
  std::function<Objection(ObjectView)> objection;
  Bounds length;   // of an object
  Bounds numbers;  // in an object
  Coding coding;

  std::vector<Order> orders;  // the first is the default, and the tuned one
  std::vector<Form> forms;    // the first is the default
  std::vector<Statistic> statistics;
  std::vector<StatisticFunction> functions = {};
  // A direct method, for sizes at which unranking is slow. Leave it out if the family is empty.
  Sampler sample = {};
  std::function<Figure(ObjectView)> figure = {};
  // A job merges on the first that has all it needs.
  std::vector<MachineType> machines = {};
  // If its objects are trees, for users' folds over them.
  std::shared_ptr<const TreeFolding> trees = {};
  std::vector<ArrayStatistic> arrays = {};
  std::vector<Map> maps = {};

  // Filled in by FamilyType::at.
  std::string name = {};
  Arguments arguments = {};
  std::optional<std::size_t> built_in = {};
  // Of a subfamily: the condition that its objects meet.
  std::string within = {};

  // As typed: `set-partitions 8 --blocks 3`.
  std::string title() const;
  // An empty name means the default.
  const Order& order(std::string_view order_name = {}) const;
  const Form& form(std::string_view form_name = {}) const;

  Objection check(ObjectView candidate) const;
  // Refuses text that is not a member.
  Object read(std::string_view text, const Form& in) const;

  // What the engine divides: the ranks, or the shards of an order that has none.
  BigInt positions(const Order& in) const { return in.ranked() ? count() : in.shards(); }
  std::unique_ptr<TileStream> open(const Order& in) const;
};

struct FamilyType {
  std::string name;
  std::string definition;
  std::vector<Parameter> parameters;
  std::function<Family(const Arguments&)> make;

  // Arguments, as typed, that enrol the family in the manual, the tests and the benchmarks.
  struct Trials {
    std::string example;
    std::vector<std::string> small = {};  // from size 0 up; few enough for brute force
    std::vector<std::string> large = {};  // on both sides of each change of lane width
    std::string benchmark = {};           // at least a hundred million objects
  } trials;

  // Its index in built_in_families(). A user's family has none, though it may take the same name.
  std::optional<std::size_t> built_in = {};

  Family at(const Arguments& arguments) const;
  Family at(std::string_view typed_arguments) const;
};

// Refuses work whose time or tables would be out of reach at this size.
void require_size(std::int64_t size, std::int64_t limit, std::string_view work);

}  // namespace rankwise::detail
