#include "drivers/cli/program.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <rankwise/family.hpp>

#include "drivers/cli/command_line.hpp"
#include "drivers/cli/help.hpp"
#include "drivers/cli/output/inferences.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/shortages.hpp"
#include "engine/result.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/run.hpp"
#include "engine/run/signals.hpp"
#include "engine/run/task_pool.hpp"
#include "kernels/base/words.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {
namespace {

bool asks_for_help(std::string_view name) {
  return name == "--help" || name == "-h" || name == "help";
}

// A tool is a library function, which throws the public error at bad input.
ExitStatus run_command(const Command& command, const Request& request) {
  try {
    return command.run(request);
  } catch (const rankwise::Error& error) {
    if (!command.is_tool()) throw;
    refuse("{}", error.what());
  }
}

ExitStatus dispatch(const Context& context) {
  const std::vector<std::string>& arguments = context.arguments;
  if (arguments.size() < 2) refuse("a command is missing\n\n{}", trim(program_help()));
  const std::string& name = arguments[1];
  const bool about_calc =
      arguments.size() == 3 && ((name == "calc" && asks_for_help(arguments[2])) ||
                                (name == "help" && arguments[2] == "calc"));
  if (name == "--version") {
    print("rankwise {}\n", program_version());
  } else if (name == "help" && arguments.size() > 2 && !about_calc) {
    write_out(command_help(find_command(std::span(arguments).subspan(2)), context.catalog));
  } else if (asks_for_help(name) || about_calc) {
    write_out(program_help());
  } else {
    const Command& command = find_command(std::span(arguments).subspan(1));
    const Request request = parse_command_line(command, context);
    if (const char* set = std::getenv("RANKWISE_ISA"); set != nullptr && *set != 0) {
      use_instruction_set(set);
    }
    set_quiet(request.has("quiet"));
    if (!request.has("help")) return run_command(command, request);
    // Rank 0 hears of this only if it runs a job, for which it would wait in vain.
    if (context.cluster.rank() != 0) refuse("it has --help; give every rank the same arguments");
    write_out(command_help(command, context.catalog));
  }
  return ExitStatus::finished;
}

ExitStatus run_and_report(const Context& context) {
  try {
    const ExitStatus status = dispatch(context);
    flush_out();
    return status;
  } catch (const ClosedPipe&) {
    return ExitStatus::finished;
  } catch (...) {
    const Error error = current_error();
    if (context.cluster.rank() == 0) {
      complain(error.what());
    } else {
      report_error(error, context.cluster);
    }
    return error.status();
  }
}

// A misspelt command does, so that its error reaches the ranks that wait for this one.
bool uses_every_rank(const std::vector<std::string>& arguments) {
  if (arguments.size() < 2) return true;
  try {
    return find_command(std::span(arguments).subspan(1)).uses_every_rank;
  } catch (const Error&) {
    return arguments[1] != "--version" && !asks_for_help(arguments[1]);
  }
}

// The other ranks stay silent, so their output would be lost if they had commands of their own.
// Finding out takes MPI, which is started only where that is likely.
void require_one_command(const Launcher& launcher, const std::vector<std::string>& arguments) {
  const auto is_part = [](const std::string& word) {
    return word == "--part" || word.starts_with("--part=");
  };
  if (!launcher.has_several_commands && std::ranges::none_of(arguments, is_part)) return;
  Cluster(launcher, join({arguments.begin() + 1, arguments.end()}, " ") + "\n")
      .leave(ExitStatus::finished);
}

}  // namespace

int run_program(const std::vector<std::string>& arguments, const std::vector<FamilyType>& catalog) {
  const double started_at = now();
  // Both become errors of write(), which say more.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  report_fatal_shortages();
  infer_with(catalog);
  const Launcher launcher = Launcher::detect();
  const bool together = uses_every_rank(arguments);
  if (together) catch_stop_signals();

  ExitStatus status = ExitStatus::finished;
  // Launchers differ in whose status they pass on, so only one rank has any. If the launcher does
  // not say how many ranks there are, rank 0 may not see that it is cut off from the others.
  bool has_status = launcher.rank == 0 || (launcher.rank == 1 && !launcher.ranks);
  try {
    if (!together) require_one_command(launcher, arguments);
    if (!together && launcher.rank != 0) return 0;
    if (!together && launcher.ranks != 1 && (arguments[1] == "list" || arguments[1] == "sample")) {
      complain(fmt::format(
          "{} uses only MPI rank 0; to spread it, give the jobs of an array a --part each",
          arguments[1]));
    }
    Cluster cluster(together ? launcher : Launcher{});
    has_status = cluster.rank() == 0;
    status = run_and_report({arguments, catalog, cluster, started_at});
    cluster.leave(status);
  } catch (const Error& error) {
    if (has_status) complain(error.what());
    status = error.status();
  }
  const int code = has_status ? static_cast<int>(status) : 0;
  if (TaskPool::has_stragglers()) std::_Exit(code);
  return code;
}

}  // namespace rankwise::detail
