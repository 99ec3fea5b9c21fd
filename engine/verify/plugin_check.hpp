#pragma once

// Holds all that makes a plugin quick against plain evaluation of the same code: shared prefixes,
// tables, lanes, bounds and simplified states.

#include <cstdint>
#include <map>
#include <string>

#include "engine/plugin/plugin.hpp"

namespace rankwise::detail {

class PluginCheck {
 public:
  struct Finding {
    std::uint64_t objects = 0;
    std::string fault = {};  // the first
  };

  explicit PluginCheck(Plugins plugins) : plugins_(std::move(plugins)) {}

  // From the first object on. False if the family is too large to finish so.
  bool check_start(const Family& family);
  void check_windows(const Family& family, std::uint64_t windows, std::uint64_t seed);

  // By the name of the statistic or family.
  const std::map<std::string, Finding>& findings() const { return findings_; }

 private:
  // Positions are those inside shards. Returns whether it reached the family's end.
  bool check_from(const Family& whole, const std::vector<BigInt>& positions, std::size_t tiles);

  Plugins plugins_;
  std::map<std::string, Finding> findings_;
};

}  // namespace rankwise::detail
