#include "engine/file/aggregate_format.hpp"

#include <algorithm>
#include <span>

#include "engine/value_text.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {
namespace {

using hdf5::Group;

std::string table_name(const Job& job, std::size_t table) {
  if (job.by.empty()) return job.finds_classes() ? "size" : "all";
  std::string name;
  for (const char letter : job.by[table])
    name += letter == '%' ? "%25" : letter == '/' ? "%2F" : std::string{letter};
  return name;
}

void write_numbers(const Group& group, const char* name, const std::vector<BigInt>& numbers,
                   const hdf5::Shape& shape) {
  std::vector<std::string> texts;
  texts.reserve(numbers.size());
  for (const BigInt& number : numbers) texts.push_back(number.get_str());
  group.write(name, texts, shape);
}

std::vector<BigInt> read_numbers(const Group& group, const char* name) {
  std::vector<BigInt> numbers;
  for (const std::string& text : group.read<std::string>(name))
    require_sound(numbers.emplace_back().set_str(text, 10) == 0,
                  "a sum or a count is not a number");
  return numbers;
}

void write_table(const Group& group, const Histogram& table, const Job& job) {
  const std::size_t bins = table.counts.size();
  group.write("values", table.values, {bins, table.columns});
  if (table.carries.empty()) {
    group.write("counts", table.counts, {bins});
  } else {
    std::vector<BigInt> counts;
    for (std::size_t bin = 0; bin < bins; ++bin) counts.push_back(table.count(bin));
    write_numbers(group, "counts", counts, {bins});
  }
  if (!job.sums.empty()) write_numbers(group, "sums", table.sums, {bins, job.sums.size()});
  std::vector<std::string> arrays;
  for (const Integers& array : table.arrays) arrays.push_back(cell_text(array));
  if (!arrays.empty()) group.write("arrays", arrays, {arrays.size()});
}

Histogram read_table(const Group& group, const std::vector<std::string>& columns, const Job& job) {
  Histogram table{.columns = columns.size(), .values = group.read<std::int64_t>("values")};
  if (group.is_text("counts")) {
    for (const BigInt& count : read_numbers(group, "counts")) table.push_count(count);
  } else {
    table.counts = group.read<std::uint64_t>("counts");
  }
  const std::size_t bins = table.counts.size();
  if (!job.sums.empty()) table.sums = read_numbers(group, "sums");
  require_sound(
      table.values.size() == bins * table.columns && table.sums.size() == bins * job.sums.size(),
      "a table's columns differ in length");
  if (group.has("arrays")) {
    for (const std::string& text : group.read<std::string>("arrays"))
      table.arrays.push_back(read_cell(text));
  }
  for (std::size_t column = 0; bins > 0 && column < columns.size(); ++column) {
    if (job.kind_of(columns[column]) != ValueKind::array) continue;
    table.array_columns.push_back(column);
    for (std::size_t at = column; at < table.values.size(); at += table.columns)
      require_sound(static_cast<std::size_t>(table.values[at]) < table.arrays.size(),
                    "a table lacks one of its arrays");
  }
  return table;
}

bool are_integers(const std::vector<ValueKind>& kinds) {
  return std::ranges::count(kinds, ValueKind::integer) == std::ssize(kinds);
}

bool has_real_objective(const Job& job) {
  return job.search && job.kind_of(job.search->objective) == ValueKind::real;
}

void write_with(const Group& group, const Witnesses& witnesses, const Job& job) {
  const std::vector<ValueKind> kinds = witness_kinds(job);
  const hdf5::Shape shape = {witnesses.size(), kinds.size()};
  if (are_integers(kinds)) {
    Integers with;
    if (!kinds.empty())
      witnesses.each([&](const Witness& witness) {
        with.insert(with.end(), witness.with.begin(), witness.with.end());
      });
    group.write("with", with, shape);
    return;
  }
  std::vector<std::string> texts;
  witnesses.each([&](const Witness& witness) {
    const std::vector<ValueCell> cells = cells_of(witness, kinds);
    for (std::size_t i = 0; i < cells.size(); ++i) texts.push_back(cell_text(cells[i], kinds[i]));
  });
  group.write("with", texts, shape);
}

void write_witnesses(const Group& group, const Witnesses& witnesses, const Result& result) {
  const Job& job = result.job;
  const std::size_t rows = witnesses.size();
  const bool may_pad = pads_witnesses(result);
  std::string digits;
  group.write_texts("ranks", rows, may_pad, [&](std::size_t row) -> std::string_view {
    return digits = witnesses.decimal_position(row);
  });
  group.write_texts("objects", rows, may_pad,
                    [&](std::size_t row) { return witnesses.object(row); });
  group.write_texts("failures", rows, may_pad,
                    [&](std::size_t row) { return witnesses.failure(row); });
  Integers values(rows, result.tally.findings.extreme);
  if (const auto& search = job.search; search && (search->top || job.is_contest())) {
    for (std::size_t row = 0; row < rows; ++row) values[row] = search->key_of(witnesses.key(row));
  }
  if (has_real_objective(job)) {
    std::vector<double> reals(rows);
    std::ranges::transform(values, reals.begin(), real_of);
    group.write("values", reals, {rows});
  } else {
    group.write("values", values, {rows});
  }
  write_with(group, witnesses, job);
}

Integers read_objectives(const Group& group, const Job& job) {
  if (!has_real_objective(job)) return group.read<std::int64_t>("values");
  Integers keys;
  for (const double value : group.read<double>("values")) keys.push_back(real_key(value));
  return keys;
}

void read_witnesses(const Group& group, const Job& job,
                    const std::function<void(const Witness&)>& keep) {
  const std::vector<ValueKind> kinds = witness_kinds(job);
  const Integers values = read_objectives(group, job);
  const auto ranks = group.read_texts("ranks");
  const auto objects = group.read_texts("objects");
  const auto failures = group.read_texts("failures");
  const bool is_text = !are_integers(kinds);
  const Integers with = is_text ? Integers{} : group.read<std::int64_t>("with");
  const auto texts = is_text ? group.read<std::string>("with") : std::vector<std::string>{};
  require_sound(objects.size() == ranks.size() && values.size() == ranks.size() &&
                    failures.size() == ranks.size() &&
                    with.size() + texts.size() == ranks.size() * kinds.size(),
                "its witnesses' columns differ in length");
  const bool has_keys = job.keeps_top() || job.is_contest();
  Witness witness;
  for (std::size_t row = 0, at = 0; row < ranks.size(); ++row) {
    witness.position = parse_natural(ranks[row], "a rank");
    witness.object = objects[row];
    witness.failure = failures[row];
    if (job.search && has_keys) witness.key = job.search->key_of(values[row]);
    witness.with.clear();
    for (const ValueKind kind : kinds) {
      if (!is_text) {
        witness.with.push_back(with[at++]);
        continue;
      }
      const Integers cell = read_cell(texts[at++], kind);
      if (kind == ValueKind::array) witness.with.push_back(std::ssize(cell));
      witness.with.insert(witness.with.end(), cell.begin(), cell.end());
    }
    keep(witness);
  }
}

void write_contest(const Group& group, const Result& result) {
  const Contest& contest = result.tally.findings.contest;
  Witnesses all;
  for (const auto& [values, contenders] : contest.contenders) {
    for (const Witness& contender : contenders) all.push_back(contender);
  }
  write_witnesses(group, all, result);
  std::vector<BigInt> attained;
  for (const auto& [key, count] : contest.attained)
    attained.insert(attained.end(), {BigInt(key), count});
  write_numbers(group, "attained", attained, {contest.attained.size(), 2});
}

Contest read_contest(const Group& group, const Job& job) {
  Contest contest;
  std::vector<ValueKind> kinds = witness_kinds(job);
  kinds.resize(job.search ? job.search->groups.size() : 0);
  read_witnesses(group, job, [&](const Witness& contender) {
    contest.contenders[group_of(contender, kinds)].push_back(contender);
  });
  const std::vector<BigInt> attained = read_numbers(group, "attained");
  for (std::size_t i = 1; i < attained.size(); i += 2)
    contest.attained[attained[i - 1].get_si()] = attained[i];
  return contest;
}

}  // namespace

