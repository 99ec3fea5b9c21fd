#pragma once

// A family as Python holds it. Python spells its wishes as the command line's options, so that both
// make the same jobs, with the same messages and result files.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "drivers/cli/request.hpp"
#include "drivers/python/errand.hpp"

namespace rankwise::detail {

// Many threads may use one.
class Subject {
 public:
  using Options = std::map<std::string, std::vector<std::string>, std::less<>>;

  // Loads the plugins and reads the inputs, once.
  Subject(std::vector<std::string> words, Arguments::Flags flags, Options options);

  // Narrowed by `within`. That and the count may take long, but only the first time.
  const Family& family(Errand& errand) const;
  BigInt count(Errand& errand) const;
  const Family& whole() const { return whole_; }
  // With the plugins' statistics.
  const Family& described() const { return described_; }
  const Order& order_of(const Family& family) const { return request_.order(family); }

  // Handing work to another thread may take milliseconds on a busy machine, so what is certain to
  // be quick stays on Python's. A light family is quick to count, to seek and to sample.
  bool is_light() const;
  // `list` stands for listing() and each batch of it.
  bool is_small(std::string_view command, const Options& options) const;

  // `count`, `stats`, `search` or `classes`, to its end.
  Result run(const std::string& command, const Options& options, Errand& errand) const;
  // For an ObjectReader. With the option `sample`, it lists samples.
  Query listing(const Options& options, Errand& errand) const;

 private:
  Request with(const Options& options, const Context& context) const;

  Request request_;
  Family whole_;
  Family described_;

  mutable std::mutex mutex_;  // for all below
  mutable std::optional<Family> narrowed_;
  mutable std::optional<BigInt> count_;
};

// The built-in family of a saved job, unless a plugin's may have taken its name.
std::optional<Family> family_of(const Result& result);

}  // namespace rankwise::detail
