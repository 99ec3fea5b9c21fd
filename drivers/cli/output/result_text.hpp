#pragma once

#include <string>

#include <string_view>
#include <vector>
#include "engine/result.hpp"

namespace rankwise::detail {

// Lines of tab-separated cells, without their newlines.
struct TextTable {
  static constexpr char kInteger = 'i';  // or `-`, for a rank that an order lacks
  static constexpr char kCount = 'c';    // of what has the values in the columns before it
  static constexpr char kReal = 'r';
  static constexpr char kArray = 'a';
  static constexpr char kText = 't';

  std::string header;
  std::string kinds;                   // one of those for each column
  std::vector<std::string> rows = {};  // an empty one parts two listed classes

  // The columns before the count; 0 if there is none.
  std::size_t key_columns() const {
    return kinds.find(kCount) == std::string::npos ? 0 : kinds.find(kCount);
  }
  // Any surplus tabs belong to the text.
  std::vector<std::string_view> cells(std::string_view row) const;
};
// Unlike print_result, it gives a plain count its header too.
std::vector<TextTable> text_tables(const Result& result);
// Those of a job that has found nothing yet. Before it is planned, all its values count as
// integers.
std::vector<TextTable> blank_tables(const Job& job);

// The tables or the witnesses, on standard output. Fails if a witness has no value for `--with`.
void print_result(const Result& result);
void note_inferences(const Result& result);
void print_result_json(const Result& result);

// What a result amounts to, for standard error: "visited 14 objects, of which 3 match".
std::string findings_text(const Result& result);
// "42.0% done; the ranks [3, 10) are missing"
std::string gaps_text(const Result& result);

}  // namespace rankwise::detail
