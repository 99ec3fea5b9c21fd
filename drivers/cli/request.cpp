#include "drivers/cli/request.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <cctype>
#include <cmath>
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/inputs.hpp"
#include "engine/expression/program.hpp"
#include "engine/merge/subfamily.hpp"
#include "engine/query.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, value);
  const bool plain = text.find_first_not_of("0123456789.") == std::string_view::npos;
  return plain && error == std::errc{} && end == last ? std::optional(value) : std::nullopt;
}

// As in Slurm: after days the first field is hours, and otherwise the last is seconds.
std::optional<double> clock_duration(std::string_view text) {
  constexpr std::array kUnits = {kDay, kHour, kMinute, 1.0};
  const std::size_t dash = text.find('-');
  const bool has_days = dash != std::string_view::npos;
  std::vector<std::string_view> fields = split(text.substr(has_days ? dash + 1 : 0), ':');
  if (fields.size() >= kUnits.size()) return std::nullopt;
  if (has_days) fields.insert(fields.begin(), text.substr(0, dash));
  std::size_t unit = has_days ? 0 : kUnits.size() - fields.size();
  double seconds = 0;
  for (const std::string_view field : fields) {
    const std::optional<double> value = plain_number(field);
    if (!value) return std::nullopt;
    seconds += *value * kUnits.at(unit++);
  }
  return seconds;
}

// Units are powers of 1024, as in Slurm.
std::size_t parse_bytes(std::string_view text) {
  constexpr double kFewest = 1 << 20;
  constexpr double kMost = 0x1p60;
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  std::string unit(trim(text.substr(digits)));
  for (char& letter : unit)
    letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
  const std::size_t power = unit.empty() ? 0 : std::string_view("BKMGT").find(unit.front());
  const std::optional<double> number = plain_number(text.substr(0, digits));
  const std::string ending = unit.substr(std::min<std::size_t>(unit.size(), 1));
  if (number && power != std::string_view::npos &&
      (ending.empty() || (power > 0 && (ending == "B" || ending == "IB")))) {
    const double bytes = std::ldexp(*number, 10 * static_cast<int>(power));
    if (bytes >= kFewest) return static_cast<std::size_t>(std::min(bytes, kMost));
  }
  refuse("--memory must be a size of 1M or more, such as 500M or 2G, not {}", quote(text));
}

bool is_standard_input(std::string_view typed) { return typed == "-" || typed == "/dev/stdin"; }

bool is_read_as_graph(const Parameter& parameter) {
  return parameter.kind == Parameter::Kind::input &&
         (parameter.name == "graph" || parameter.name == "poset");
}

// In three parts: `F` for a file or `T` for typed text, the weights' fault, and the content.
std::string read_to_share(const Request& request, const Parameter& parameter,
                          const std::string& typed) {
  const bool has_options =
      request.has("graph-format") || request.has("directed") || request.has("undirected");
  if (!is_read_as_graph(parameter) || (!has_options && is_typed_graph(typed))) {
    InputReading reading{{typed, typed}};
    if (!is_read_as_graph(parameter)) {
      reading = parameter.name == "grammar" ? read_grammar(typed, request.has("ebnf"))
                                            : read_weights(typed);
    }
    if (!reading.summary.empty()) note(reading.summary);
    return (reading.input.from_file ? "F\n" : "T\n") + reading.input.content;
  }
  GraphOptions options = request.graph_options();
  if (parameter.name == "poset") options.use = GraphUse::poset;
  if (parameter.name == "poset" && !request.has("undirected")) {
    options.direction = GraphOptions::Direction::directed;
  }
  const GraphReading reading = read_graph(typed, options);
  if (!reading.summary.empty()) note(reading.summary);
  return fmt::format("F{}\n{}", reading.weights_fault, reading.graph.text());
}

}  // namespace

double parse_duration(std::string_view text, std::string_view what) {
  constexpr std::array kUnits = {1.0, kMinute, kHour, kDay};
  const std::size_t unit =
      text.empty() ? kUnits.size() : std::string_view("smhd").find(text.back());
  const bool has_unit = unit < kUnits.size();
  const auto value =
      has_unit ? plain_number(text.substr(0, text.size() - 1)) : clock_duration(text);
  if (!value || *value <= 0) {
    refuse("{} must be a time above zero, such as 30, 0.5, 90m, 2h or 1-12:00:00, not {}", what,
           quote(text));
  }
  return *value * (has_unit ? kUnits.at(unit) : 1);
}

std::vector<std::string> Request::texts(std::string_view option) const {
  const auto given = options.find(option);
  return given == options.end() ? std::vector<std::string>{} : given->second;
}

std::string Request::text(std::string_view option) const {
  const std::vector<std::string> given = texts(option);
  return given.empty() ? "" : given.front();
}

std::uint64_t Request::number(std::string_view option, std::uint64_t otherwise, std::uint64_t least,
                              std::uint64_t most) const {
  if (!has(option)) return otherwise;
  const BigInt value = parse_natural(text(option), fmt::format("--{}", option));
  if (value < least || value > most) {
    refuse("--{} must be from {} to {}, not {}", option, least, most, quote(text(option)));
  }
  return value.get_ui();
}

std::vector<std::string> Request::expressions(std::string_view option) const {
  std::vector<std::string> all;
  for (const std::string& list : texts(option)) {
    std::ranges::move(split_expressions(list), std::back_inserter(all));
  }
  return all;
}

void Request::exclude(std::string_view option, std::string_view other) const {
  if (has(option) && has(other))
    refuse("--{} and --{} do not go together; drop one", option, other);
}

