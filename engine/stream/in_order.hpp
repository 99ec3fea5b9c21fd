#pragma once

#include <cstddef>
#include <functional>

namespace rankwise::detail {

// Work on a stream of unknown length, in bounded memory. Each piece of it passes through a numbered
// slot, whose contents are the caller's.
struct Stages {
  // One thread at a time. False at the end. It must not wait for long, but may leave a slot empty.
  std::function<bool(std::size_t slot)> take;
  // Many threads, which count from 0.
  std::function<void(std::size_t slot, int thread)> work;
  // One thread at a time, in the order of taking. False ends the run.
  std::function<bool(std::size_t slot)> give;
};

constexpr std::size_t slots_for(int threads) { return 4 * static_cast<std::size_t>(threads); }

// The caller is one of the threads. An exception from `take` or `work` is thrown in its turn: after
// all earlier pieces, and what its own slot holds, were given.
void run_in_order(int threads, const Stages& stages);

}  // namespace rankwise::detail
