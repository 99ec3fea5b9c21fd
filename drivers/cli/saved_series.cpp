#include "drivers/cli/saved_series.hpp"

#include <utility>

#include "kernels/base/words.hpp"

namespace rankwise::detail {

Job series_job(const Request& request, const Job& job, const std::string& column,
               const std::vector<std::string>& arguments) {
  std::string parameters = join(arguments, " ");
  for (const auto& [flag, value] : request.family_flags)
    parameters += fmt::format(" --{}{}{}", flag, value.empty() ? "" : " ", value);
  std::string header;
  for (const TextTable& table : blank_tables(job)) header += table.header + '\n';
  Job whole{.command = "search",
            .family = request.family_type().name,
            .parameters = std::string(trim(parameters)),
            .order = column,
            .search = Search{.limit = Search::kMostWitnesses, .form = "rows"},
            .plugins = request.plugins().hashes(),
            .options = request.plugins().options(),
            .settings = {{"job", job.json()}, {"header", header}}};
  for (const char* const option : {"from", "to", "directed", "undirected"}) {
    if (request.has(option)) whole.settings[option] = request.text(option);
  }
  return whole;
}

bool is_series(const Job& job) {
  return job.settings.contains("each") || job.settings.contains("range");
}

TableSubject series_subject(const Job& whole, const Interval& window) {
  TableSubject subject{.job = Job::from_json(whole.settings.at("job")),
                       .column = whole.order,
                       .is_range = whole.settings.contains("range")};
  Job& job = subject.job;
  job.family = whole.family;
  job.parameters = whole.parameters;
  if (const std::size_t at = job.parameters.find(kAnyRange); at != std::string::npos) {
    job.parameters.replace(at, kAnyRange.size(),
                           window.from.get_str() + ".." + BigInt(window.to - 1).get_str());
  }
  subject.heading = job.title();
  if (job.sampling) subject.heading += ", samples";
  if (!job.where.empty()) subject.heading += ", where " + job.where;
  return subject;
}

std::string packed(const std::vector<TextTable>& tables, std::string_view label) {
  std::string text;
  for (const TextTable& table : tables) {
    text += fmt::format("#{} {}\n", label, table.kinds);
    for (const std::string& row : table.rows) (text += row) += '\n';
  }
  return text;
}

Tally member_tally(const BigInt& position, std::string packed_tables) {
  Tally tally{.coverage = IntervalSet({position, position + 1}),
              .visited = 1,
              .matched = 1,
              .evaluated = 1};
  tally.findings.count = 1;
  tally.findings.witnesses.push_back({.position = position, .object = std::move(packed_tables)});
  return tally;
}

std::vector<MemberTables> unpacked(std::string_view text, const std::vector<TextTable>& blanks) {
  std::vector<MemberTables> members;
  if (text.empty()) return members;
  text.remove_suffix(1);
  for (const std::string_view line : split(text, '\n')) {
    if (!line.starts_with('#')) {
      if (members.empty()) refuse("the saved rows are damaged: they do not start with a table");
      members.back().tables.back().rows.emplace_back(line);
      continue;
    }
    const std::size_t gap = line.find(' ');
    if (members.empty() || members.back().tables.size() == blanks.size())
      members.push_back({.label = std::string(line.substr(1, gap - 1))});
    std::vector<TextTable>& tables = members.back().tables;
    tables.push_back(
        {.header = blanks[tables.size()].header, .kinds = std::string(line.substr(gap + 1))});
  }
  return members;
}

void print_series(const Request& request, const Result& result) {
  const TableSubject subject = series_subject(result.job, result.whole);
  const std::vector<TextTable> blanks = blank_tables(subject.job);
  TableWriter writer(request, subject, blanks);
  const Witnesses& witnesses = result.tally.findings.witnesses;
  for (std::size_t i = 0; i < witnesses.size(); ++i) {
    for (MemberTables& member : unpacked(witnesses.object(i), blanks))
      writer.add(std::move(member.tables), member.label);
  }
  writer.finish(result.complete());
}

}  // namespace rankwise::detail
