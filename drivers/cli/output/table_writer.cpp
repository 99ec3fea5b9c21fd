#include "drivers/cli/output/table_writer.hpp"

#include <algorithm>
#include <utility>

#include <fmt/ranges.h>
#include "drivers/cli/output/polynomial_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/output/table_json.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

void put_label_first(TextTable& table, const std::string& column, std::string_view label) {
  table.header.insert(0, column + '\t');
  table.kinds.insert(0, 1, TextTable::kInteger);
  for (std::string& row : table.rows) {
    if (!row.empty()) row = fmt::format("{}\t{}", label, row);
  }
}

}  // namespace

TableWriter::TableWriter(const Request& request, TableSubject subject,
                         std::vector<TextTable> blanks)
    : subject_(std::move(subject)), plot_(request.text("plot")) {
  const Job& job = subject_.job;
  for (TextTable& blank : blanks) {
    blank.rows.clear();
    if (!subject_.column.empty()) put_label_first(blank, subject_.column, {});
    tables_.push_back({.table = std::move(blank)});
  }
  request.exclude("json", "as");
  for (const char* const option : {"json", "as", "plot"}) request.exclude(option, "estimate");
  const std::string style = request.has("json") ? "json" : request.text("as");
  if (style == "json") {
    style_ = Style::json;
  } else if (style == "polynomial") {
    style_ = Style::polynomial;
    require_counts("--as polynomial");
    if (!job.sums.empty()) refuse("a polynomial's coefficients are the counts, so drop --sum");
    if (job.tables().empty()) refuse("a polynomial needs --by, for its exponents");
  } else if (!style.empty()) {
    refuse("a table can be printed --as polynomial or --as json, and not as {}", quote(style));
  } else if (subject_.is_range && job.command == "count" && job.tables().empty()) {
    style_ = Style::b_file;
  }
  if (plot_.empty()) return;
  require_counts("--plot");
  for (const Pending& pending : tables_) require_drawable(pending.table, subject_.column);
  require_picture_place(plot_);
  if (plot_ != "-") return;
  if (!style.empty()) refuse("standard output cannot hold the picture too; give --plot a file");
  style_ = Style::nothing;
}

void TableWriter::require_counts(std::string_view option) const {
  if (tables_.front().table.kinds.find(TextTable::kCount) == std::string::npos)
    refuse("{} needs a table of counts, as from stats --by, and this lists objects", option);
}

void TableWriter::begin() {
  if (std::exchange(has_begun_, true)) return;
  if (style_ == Style::json) write_out(json_opening(subject_.job));
  for (Pending& pending : tables_) {
    pending.text = opening(pending.table);
    if (style_ == Style::polynomial)
      note(variables_text(pending.table, subject_.column.empty() ? 0 : 1));
  }
}

std::string TableWriter::opening(const TextTable& table) const {
  const bool is_first = &table == &tables_.front().table;
  const std::string gap = is_first ? "" : "\n";
  if (style_ == Style::json) return json_table_opening(table, is_first);
  if (style_ == Style::polynomial && !subject_.column.empty())
    return gap + subject_.column + "\tpolynomial\n";
  const bool is_one_number = subject_.job.command == "count" && table.kinds.size() == 1;
  return style_ == Style::text && !is_one_number ? gap + table.header + '\n' : "";
}

void TableWriter::append_rows(const TextTable& table, Pending& pending) const {
  std::string& text = pending.text;
  const bool lists_classes = subject_.job.finds_classes() && table.key_columns() == 0;
  if (style_ == Style::text && lists_classes && pending.has_rows && !table.rows.empty())
    text += '\n';
  for (const std::string& row : table.rows) {
    if (style_ == Style::text) {
      (text += row) += '\n';
    } else if (style_ == Style::b_file) {
      text += fmt::format("{}\n", fmt::join(split(row, '\t'), " "));
    } else if (style_ == Style::json && !row.empty()) {
      text += json_row(table, row, !pending.has_rows);
    }
    pending.has_rows = true;
  }
}

void TableWriter::add(std::vector<TextTable> tables, std::string_view label) {
  const bool has_label = !subject_.column.empty();
  // Only a job that has been planned knows its kinds.
  for (std::size_t i = 0; i < tables.size(); ++i) {
    if (has_label) put_label_first(tables[i], subject_.column, label);
    tables_.at(i).table.kinds = tables[i].kinds;
  }
  begin();
  for (std::size_t i = 0; i < tables.size(); ++i) {
    Pending& pending = tables_[i];
    if (style_ == Style::polynomial) {
      pending.text += fmt::format("{}{}{}\n", label, has_label ? "\t" : "",
                                  polynomial_text(tables[i], has_label ? 1 : 0));
    } else {
      append_rows(tables[i], pending);
    }
    if (!plot_.empty()) std::ranges::move(tables[i].rows, std::back_inserter(pending.table.rows));
  }
  write_out(std::exchange(tables_.front().text, {}));
}

void TableWriter::finish(bool is_complete, std::string_view summary) {
  if (!is_complete && !has_begun_ && style_ != Style::json) return;
  begin();
  std::vector<TextTable> whole;
  for (Pending& pending : tables_) {
    write_out(pending.text);
    if (style_ == Style::json) write_out(kJsonTableClosing);
    whole.push_back(std::move(pending.table));
  }
  if (style_ == Style::json) write_out(json_closing(is_complete, summary));
  if (plot_.empty()) return;
  flush_out();
  write_picture(draw_charts(whole, (is_complete ? "" : "UNFINISHED: ") + subject_.heading), plot_);
}

}  // namespace rankwise::detail
