#pragma once

#include <optional>
#include <string>

#include "drivers/cli/request.hpp"

namespace rankwise::detail {

// A parameter that is written A..B, or a graph's name with such a size.
class SizeRange {
 public:
  // The request must outlive it. Refuses a bad range, and a second one.
  static std::optional<SizeRange> find(Request& request);

  // Puts this size into the request, in place of the range.
  void choose(const BigInt& size) const { put(size.get_str()); }
  void put(std::string_view text) const { (*parameter_ = before_).append(text).append(after_); }
  // The parameter's name, or `n` for the size of a graph.
  std::string name(const Request& request) const;

  const BigInt& first() const { return first_; }
  const BigInt& last() const { return last_; }

 private:
  explicit SizeRange(std::string& parameter);

  std::string* parameter_;
  std::string before_;
  std::string after_;
  BigInt first_;
  BigInt last_;
};

}  // namespace rankwise::detail
