#include "tests/fuzz/readers.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rankwise::detail;
  if (size == 0) return 0;
  try {
    try_reader(data[size - 1] ^ unsigned{'\n'}, Text::from_bytes("f", {data, data + size - 1}));
  } catch (const Error& error) {
    if (error.status() != ExitStatus::bad_usage) throw;
  }
  return 0;
}
