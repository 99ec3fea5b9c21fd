#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

namespace rankwise::detail {

enum class ExitStatus : std::uint8_t { finished = 0, failed = 1, bad_usage = 2, stopped = 75 };

// Every message names the cause and, where there is one, the remedy.
class Error : public std::runtime_error {
 public:
  Error(ExitStatus status, const std::string& message)
      : std::runtime_error(message), status_(status) {}

  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

// The request or its input is at fault.
template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(ExitStatus::bad_usage, fmt::format(message, std::forward<Args>(args)...));
}

// A valid request could not be carried out.
template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(ExitStatus::failed, fmt::format(message, std::forward<Args>(args)...));
}

// The exception being handled, whatever its type.
inline Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {ExitStatus::failed, "out of memory; try a smaller size, fewer threads or fewer bins"};
  } catch (const std::exception& error) {
    return {ExitStatus::failed, error.what()};
  } catch (...) {
    return {ExitStatus::failed, "an exception of unknown type was thrown"};
  }
}

}  // namespace rankwise::detail
