#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/expression/kind.hpp"

namespace rankwise::detail {

// Which objects a search keeps, and what it says about each.
struct Search {
  enum class Goal : std::uint8_t { any, first, least, greatest };
  static constexpr std::uint64_t kMostOnTop = 1'000'000;
  static constexpr std::uint64_t kMostWitnesses = 10'000'000;

  Goal goal = Goal::any;
  std::string objective = {};  // for least and greatest
  std::uint64_t limit = 0;
  std::string form = {};
  std::vector<std::string> with = {};
  bool top = false;                      // the `limit` best, and not those that tie with the best
  std::vector<std::string> groups = {};  // each has its own best

  bool has_objective() const { return goal == Goal::least || goal == Goal::greatest; }
  bool prefers(std::int64_t a, std::int64_t b) const { return goal == Goal::least ? a < b : a > b; }
  // Witness::key from a value, and the other way too.
  std::int64_t key_of(std::int64_t value) const { return goal == Goal::least ? value : ~value; }
  bool operator==(const Search&) const = default;
};

// What `list` and `sample` print of each match.
struct Listing {
  std::string form = {};
  std::vector<std::string> with = {};
  bool ranks = false;
  std::uint64_t limit = UINT64_MAX;

  bool operator==(const Listing&) const = default;
};

// Visits samples 0, 1, 2, ... in place of the family's ranks.
struct Sampling {
  std::uint64_t count = 0;
  std::uint64_t seed = 0;
  // Which object a seed gives may change between versions, so their samples must not mix.
  std::string program_version;

  bool operator==(const Sampling&) const = default;
};

// All that decides an answer, except the window of ranks.
struct Job {
  std::string command;
  std::string family = {};
  std::string parameters = {};
  std::string order = {};
  bool ranked = true;  // else positions are shards

  std::string within = {};
  std::string where = {};
  std::vector<std::string> by = {};  // a list of expressions for each table
  std::optional<Search> search = {};
  std::optional<Listing> listing = {};  // such a job is never saved
  std::optional<Sampling> sampling = {};
  std::vector<std::string> plugins = {};             // hashes, sorted
  std::map<std::string, std::int64_t> options = {};  // of the plugins
  std::map<std::string, std::string> inputs = {};    // hashes, by parameter
  std::map<std::string, std::string> settings = {};  // of a command that adds up sums

  std::vector<std::string> sums = {};  // for each row of each table
  std::string up_to = {};              // maps, between commas
  // The plan sets these two: the first only in a job that has reals, and the second for the
  // expressions that it prints and that are not integers.
  std::optional<double> tolerance = {};
  std::map<std::string, ValueKind> kinds = {};

  ValueKind kind_of(const std::string& expression) const {
    const auto found = kinds.find(expression);
    return found == kinds.end() ? ValueKind::integer : found->second;
  }
  // The columns of each. Sums without `by` make one table with none.
  std::vector<std::vector<std::string>> tables() const;
  // The expressions that a witness has values for: its group, and then `with`.
  std::vector<std::string> witness_columns() const;
  // See Contest.
  bool is_contest() const {
    return search && (!search->groups.empty() ||
                      (search->has_objective() && kind_of(search->objective) == ValueKind::real));
  }
  // Its search has the keys as groups, and its contest holds the listed classes.
  bool finds_classes() const { return command == "classes"; }
  bool has_filter() const { return !where.empty() || !up_to.empty(); }

  bool stops_at_first() const { return search && search->goal == Search::Goal::first; }
  bool keeps_top() const { return search && search->top; }
  std::string title() const;

  // Canonical: equal jobs have equal text.
  std::string json() const;
  static Job from_json(std::string_view text);
  // What differs, in words: `where is "area > 3", not "area > 4"`.
  std::string difference(const Job& other) const;

  bool operator==(const Job&) const = default;
};

}  // namespace rankwise::detail
