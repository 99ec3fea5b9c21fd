#pragma once

// Prints an answer's tables in the style that the request asks for: as text, JSON or polynomials,
// and as a picture. The first table is printed as its rows come, and the others at the end.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/request.hpp"

namespace rankwise::detail {

struct TableSubject {
  Job job;
  std::string heading = {};  // of a picture
  std::string column = {};   // of a series: the name of its members' labels
  bool is_range = false;
};

class TableWriter {
 public:
  // Refuses a style that does not suit tables with these headers. Nothing is printed yet.
  TableWriter(const Request& request, TableSubject subject, std::vector<TextTable> blanks);

  // Whether it prints just the text of the tables.
  bool is_plain() const { return style_ == Style::text && plot_.empty(); }
  // More rows for each table. In a series they are those of one member.
  void add(std::vector<TextTable> tables, std::string_view label = {});
  // `summary` is a JSON object, or empty.
  void finish(bool is_complete, std::string_view summary = {});

 private:
  enum class Style : std::uint8_t { text, b_file, json, polynomial, nothing };
  struct Pending {
    TextTable table;  // with rows only for a picture
    std::string text = {};
    bool has_rows = false;
  };

  void require_counts(std::string_view option) const;
  void begin();
  std::string opening(const TextTable& table) const;
  void append_rows(const TextTable& table, Pending& pending) const;

  TableSubject subject_;
  Style style_ = Style::text;
  std::string plot_;
  std::vector<Pending> tables_;
  bool has_begun_ = false;
};

}  // namespace rankwise::detail
