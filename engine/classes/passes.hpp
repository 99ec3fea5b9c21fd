#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "engine/classes/member_sink.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

// One process's passes over the objects of a Classification.
class ClassPasses {
 public:
  struct Listener {
    // Ten times a second: how many slices the pass at hand is worth so far. False stops it.
    std::function<bool(const BigInt& slices, std::uint64_t objects, std::string_view stuck)>
        progress;
    std::function<void(Tally)> settled;
  };

  ClassPasses(Query::Description description, const Observer& observer);

  const Query& query() const { return query_; }
  int threads() const { return allowance_.threads; }
  std::uint64_t count() const { return count_; }
  // Returns why it stopped, or nothing if it settled them all.
  std::optional<std::string> settle(IntervalSet slices, const Query::Settings& settings,
                                    Listener listener);

 private:
  // What the query's sinks and observer need. A thread that hangs may outlive the rest.
  struct Shared {
    std::shared_ptr<KeyStore> store = {};
    std::shared_ptr<FirstClasses> first = {};  // in the scans for members
    Listener listener = {};
    std::set<std::string> notes = {};
  };

  static Query query_for(Query::Description description, const Observer& observer,
                         const std::shared_ptr<Shared>& shared);
  std::optional<std::string> scan(const Query::Settings& settings);
  std::optional<std::string> conclude(const Query::Settings& settings);

  Allowance allowance_;
  std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
  Query query_;
  std::uint64_t count_ = 0;
};

}  // namespace rankwise::detail
