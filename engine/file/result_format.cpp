#include "engine/file/result_format.hpp"

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <new>

#include "engine/file/aggregate_format.hpp"
#include "engine/file/hdf5.hpp"
#include "engine/file/sha256.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

using hdf5::Group;
using Texts = std::vector<std::string>;

struct RunRow {
  const char* time;
  std::int64_t ranks;
  std::int64_t threads;
  const char* instruction_set;
  double seconds;
  std::uint64_t objects;
};

hdf5::Handle run_type() {
  using hdf5::type_of;
  return hdf5::record_type(
      sizeof(RunRow), {{"time", offsetof(RunRow, time), type_of<const char*>},
                       {"ranks", offsetof(RunRow, ranks), type_of<std::int64_t>},
                       {"threads", offsetof(RunRow, threads), type_of<std::int64_t>},
                       {"instruction_set", offsetof(RunRow, instruction_set), type_of<const char*>},
                       {"seconds", offsetof(RunRow, seconds), type_of<double>},
                       {"objects", offsetof(RunRow, objects), type_of<std::uint64_t>}});
}

void write_attributes(const Group& file, const Result& result) {
  const Job& job = result.job;
  file.set<std::string>("format", "rankwise");
  file.set("format_version", format_version_of(result));
  file.set("program_version", program_version());
  file.set("command", job.command);
  file.set("family", job.family);
  file.set("parameters", job.parameters);
  file.set("order", job.order);
  file.set("where", job.where);
  file.set("job", job.json());
  file.set("total", result.total.get_str());
  file.set("from", result.window.from.get_str());
  file.set("to", result.window.to.get_str());
  file.set("whole_from", result.whole.from.get_str());
  file.set("whole_to", result.whole.to.get_str());
  if (result.shard_bits > 0) file.set("shard_bits", std::uint64_t{result.shard_bits});
  set_count(file, "visited", result.tally.visited);
  set_count(file, "matched", result.tally.matched);
  if (result.tally.skipped_uncounted) file.set<std::int64_t>("skipped_uncounted", 1);
  set_count(file, "evaluated", result.tally.evaluated);
  file.set<std::int64_t>("complete", result.complete() ? 1 : 0);
}

void write_coverage(const Group& file, const IntervalSet& coverage) {
  Texts ends;
  for (const Interval& interval : coverage.intervals()) {
    ends.push_back(interval.from.get_str());
    ends.push_back(interval.to.get_str());
  }
  file.write("coverage", ends, {coverage.pieces(), 2});
}

void write_sums(const Group& file, const Sums& sums) {
  Texts rows;
  for (const auto& [name, sum] : sums) rows.insert(rows.end(), {name, sum.get_str()});
  if (!sums.empty()) file.write("sums", rows, {sums.size(), 2});
}

void write_runs(const Group& file, const std::vector<Run>& runs) {
  std::vector<RunRow> rows;
  rows.reserve(runs.size());
  for (const Run& run : runs) {
    rows.push_back({run.time.c_str(), run.ranks, run.threads, run.instruction_set.c_str(),
                    run.seconds, run.objects});
  }
  file.write_records("runs", run_type(), rows.data(), {rows.size()});
}

void write_inputs(const Group& group, const Result& result) {
  group.write("plugins", result.job.plugins, {result.job.plugins.size()});
  for (const auto& [name, content] : result.inputs) group.write(name.c_str(), Texts{content}, {1});
}

Sums read_sums(const Group& file) {
  Sums sums;
  const Texts rows = file.has("sums") ? file.read<std::string>("sums") : Texts{};
  for (std::size_t i = 1; i < rows.size(); i += 2) {
    require_sound(sums[rows[i - 1]].set_str(rows[i], 10) == 0, "a sum is not a number");
  }
  return sums;
}

Tally read_tally(const Group& file, const Job& job) {
  Tally tally;
  tally.visited = get_count(file, "visited");
  tally.matched = get_count(file, "matched");
  tally.skipped_uncounted = file.has_attribute("skipped_uncounted");
  tally.evaluated = file.has_attribute("evaluated") ? get_count(file, "evaluated") : tally.visited;
  const auto ends = file.read<std::string>("coverage");
  for (std::size_t i = 1; i < ends.size(); i += 2) {
    tally.coverage.add(
        Interval{parse_natural(ends[i - 1], "a rank"), parse_natural(ends[i], "a rank")});
  }
  tally.histograms = read_histograms(file, job);
  tally.findings = read_findings(file, job);
  tally.sums = read_sums(file);
  return tally;
}

std::vector<Run> read_runs(const Group& file) {
  std::vector<RunRow> rows(file.count_items("runs"));
  file.read_records("runs", run_type(), rows.data());
  std::vector<Run> runs;
  runs.reserve(rows.size());
  for (const RunRow& row : rows) {
    runs.push_back({hdf5::take_text(row.time), row.ranks, row.threads,
                    hdf5::take_text(row.instruction_set), row.seconds, row.objects});
  }
  return runs;
}

Result::Inputs read_inputs(const Group& group, const Job& job) {
  Result::Inputs inputs;
  for (const auto& [name, hash] : job.inputs) {
    const auto content = group.read<std::string>(name.c_str());
    require_sound(content.size() == 1 && sha256_of(content.front()) == hash,
                  "its input does not match its job");
    inputs[name] = content.front();
  }
  return inputs;
}

