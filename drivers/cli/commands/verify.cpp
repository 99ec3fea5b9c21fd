// The request becomes a job and its inputs. The run and the report both start from those alone, so
// `show` and `merge` see the same families as the run did.

#include <algorithm>

#include "drivers/cli/command.hpp"
#include "drivers/cli/commands/verify_orders.hpp"
#include "drivers/cli/commands/verify_plugins.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/output/verdict.hpp"
#include "drivers/cli/size_range.hpp"
#include "drivers/input/b_file.hpp"
#include "engine/merge/subfamily.hpp"
#include "engine/verify/merged_check.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr int kMostSizes = 10'000;
constexpr std::uint64_t kMostWindows = 1'000'000'000;
constexpr std::int64_t kLargestOffset = 1'000'000'000;

// Inputs with a line for each size: `SIZE ARGUMENTS`, and `SIZE COUNT`.
constexpr const char* kSizes = "sizes";
constexpr const char* kExpected = "expect";

using Sizes = std::vector<std::pair<std::string, std::string>>;

Sizes lines_in(const Result::Inputs& inputs, const std::string& name) {
  Sizes lines;
  if (!inputs.contains(name)) return lines;
  for (const std::string_view line : split(inputs.at(name), '\n')) {
    if (const std::size_t gap = line.find(' '); gap != std::string_view::npos) {
      lines.emplace_back(line.substr(0, gap), line.substr(gap + 1));
    }
  }
  return lines;
}

// A graph's name may hold the size, so each size has inputs of its own.
std::string input_name(const std::string& parameter, const std::string& size) {
  return size.empty() ? parameter : parameter + " " + size;
}

std::string only_size(const Family& family) {
  for (const auto& [parameter, value] : family.arguments.all()) {
    const auto* const size = std::get_if<std::int64_t>(&value);
    if (size != nullptr && &value == &family.arguments.all().front().value) {
      return std::to_string(*size);
    }
  }
  refuse("--expect cannot tell the size of {}; write that number as a range, such as 5..5",
         family.title());
}

void record_families(Request& request, Job& job, Result::Inputs& inputs) {
  const auto record = [&](const Family& family, const std::string& size) {
    request.order(family);
    if (request.has("within")) require_default_order(family, request.text("order"));
    for (const auto& [name, content] : inputs_of(family)) inputs[input_name(name, size)] = content;
    if (!size.empty()) inputs[kSizes] += fmt::format("{} {}\n", size, family.arguments.text());
    return family.arguments.text();
  };
  const std::optional<SizeRange> range = SizeRange::find(request);
  if (!range) {
    const Family family = request.whole_family();
    job.parameters = record(family, request.has("expect") ? only_size(family) : "");
    record_orders(request, family, job);
    return;
  }
  if (range->last() - range->first() >= kMostSizes) {
    refuse("verify takes at most {} sizes at once; narrow the range", kMostSizes);
  }
  for (BigInt size = range->first(); size <= range->last(); ++size) {
    range->choose(size);
    const Family family = request.whole_family();
    const std::string arguments = record(family, size.get_str());
    if (size == range->first()) {
      job.parameters = arguments;
    } else if (size == range->last()) {
      job.parameters += " to " + arguments;
    }
    if (size == range->last()) record_orders(request, family, job);
  }
}

std::string read_expected(const Request& request, const Sizes& sizes, std::int64_t offset) {
  const Text text = Text::read(request.text("expect"));
  const std::map<BigInt, BigInt> terms = read_b_file(text);
  note(b_file_summary(text, terms));
  std::string lines;
  for (const auto& [size, arguments] : sizes) {
    if (size == "0") {
      note("size 0 is a convention, so it is not compared with the b-file");
      continue;
    }
    const BigInt index = BigInt(size) + offset;
    if (!terms.contains(index)) {
      text.refuse_at(
          0,
          "it has no index {} for size {} (its first is {}, and its last {}); narrow the "
          "range, or shift the index with --offset D",
          index.get_str(), size, terms.begin()->first.get_str(), terms.rbegin()->first.get_str());
    }
    lines += fmt::format("{} {}\n", size, terms.at(index).get_str());
  }
  return lines;
}

