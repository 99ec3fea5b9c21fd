#pragma once

// A plugin that crashes may have overwritten anything, so the process must save nothing more. It
// only finds out what to say, and ends.

#include <string>

namespace rankwise::detail {

// Returns the number of the signal if the call crashes, and else 0.
int run_guarded(void (*call)(void*), void* argument);

// The same for work(), whose exceptions pass through.
template <class Work>
int run_guarded(Work work) {
  return run_guarded([](void* own) { (*static_cast<Work*>(own))(); }, &work);
}

// Only the first thread to call it returns. If that one does not call end_after_crash() within two
// seconds, as when the heap is broken, the process ends with the title and the signal alone.
void begin_crash_report(const std::string& title, int signal);
[[noreturn]] void end_after_crash(const std::string& object);

bool has_crashed();

}  // namespace rankwise::detail
