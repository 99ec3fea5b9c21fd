#pragma once

// A series as one Result, whose positions are its members, and which keeps each member's tables as
// the text of a witness. Checkpoints, leases and `merge` then serve it unchanged.

#include <string>
#include <string_view>
#include <vector>

#include "drivers/cli/output/table_writer.hpp"

namespace rankwise::detail {

// Stands for the range in a saved job's parameters, so that a longer range is the same job.
inline constexpr std::string_view kAnyRange = "A..B";

// `job` is that of each member, and `arguments` are the family's.
Job series_job(const Request& request, const Job& job, const std::string& column,
               const std::vector<std::string>& arguments);
bool is_series(const Job& job);
TableSubject series_subject(const Job& whole, const Interval& window);

// Each table is a line `#LABEL KINDS`, and then its rows.
std::string packed(const std::vector<TextTable>& tables, std::string_view label);
Tally member_tally(const BigInt& position, std::string packed_tables);
struct MemberTables {
  std::string label;
  std::vector<TextTable> tables = {};
};
// The members in such text, whose tables have the headers of `blanks`.
std::vector<MemberTables> unpacked(std::string_view text, const std::vector<TextTable>& blanks);

void print_series(const Request& request, const Result& result);

}  // namespace rankwise::detail
