#include "drivers/cli/output/result_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <functional>
#include <utility>
#include "drivers/cli/output/inferences.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/value_text.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// A header comes with its columns' kinds, and a row with none.
using LineVisitor = std::function<void(const std::string& line, std::string_view kinds)>;

std::string kinds_of(const std::vector<std::string>& expressions, const Job& job) {
  std::string kinds;
  for (const std::string& expression : expressions) {
    const ValueKind kind = job.kind_of(expression);
    kinds += kind == ValueKind::real    ? TextTable::kReal
             : kind == ValueKind::array ? TextTable::kArray
                                        : TextTable::kInteger;
  }
  return kinds;
}

std::string rank_and_object_kinds() { return {TextTable::kInteger, TextTable::kText}; }

std::string_view positions_name(const Job& job) {
  if (job.finds_classes()) return "slices";
  if (job.settings.contains("range")) return "sizes";
  if (job.settings.contains("each")) return "graphs, from 0,";
  if (job.settings.contains("objects")) return "lines";
  return job.ranked ? "ranks" : "shards";
}

std::string rank_and_object(const Witness& witness, const Job& job) {
  const auto [rank, object] = label_of(witness, job);
  return fmt::format("{}\t{}", rank.empty() ? "-" : rank, object);
}

void each_table_line(const Result& result, const LineVisitor& visit) {
  const Job& job = result.job;
  const std::vector<std::vector<std::string>> tables = job.tables();
  if (tables.empty()) {
    visit("count", {&TextTable::kCount, 1});
    visit(result.tally.matched.get_str(), {});
  }
  for (std::size_t i = 0; i < tables.size(); ++i) {
    std::string line;
    for (const std::string& column : tables[i]) line += column + '\t';
    line += "count";
    for (const std::string& sum : job.sums) line += "\tsum " + sum;
    visit(line, kinds_of(tables[i], job) + TextTable::kCount + kinds_of(job.sums, job));
    const Histogram zeros{.counts = {0}, .sums = std::vector<BigInt>(job.sums.size())};
    const Histogram& table =
        tables[i].empty() && result.tally.matched == 0 ? zeros : result.tally.histograms[i];
    for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
      line.clear();
      for (std::size_t column = 0; column < table.columns; ++column)
        (line += cell_text(table.cell(bin, column))) += '\t';
      line += table.count(bin).get_str();
      for (std::size_t sum = 0; sum < job.sums.size(); ++sum)
        line += '\t' + sum_text(table.sums_of(bin)[sum], job.kind_of(job.sums[sum]));
      visit(line, {});
    }
  }
}

void each_witness_line(const Result& result, const Search& search, const LineVisitor& visit) {
  const Job& job = result.job;
  const Findings& findings = result.tally.findings;
  findings.each_row(job, [&](const Witness& witness) {
    if (!witness.failure.empty()) fail("{}", witness.failure);
  });
  std::string line;
  for (const std::string& group : search.groups) line += group + '\t';
  line += "rank\tobject";
  if (search.has_objective()) line += '\t' + search.objective;
  for (const std::string& column : search.with) line += '\t' + column;
  visit(line, kinds_of(search.groups, job) + rank_and_object_kinds() +
                  (search.has_objective() ? kinds_of({search.objective}, job) : "") +
                  kinds_of(search.with, job));
  const std::vector<ValueKind> kinds = witness_kinds(job);
  const ValueKind objective = job.kind_of(search.objective);
  findings.each_row(job, [&](const Witness& witness) {
    const std::vector<ValueCell> cells = cells_of(witness, kinds);
    line.clear();
    for (std::size_t i = 0; i < search.groups.size(); ++i) (line += cell_text(cells[i])) += '\t';
    line += rank_and_object(witness, job);
    if (search.has_objective())
      (line += '\t') += number_text(search.key_of(witness.key), objective);
    for (std::size_t i = search.groups.size(); i < cells.size(); ++i)
      (line += '\t') += cell_text(cells[i], kinds[i]);
    visit(line, {});
  });
}

void each_class_line(const Result& result, const Search& search, const LineVisitor& visit) {
  if (search.limit == 0) {
    const Histogram& table = result.tally.histograms.front();
    visit("size\tclasses", std::string{TextTable::kInteger, TextTable::kCount});
    for (std::size_t bin = 0; bin < table.counts.size(); ++bin)
      visit(fmt::format("{}\t{}", table.values[bin], table.count(bin).get_str()), {});
    return;
  }
  visit(fmt::format("rank\tobject\t{}", fmt::join(search.groups, "\t")),
        rank_and_object_kinds() + kinds_of(search.groups, result.job));
  const std::vector<ValueKind> kinds = witness_kinds(result.job);
  const Witness* previous = nullptr;
  result.tally.findings.each_row(result.job, [&](const Witness& member) {
    if (const Witness* before = std::exchange(previous, &member);
        before != nullptr && before->with != member.with)
      visit("", {});
    std::string line = rank_and_object(member, result.job);
    for (const ValueCell cell : cells_of(member, kinds)) (line += '\t') += cell_text(cell);
    visit(line, {});
  });
}

