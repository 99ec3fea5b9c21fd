#include "drivers/python/results.hpp"

#include <pybind11/stl.h>

#include "drivers/cli/pictures/pictures.hpp"
#include "drivers/cli/saved_series.hpp"
#include "drivers/python/subject.hpp"
#include "engine/aggregate/exact_sum.hpp"
#include "engine/file/result_file.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using namespace py::literals;

py::list table_rows(const Histogram& table, const std::vector<std::string>& columns,
                    const Job& job) {
  std::vector<ValueKind> kinds(columns.size());
  for (std::size_t i = 0; i < columns.size(); ++i) kinds[i] = job.kind_of(columns[i]);
  py::list rows;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    py::tuple row(columns.size() + 1 + job.sums.size());
    std::size_t at = 0;
    for (; at < columns.size(); ++at) row[at] = value_of(table.cell(bin, at), kinds[at]);
    row[at++] = int_of(table.count(bin));
    for (std::size_t i = 0; i < job.sums.size(); ++i) {
      const BigInt& sum = table.sums_of(bin)[i];
      const ValueKind kind = job.kind_of(job.sums[i]);
      // The text refuses a sum that is beyond a double.
      row[at++] = kind == ValueKind::real ? py::float_(py::str(sum_text(sum, kind))) : int_of(sum);
    }
    rows.append(row);
  }
  return rows;
}

py::list tables_of(const Result& result) {
  const Job& job = result.job;
  py::list tables;
  if (job.finds_classes()) {
    const std::vector<std::string> size = {"size"};
    tables.append(py::make_tuple(size, table_rows(result.tally.histograms.front(), size, {})));
  } else {
    for (const std::vector<std::string>& columns : job.tables()) {
      const Histogram& table = result.tally.histograms[tables.size()];
      tables.append(py::make_tuple(columns, table_rows(table, columns, job)));
    }
  }
  return tables;
}

py::list witnesses_of(const Result& result, const Family* family) {
  const Job& job = result.job;
  py::list rows;
  if (!job.search) return rows;
  const Search& search = *job.search;
  const std::vector<ValueKind> kinds = witness_kinds(job);
  // Among a user's objects, the form's name goes on to say that a rank comes first.
  const bool is_readable =
      family != nullptr && split(search.form, ' ').front() == family->form().name;
  result.tally.findings.each_row(job, [&](const Witness& witness) {
    if (!witness.failure.empty()) fail("{}", witness.failure);
    const auto [rank, text] = label_of(witness, job);
    py::object object = py::none();
    py::object value = py::none();
    if (is_readable) object = tuple_of(family->form().read(text));
    if (search.has_objective())
      value = value_of(std::array{search.key_of(witness.key)}, job.kind_of(search.objective));
    py::list cells;
    for (const ValueCell cell : cells_of(witness, kinds))
      cells.append(value_of(cell, kinds[cells.size()]));
    rows.append(py::make_tuple(rank.empty() ? py::none() : int_of(BigInt(rank)), object,
                               text_of(text), value, py::tuple(cells)));
  });
  return rows;
}

// A range of sizes, or a stream of graphs. Its rows are kept as text.
py::dict series_of(const Result& result) {
  const TableSubject subject = series_subject(result.job, result.whole);
  const std::vector<TextTable> blanks = blank_tables(subject.job);
  std::vector<py::list> rows(blanks.size());
  result.tally.findings.witnesses.each([&](const Witness& saved) {
    for (const MemberTables& member : unpacked(saved.object, blanks)) {
      for (std::size_t i = 0; i < member.tables.size(); ++i) {
        const TextTable& table = member.tables[i];
        for (const std::string& row : table.rows) {
          if (!row.empty())
            rows[i].append(py::make_tuple(member.label, table.kinds, table.cells(row)));
        }
      }
    }
  });
  py::list tables;
  for (const TextTable& blank : blanks)
    tables.append(py::make_tuple(split(blank.header, '\t'), rows[tables.size()]));
  return py::dict("command"_a = "series", "job"_a = text_of(subject.job.json()),
                  "title"_a = text_of(subject.job.title()), "complete"_a = result.complete(),
                  "done"_a = result.percent_done(), "label"_a = subject.column,
                  "tables"_a = tables);
}

}  // namespace

py::dict contents_of(Result result, const Family* family) {
  const Tally& tally = result.tally;
  py::dict contents("job"_a = text_of(result.job.json()), "title"_a = text_of(result.job.title()),
                    "complete"_a = result.complete(), "done"_a = result.percent_done(),
                    "matched"_a = int_of(tally.matched),
                    "attained"_a = int_of(tally.findings.count), "tables"_a = tables_of(result),
                    "witnesses"_a = witnesses_of(result, family));
  const Job& job = result.job;
  contents["command"] = job.command;
  contents["sums"] = job.sums;
  contents["columns"] = job.witness_columns();
  if (job.search) {
    contents["objective"] = job.search->objective;
    contents["groups"] = job.search->groups.size();
    contents["is_counted"] =
        !job.keeps_top() && !job.stops_at_first() && job.search->groups.empty();
    if (job.search->has_objective() && job.search->groups.empty() && !job.keeps_top() &&
        tally.findings.count > 0) {
      contents["best"] =
          value_of(std::array{tally.findings.extreme}, job.kind_of(job.search->objective));
    }
  }
  contents["charts"] =
      py::cpp_function([kept = std::make_shared<Result>(std::move(result))](std::size_t table) {
        Result one = *kept;
        if (table < one.job.by.size()) {
          one.job.by = {kept->job.by[table]};
          one.tally.histograms = {kept->tally.histograms[table]};
        }
        return text_of(draw_charts(one).document());
      });
  return contents;
}

py::dict load_result(const std::string& path) {
  Result result = read_result_file(path);
  if (is_series(result.job)) return series_of(result);
  const std::optional<Family> family = result.job.search ? family_of(result) : std::nullopt;
  return contents_of(std::move(result), family ? &*family : nullptr);
}

}  // namespace rankwise::detail
