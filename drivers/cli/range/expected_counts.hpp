#pragma once

#include <map>
#include <string>

#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/request.hpp"

namespace rankwise::detail {

// The terms of `--expect` for the sizes of a range.
class ExpectedCounts {
 public:
  // Refuses a b-file that has none of the sizes.
  ExpectedCounts(const Request& request, std::string column, const Interval& sizes);

  // Fails unless the table's counts add up to the size's term, if there is one.
  void check(const BigInt& size, const TextTable& table) const;
  // After every size was checked: says which of them were compared.
  void conclude() const;

 private:
  std::string name_;
  std::string column_;
  BigInt offset_;
  std::map<BigInt, BigInt> terms_;  // by index
  IntervalSet compared_;
  IntervalSet missing_;
};

}  // namespace rankwise::detail