void require_sound(bool holds, std::string_view otherwise) {
  if (!holds) refuse("{}", otherwise);
}

void set_count(const Group& group, const char* name, const BigInt& count) {
  if (count.fits_ulong_p()) {
    group.set(name, std::uint64_t{count.get_ui()});
  } else {
    group.set(name, count.get_str());
  }
}

BigInt get_count(const Group& group, const char* name) {
  if (group.attribute_is_text(name)) return parse_natural(group.get<std::string>(name), name);
  return group.get<std::uint64_t>(name);
}

void write_histograms(const Group& file, const Result& result) {
  const Group group = file.create("histograms");
  for (std::size_t i = 0; i < result.tally.histograms.size(); ++i) {
    const std::string name = table_name(result.job, i);
    if (!group.has(name)) write_table(group.create(name), result.tally.histograms[i], result.job);
  }
}

std::vector<Histogram> read_histograms(const Group& file, const Job& job) {
  std::vector<Histogram> tables;
  for (const std::vector<std::string>& columns : job.tables())
    tables.push_back(
        read_table(file.open("histograms").open(table_name(job, tables.size())), columns, job));
  return tables;
}

bool pads_witnesses(const Result& result) {
  constexpr std::size_t kManyWitnesses = 100'000;
  return result.tally.findings.witnesses.size() > kManyWitnesses && !result.complete();
}

void write_findings(const Group& file, const Result& result) {
  const Findings& findings = result.tally.findings;
  const Group group = file.create("witnesses");
  set_count(group, "count", findings.count);
  if (!result.job.is_contest()) {
    group.set("extreme", findings.extreme);
    write_witnesses(group, findings.witnesses, result);
    return;
  }
  Witnesses winners;
  findings.each_row(result.job, [&](const Witness& winner) { winners.push_back(winner); });
  write_witnesses(group, winners, result);
  write_contest(file.create("contenders"), result);
}

Findings read_findings(const Group& file, const Job& job) {
  Findings findings;
  if (job.is_contest()) {
    findings.merge(read_contest(file.open("contenders"), job), job);
    return findings;
  }
  const Group group = file.open("witnesses");
  findings.count = get_count(group, "count");
  findings.extreme = group.get<std::int64_t>("extreme");
  read_witnesses(group, job,
                 [&](const Witness& witness) { findings.witnesses.push_back(witness); });
  return findings;
}

}  // namespace rankwise::detail