std::vector<Claim> claims_of(const Job& job, const Result::Inputs& inputs, const Context& context,
                             const Allowance& allowance) {
  const FamilyType& type = find_named(context.catalog, job.family, "family");
  const Sizes sizes =
      inputs.contains(kSizes) ? lines_in(inputs, kSizes) : Sizes{{"", job.parameters}};
  const Sizes expected = lines_in(inputs, kExpected);
  std::vector<Claim> claims;
  for (const auto& line : sizes) {
    const std::string& size = line.first;
    const auto saved = [&](const Parameter& parameter, const std::string& typed) {
      return Input{typed, inputs.at(input_name(parameter.name, size)), typed.starts_with('<')};
    };
    Claim claim{size, type.at(Arguments::parse(type.parameters, line.second, saved)), {}};
    keep_recorded_orders(job, claim.family);
    claim.theory = theory_of(claim.family);
    if (!job.within.empty()) {
      claim.theory = {.method = "plain evaluation of the whole family",
                      .count = std::bind_front(count_members_plainly, claim.family, job.within)};
      claim.family = subfamily(std::move(claim.family), job.within, allowance, {});
    }
    if (const auto term = std::ranges::find(expected, size, &Sizes::value_type::first);
        term != expected.end()) {
      claim.in_b_file = BigInt(term->second);
    }
    claims.push_back(std::move(claim));
  }
  return claims;
}

Scope scope_of(const Job& job) {
  const auto number = [&](const std::string& name) {
    return job.settings.contains(name) ? parse_natural(job.settings.at(name), name).get_ui() : 0;
  };
  return {job.order, number("windows"), number("seed")};
}

Subject subject_of(const Claim& claim) {
  Subject subject{claim.family, claim.theory.count, mergeable_statistics(claim.family)};
  for (const KnownDistribution& known : claim.theory.distributions) {
    if (std::ranges::count(subject.histograms, known.statistic) == 0)
      subject.histograms.push_back(known.statistic);
  }
  return subject;
}

ExitStatus do_verify(const Request& typed) {
  if (typed.has("plugin")) return verify_plugins(typed);
  Request request = typed;
  Job job{
      .command = "verify", .family = request.family_type().name, .order = request.text("order")};
  job.within = trim(request.text("within"));
  if (request.has("windows")) {
    job.settings = {{"windows", std::to_string(request.number("windows", 0, 1, kMostWindows))},
                    {"seed", std::to_string(request.number("seed", 0))}};
  } else if (request.has("seed")) {
    refuse("--seed needs --windows N; without it, verify visits every object");
  }
  if (request.has("offset") && !request.has("expect")) refuse("--offset needs --expect B-FILE");

  Result::Inputs inputs;
  record_families(request, job, inputs);
  if (request.has("expect")) {
    const std::int64_t offset =
        request.has("offset")
            ? parse_integer(request.text("offset"), "--offset", -kLargestOffset, kLargestOffset)
            : 0;
    inputs[kExpected] = request.context.cluster.share(
        [&] { return read_expected(request, lines_in(inputs, kSizes), offset); });
  }
  std::vector<Subject> subjects;
  for (const Claim& claim : claims_of(job, inputs, request.context, request.allowance())) {
    subjects.push_back(subject_of(claim));
  }
  const auto verification =
      std::make_shared<const Verification>(std::move(subjects), scope_of(job));
  return run_query(request, query_of(request, Query::Summation{.job = job,
                                                               .inputs = inputs,
                                                               .shards = verification->shards(),
                                                               .make_function = [verification] {
                                                                 return verifier(verification);
                                                               }}));
}

ExitStatus report_checks(const Result& result, const Context& context) {
  const std::vector<Claim> claims =
      claims_of(result.job, result.inputs, context, Allowance::of(context.cluster, 1, {}));
  std::size_t failures = 0;
  for (std::size_t index = 0; index < claims.size(); ++index) {
    failures += print_verdict(claims[index], index, scope_of(result.job), result.tally.sums);
  }
  if (failures == 0) return ExitStatus::finished;
  flush_out();
  complain(counted(failures, "check") + " failed");
  return ExitStatus::failed;
}

}  // namespace

Command verify_command() {
  return {
      .name = "verify",
      .operands = "FAMILY PARAMETER...",
      .summary = "Check the enumeration against independent mathematics; a line for each check.",
      .option_names = fmt::format("expect offset {}", kRunOptions),
      .examples = {"dyck 14", "dyck 200 --windows 20", "partitions 1..60 --expect b000041.txt"},
      .run = do_verify,
      .uses_every_rank = true,
      .report = report_checks,
      .own_options = {{"order", "NAME", "check this order alone, with no checksum (all orders)"},
                      {"windows", "N", "check N random windows, the ends, and ranks 2^32 and 2^64"},
                      {"seed", "S", "the same seed gives the same windows"}}};
}

}  // namespace rankwise::detail
