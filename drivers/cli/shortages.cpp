#include "drivers/cli/shortages.hpp"

#include <gmp.h>
#include <unistd.h>

#include <atomic>
#include <cstdlib>
#include <exception>
#include <string_view>

#include "kernels/base/error.hpp"

// After GMP's header.
#include <flint/flint.h>

namespace rankwise::detail {
namespace {

constexpr std::string_view kNoMemory =
    "rankwise: out of memory; try a smaller size or fewer threads, or raise the limit "
    "('ulimit -v', or the job's --mem)\n";
constexpr std::string_view kNoThread =
    "rankwise: a thread cannot be started; give fewer --threads, or raise 'ulimit -v' or "
    "'ulimit -u'\n";

[[noreturn]] void end_for_lack(std::string_view message) {
  static std::atomic<bool> is_ending = false;
  if (is_ending.exchange(true)) {
    while (true) pause();
  }
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  std::_Exit(static_cast<int>(ExitStatus::failed));
}

void* present(void* block, std::size_t bytes) {
  if (block == nullptr && bytes != 0) end_for_lack(kNoMemory);
  return block;
}
void* allocate_or_end(std::size_t bytes) { return present(std::malloc(bytes), bytes); }
void* zeroed_or_end(std::size_t count, std::size_t bytes) {
  return present(std::calloc(count, bytes), count * bytes);
}
void* resize_or_end(void* block, std::size_t bytes) {
  return present(std::realloc(block, bytes), bytes);
}

// A program that embeds ours may have given GMP functions of its own, and keeps them.
void watch_big_numbers() {
  void* (*allocate)(std::size_t) = nullptr;
  void* (*resize)(void*, std::size_t, std::size_t) = nullptr;
  void (*release)(void*, std::size_t) = nullptr;
  mp_get_memory_functions(&allocate, &resize, &release);
  void* (*usual)(std::size_t) = nullptr;
  mp_set_memory_functions(nullptr, nullptr, nullptr);
  mp_get_memory_functions(&usual, nullptr, nullptr);
  if (allocate != usual) return mp_set_memory_functions(allocate, resize, release);
  mp_set_memory_functions(
      allocate_or_end,
      [](void* block, std::size_t /*old*/, std::size_t bytes) {
        return resize_or_end(block, bytes);
      },
      nullptr);
  __flint_set_memory_functions(allocate_or_end, zeroed_or_end, resize_or_end, std::free);
}

std::terminate_handler usual_termination = nullptr;

void on_termination() {
  try {
    if (const std::exception_ptr cause = std::current_exception()) std::rethrow_exception(cause);
  } catch (const std::bad_alloc&) {
    end_for_lack(kNoMemory);
  } catch (const std::exception& error) {
    if (std::string_view(error.what()).starts_with("pthread_create")) end_for_lack(kNoThread);
  } catch (...) {
    usual_termination();
  }
  usual_termination();
}

}  // namespace

void report_fatal_shortages() {
  if (usual_termination != nullptr) return;
  watch_big_numbers();
  usual_termination = std::set_terminate(on_termination);
}

}  // namespace rankwise::detail
