#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/cluster/cluster.hpp"
#include "engine/merge/allowance.hpp"
#include "engine/plugin/plugin.hpp"
#include "engine/slice.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

struct GraphOptions;
struct GraphReading;

struct Context {
  const std::vector<std::string>& arguments;  // as typed, after the program's name at [0]
  const std::vector<FamilyType>& catalog;
  Cluster& cluster;
  double started_at;
};

// A parsed command line. Each reader refuses a bad value.
struct Request {
  const Context& context;
  std::vector<std::string> words = {};  // that are neither an option nor its value
  std::map<std::string, std::vector<std::string>, std::less<>> options = {};
  Arguments::Flags family_flags = {};
  mutable std::map<std::string, Input> inputs = {};  // read once, since a file may be a pipe
  mutable std::string weights_fault = {};            // of the graph among them
  mutable std::optional<Plugins> loaded_plugins = {};
  mutable std::vector<FamilyType> plugin_families = {};

  bool has(std::string_view option) const { return options.contains(option); }
  // Empty if it is absent.
  std::string text(std::string_view option) const;
  std::vector<std::string> texts(std::string_view option) const;
  std::uint64_t number(std::string_view option, std::uint64_t otherwise, std::uint64_t least = 0,
                       std::uint64_t most = UINT64_MAX) const;
  // The comma-separated expressions of every use of the option.
  std::vector<std::string> expressions(std::string_view option) const;
  // Refuses the pair.
  void exclude(std::string_view option, std::string_view other) const;

  const Plugins& plugins() const;
  // A plugin's takes the place of a built-in one.
  const FamilyType& family_type() const;
  const Input& input(const Parameter& parameter, const std::string& typed) const;
  GraphOptions graph_options() const;
  // For a command that takes a graph without a family. One that uses the weights must refuse with
  // their fault, if there is one. The summary has been noted.
  GraphReading graph(const std::string& typed) const;
  // The words after the family's parameters go to `rest`; without it they are refused.
  Family whole_family(std::vector<std::string>* rest = nullptr) const;
  // The same, narrowed by --within.
  Family family(std::vector<std::string>* rest = nullptr) const;
  const Order& order(const Family& family) const { return family.order(text("order")); }
  const Order& ranked_order(const Family& family) const {
    require_ranks(family, order(family));
    return order(family);
  }
  Slice slice() const;
  int threads() const;
  Allowance allowance() const;
};

// If the fault is not empty, a job that reads `weight` is refused with it.
Family with_weights_fault(Family family, const std::string& fault);

// Seconds, `90m`, `2h`, `1d`, or Slurm's `D-HH:MM:SS` and its shorter forms.
double parse_duration(std::string_view text, std::string_view what);

}  // namespace rankwise::detail
