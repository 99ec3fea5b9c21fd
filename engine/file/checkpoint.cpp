#include "engine/file/checkpoint.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// Sample i depends only on the seed and i, so a run of fewer samples is a part of a run of more.
void extend_samples(Result& saved, const Result& blank) {
  if (!saved.job.sampling || !blank.job.sampling) return;
  Job longer = saved.job;
  longer.sampling = {.count = blank.job.sampling->count,
                     .seed = saved.job.sampling->seed,
                     .program_version = saved.job.sampling->program_version};
  if (longer != blank.job || saved.total >= blank.total) return;
  if (saved.window.from < blank.window.from || saved.window.to > blank.window.to) return;
  saved.job = blank.job;
  saved.total = blank.total;
  saved.window = blank.window;
  saved.whole = blank.whole;
}

}  // namespace

Result read_checkpoint(const std::string& name, const Result& blank, bool force) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(name, ignored)) return blank;
  try {
    Result saved = read_result_file(name);
    extend_samples(saved, blank);
    if (saved.job != blank.job) {
      refuse("{} holds another job: its {}", quote(name), saved.job.difference(blank.job));
    }
    if (saved.window != blank.window || saved.total != blank.total) {
      refuse("{} holds this job for the ranks {}, not {}", quote(name), saved.window.text(),
             blank.window.text());
    }
    return saved;
  } catch (const Error& error) {
    if (force) return blank;
    refuse("{}. It is left as it is; choose another --out, or replace it with --force",
           error.what());
  }
}

std::string stamp_of(const std::string& name) {
  // Opening it makes a network file system look afresh.
  const int file = open(name.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (file < 0) return {};
  struct stat status{};
  fstat(file, &status);
  close(file);
  return fmt::format("{} {} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                     status.st_mtim.tv_nsec);
}

Checkpoint::Checkpoint(const std::string& name, const Observer& observer)
    : file_(name), observer_(observer) {
  if (!file_.is_guarded()) {
    observer_.warn("this file system has no locks; let no other job use this --out");
  }
}

void Checkpoint::begin_with(const Result& result) {
  if (const auto problem = try_to_save(result)) {
    refuse("{}; make room or choose another --out", *problem);
  }
  if (!result.runs.empty()) {
    observer_.note(fmt::format("resuming {} at {}", quote(file_.name()), result.percent_done()));
  }
}

void Checkpoint::save_and_go_on(const Result& result) {
  const std::optional<std::string> problem = try_to_save(result);
  if (problem && !is_failing_) {
    observer_.warn(*problem +
                   "; it keeps the last checkpoint, and the run goes on and tries again");
  }
  if (!problem && is_failing_) observer_.warn("checkpoints are being saved again");
  is_failing_ = problem.has_value();
}

bool Checkpoint::save_last(const Result& result) {
  const std::optional<std::string> problem = try_to_save(result);
  if (problem) {
    observer_.warn(*problem + "; it keeps the last checkpoint. Make room, and repeat the command");
  }
  return !problem;
}

std::optional<std::string> Checkpoint::try_to_save(const Result& result) const {
  try {
    file_.save(result);
    return std::nullopt;
  } catch (...) {
    return current_error().what();
  }
}

}  // namespace rankwise::detail