const Plugins& Request::plugins() const {
  if (loaded_plugins) return *loaded_plugins;
  Plugins::Options given;
  for (const std::string& option : texts("option")) {
    const std::vector<std::string_view> sides = split(option, '=');
    if (sides.size() != 2) refuse("--option must be NAME=N, such as gap=3, not {}", quote(option));
    const std::string name(trim(sides[0]));
    const std::int64_t value =
        parse_integer(trim(sides[1]), "the option " + quote(name), INT64_MIN, INT64_MAX);
    if (!given.emplace(name, value).second)
      refuse("the option {} is given twice; keep one", quote(name));
  }
  const Plugins& loaded = loaded_plugins.emplace(texts("plugin"), given, allowance());
  plugin_families = loaded.families();
  return loaded;
}

const FamilyType& Request::family_type() const {
  if (words.empty()) {
    refuse("a family is missing; the choices are: {}", join(names_of(context.catalog), ", "));
  }
  plugins();
  std::vector<std::string> names = names_of(plugin_families);
  std::string dashed = words.front();
  std::ranges::replace(dashed, '_', '-');
  if (std::ranges::count(names, dashed) != 0) return find_named(plugin_families, dashed, "family");
  std::ranges::copy(names_of(context.catalog), std::back_inserter(names));
  if (std::ranges::count(names, words.front()) == 0) refuse_name("family", words.front(), names);
  return find_named(context.catalog, words.front(), "family");
}

// Only rank 0 reads: the others may not see its files, and do not get its standard input.
const Input& Request::input(const Parameter& parameter, const std::string& typed) const {
  const auto known = inputs.find(parameter.name);
  if (known != inputs.end() && known->second.typed == typed) return known->second;
  const std::string bytes =
      context.cluster.share([&] { return read_to_share(*this, parameter, typed); });
  const std::size_t end = bytes.find('\n');
  if (parameter.name == "graph") weights_fault = bytes.substr(1, end - 1);
  return inputs[parameter.name] = {typed, bytes.substr(end + 1), bytes.front() == 'F'};
}

GraphOptions Request::graph_options() const {
  using Direction = GraphOptions::Direction;
  exclude("directed", "undirected");
  return {text("graph-format"), has("directed")     ? Direction::directed
                                : has("undirected") ? Direction::undirected
                                                    : Direction::as_given};
}

GraphReading Request::graph(const std::string& typed) const {
  const std::string& content = input(graphs::graph_parameter(), typed).content;
  return {graphs::Graph::from_text(content), weights_fault};
}

Family Request::whole_family(std::vector<std::string>* rest) const {
  const FamilyType& type = family_type();
  if (std::ranges::none_of(type.parameters, is_read_as_graph)) {
    for (const std::string_view option : {"graph-format", "directed", "undirected"}) {
      if (has(option)) refuse("{} has no graph, so it takes no --{}", type.name, option);
    }
  }
  if (has("ebnf") && std::ranges::count(type.parameters, "grammar", &Parameter::name) == 0)
    refuse("{} has no grammar, so it takes no --ebnf", type.name);
  const auto required = std::ranges::count(type.parameters, "", &Parameter::flag);
  const auto end =
      rest == nullptr ? words.end() : words.begin() + std::min(std::ssize(words), required + 1);
  if (rest != nullptr) rest->assign(end, words.end());
  const auto read = [&](const Parameter& parameter, const std::string& typed) {
    if (rest != nullptr && is_standard_input(typed) && (rest->empty() || rest->front() == "-")) {
      refuse(
          "standard input cannot hold both the {0} and the questions; give the rank or object as "
          "the last argument, or put the {0} in a file",
          parameter.name);
    }
    return input(parameter, typed);
  };
  Family family =
      type.at(Arguments::parse(type.parameters, {words.begin() + 1, end}, family_flags, read));
  return with_weights_fault(std::move(family), weights_fault);
}

Family with_weights_fault(Family family, const std::string& fault) {
  for (Statistic& statistic : family.statistics) {
    if (statistic.name == "weight" && !statistic.is_users && !fault.empty())
      statistic.unavailable = fault;
  }
  return family;
}

Family Request::family(std::vector<std::string>* rest) const {
  Family whole = whole_family(rest);
  if (!has("within")) return whole;
  require_default_order(whole, text("order"));
  plugins().add_statistics(whole, note);
  return subfamily(std::move(whole), text("within"), allowance(), on_standard_error());
}

Allowance Request::allowance() const {
  return Allowance::of(context.cluster, threads(),
                       has("memory") ? std::optional(parse_bytes(text("memory"))) : std::nullopt);
}

Slice Request::slice() const {
  Slice slice;
  if (has("from")) slice.from = parse_natural(text("from"), "--from");
  if (has("to")) slice.to = parse_natural(text("to"), "--to");
  if (!has("part")) return slice;

  const std::string typed = text("part");
  const std::vector<std::string_view> pieces = split(typed, '/');
  if (pieces.size() != 2) refuse("--part must be I/N, such as 0/16, not {}", quote(typed));
  const BigInt index = parse_natural(pieces[0], "I in --part I/N");
  const BigInt parts = parse_natural(pieces[1], "N in --part I/N");
  if (index >= parts)
    refuse("in --part I/N, I counts from 0 and must be below N, not {}", quote(typed));
  slice.part = {.index = index, .parts = parts};
  return slice;
}

int Request::threads() const {
  return static_cast<int>(
      number("threads", context.cluster.cores().threads, 1, Query::most_threads()));
}

}  // namespace rankwise::detail