void each_result_line(const Result& result, const LineVisitor& visit) {
  if (result.job.search && result.job.finds_classes()) {
    each_class_line(result, *result.job.search, visit);
  } else if (result.job.search) {
    each_witness_line(result, *result.job.search, visit);
  } else {
    each_table_line(result, visit);
  }
}

}  // namespace

std::vector<std::string_view> TextTable::cells(std::string_view row) const {
  std::vector<std::string_view> all = split(row, '\t');
  if (const std::size_t text = kinds.find(kText);
      text != std::string::npos && all.size() > kinds.size()) {
    const auto first = all.begin() + static_cast<std::ptrdiff_t>(text);
    const auto last = first + std::ssize(all) - std::ssize(kinds);
    *first = {first->begin(), last->end()};
    all.erase(first + 1, last + 1);
  }
  if (all.size() != kinds.size()) fail("the row {} does not fit its table", quote(row));
  return all;
}

std::vector<TextTable> text_tables(const Result& result) {
  std::vector<TextTable> tables;
  each_result_line(result, [&](const std::string& line, std::string_view kinds) {
    if (kinds.empty()) {
      tables.back().rows.push_back(line);
    } else {
      tables.push_back({.header = line, .kinds = std::string(kinds)});
    }
  });
  return tables;
}

std::vector<TextTable> blank_tables(const Job& job) {
  return text_tables(
      {.job = job, .total = 0, .window = {}, .whole = {}, .tally = Tally::empty(job)});
}

void print_result(const Result& result) {
  const bool is_bare = result.job.command == "count" && result.tally.histograms.empty();
  each_result_line(
      result, [is_bare, is_first = true](const std::string& line, std::string_view kinds) mutable {
        const bool is_header = !kinds.empty();
        if (is_header && is_bare) return;
        if (is_header && !std::exchange(is_first, false)) write_out("\n");
        write_out(line);
        write_out("\n");
      });
}

void note_inferences(const Result& result) {
  for (const Inference& inference : inferences(result)) note(inference.text());
}

std::string findings_text(const Result& result) {
  const Job& job = result.job;
  const Tally& tally = result.tally;
  if (job.command == "count")
    return fmt::format("{}: counted {}", job.title(), tally.matched.get_str());
  if (job.finds_classes()) {
    BigInt classes = 0;
    for (const std::uint64_t count : tally.histograms.front().counts) classes += count;
    return fmt::format("{}: {} object{} in {} class{}{}", job.title(), tally.matched.get_str(),
                       tally.matched == 1 ? "" : "s", classes.get_str(), classes == 1 ? "" : "es",
                       result.window.size() == result.total ? "" : ", in this part of the keys");
  }
  // Plain digits, since scripts pick these counts out of logs.
  std::string text =
      fmt::format("{}: visited {} {}{}", job.title(), tally.visited.get_str(),
                  job.sampling ? "sample" : unit_of(job), tally.visited == 1 ? "" : "s");
  if (tally.skipped_uncounted) text += " and skipped others";
  if (job.sampling) text += fmt::format(" of seed {}", job.sampling->seed);
  if (result.window.size() != result.total) {
    text += fmt::format(" in the {} {}", positions_name(job), result.window.text());
  }
  if (job.keeps_top())
    return text + fmt::format(", kept the best {}", tally.findings.count.get_str());
  if (job.has_filter()) {
    text += fmt::format(", {} match{}", tally.matched.get_str(), tally.matched == 1 ? "es" : "");
  }
  if (job.search && !job.search->groups.empty()) {
    const std::size_t groups = tally.findings.contest.contenders.size();
    return groups == 0 ? text : text + ", in " + counted(groups, "group");
  }
  if (job.search && job.search->has_objective() && tally.findings.count > 0) {
    text += fmt::format(", {} attain{} {} = {}", tally.findings.count.get_str(),
                        tally.findings.count == 1 ? "s" : "", job.search->objective,
                        number_text(tally.findings.extreme, job.kind_of(job.search->objective)));
  }
  return text;
}

std::string gaps_text(const Result& result) {
  return fmt::format("{} done; the {} {} are missing", result.percent_done(),
                     positions_name(result.job), result.missing().text(result.shard_bits));
}

}  // namespace rankwise::detail