// A file that another tool has rewritten has no seal, so the parts must vouch for each other.
void check_consistency(const Group& file, const Result& result) {
  const Tally& tally = result.tally;
  const Job& job = result.job;
  require_sound(result.whole.from <= result.window.from && result.window.from <= result.window.to &&
                    result.window.to <= result.whole.to && result.whole.to <= result.total,
                "its window is not within the family");
  require_sound(tally.coverage.gaps_in(result.positions()).size() + tally.coverage.size() ==
                    result.positions().size(),
                "its coverage is not within its window");
  require_sound(
      tally.matched <= tally.visited && (!job.ranked || tally.coverage.size() == tally.visited),
      "its coverage does not agree with the number visited");
  for (const Histogram& histogram : tally.histograms) {
    BigInt sum = 0;
    for (std::size_t bin = 0; bin < histogram.counts.size(); ++bin)
      sum += histogram.count(bin) * (job.finds_classes() ? histogram.values[bin] : 1);
    require_sound(sum == tally.matched, "a table does not add up to the number matched");
  }
  const std::vector<Interval> covered = tally.coverage.intervals();
  tally.findings.each_row(job, [&](const Witness& witness) {
    const auto around = std::ranges::upper_bound(covered, witness.position, {}, &Interval::to);
    require_sound(
        job.finds_classes() || (around != covered.end() && around->from <= witness.position),
        "a witness is outside its coverage");
  });
  require_sound(file.get<std::string>("family") == job.family &&
                    file.get<std::string>("parameters") == job.parameters &&
                    file.get<std::string>("order") == job.order &&
                    file.get<std::string>("where") == job.where &&
                    (file.get<std::int64_t>("complete") == 1) == result.complete(),
                "its attributes do not agree with its job and coverage");
}

Result read_result(const Group& file) {
  constexpr std::size_t kMostShardBits = std::size_t{1} << 32;
  const auto number = [&](const char* name) {
    return parse_natural(file.get<std::string>(name), name);
  };
  const Job job = Job::from_json(file.get<std::string>("job"));
  Result result{.job = job,
                .total = number("total"),
                .window = {number("from"), number("to")},
                .whole = {number("whole_from"), number("whole_to")},
                .tally = read_tally(file, job),
                .runs = read_runs(file),
                .inputs = read_inputs(file.open("input"), job)};
  if (file.has_attribute("shard_bits")) result.shard_bits = file.get<std::uint64_t>("shard_bits");
  require_sound(result.shard_bits <= (job.ranked ? 0 : kMostShardBits),
                "its shard_bits do not fit its order");
  check_consistency(file, result);
  return result;
}

// Another program's `format` may be of any type.
bool is_ours(const Group& file) {
  if (!file.has_attribute("format")) return false;
  try {
    return file.get<std::string>("format") == "rankwise";
  } catch (const Error&) {
    return false;
  }
}

// HDF5 has no checksum for text, and crashes or hangs on some damage to it. So a line with the hash
// of the file follows its end. HDF5 ignores that line, and drops it when it changes the file.
constexpr std::string_view kSealStart = "\nrankwise sha256 ";
constexpr std::size_t kSealBytes = kSealStart.size() + kSha256Digits + 1;

std::string seal_of(std::string_view image) {
  return fmt::format("{}{}\n", kSealStart, sha256_of(image));
}

// False if there is none.
bool check_and_remove_seal(std::string& image) {
  const std::size_t end = image.size() - std::min(image.size(), kSealBytes);
  const std::string seal = image.substr(end);
  if (!seal.starts_with(kSealStart)) return false;
  image.resize(end);
  require_sound(seal == seal_of(image), "its bytes do not match their checksum");
  return true;
}

}  // namespace

std::int64_t format_version_of(const Result& result) {
  const Job& job = result.job;
  const bool is_new_job = job.keeps_top() || job.is_contest() || job.command == "count" ||
                          !job.within.empty() || !job.options.empty() || !job.sums.empty() ||
                          !job.up_to.empty() || job.tolerance || !job.kinds.empty() ||
                          (!job.settings.empty() && (job.command == "stats" || job.search));
  const bool needs_more = is_new_job || result.shard_bits > 0 ||
                          !result.tally.visited.fits_ulong_p() || pads_witnesses(result);
  return needs_more ? 2 : 1;
}

std::string to_image(const Result& result) {
  if (result.least_shard_bits() != result.shard_bits) {
    Result in_shards = result;
    in_shards.rescale(0);
    return to_image(in_shards);
  }
  // Room that is never written costs nothing, and spares a large image its copies as it grows.
  const std::size_t room = 4 * result.tally.findings.witnesses.bytes();
  const auto fill = [&](const Group& file) {
    write_attributes(file, result);
    write_histograms(file, result);
    write_findings(file, result);
    write_coverage(file, result.tally.coverage);
    write_sums(file, result.tally.sums);
    write_runs(file, result.runs);
    write_inputs(file.create("input"), result);
  };
  std::string image = Group::make_file(fill, room);
  image += seal_of(image);
  return image;
}

Result from_image(std::string image) {
  if (image.empty()) refuse("is empty, not a Rankwise result");
  std::string verdict = "is not a Rankwise result";
  bool is_sealed = false;
  try {
    if (image.starts_with(kHdf5Signature)) {
      is_sealed = check_and_remove_seal(image);
      errno = 0;
      const Group file = Group::open_file(image);
      if (is_ours(file)) {
        const auto version = file.get<std::int64_t>("format_version");
        if (version <= kFormatVersion) return read_result(file);
        verdict = fmt::format(
            "has format version {}, and this program reads up to {}; use a newer Rankwise", version,
            kFormatVersion);
      }
    }
  } catch (const Error& error) {
    verdict = fmt::format("is truncated or damaged: {}", error.what());
  }
  // HDF5 fails alike for damage and for lack of memory, and a refusal would let --force discard it.
  if (is_sealed && errno == ENOMEM) throw std::bad_alloc();
  refuse("{}", verdict);
}

}  // namespace rankwise::detail
