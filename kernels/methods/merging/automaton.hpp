#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "kernels/base/keys.hpp"

namespace rankwise::detail {

// What one thread has found of the next level.
struct Successors {
  struct Arrow {
    std::size_t end;  // of its target in `targets`
    std::int64_t label;
  };
  struct Ending {
    std::uint32_t state;
    std::int64_t label;
    std::vector<std::int64_t> values;  // by which the paths that end here are counted apart
  };

  // Write the target to `targets` first.
  void add(std::int64_t label) { arrows.push_back({targets.size(), label}); }
  // The paths to the state at hand are accepted.
  void accept(std::int64_t label, std::vector<std::int64_t> values = {}) {
    endings.push_back({state, label, std::move(values)});
  }

  std::uint32_t state = 0;
  KeyBuffer targets;
  std::vector<Arrow> arrows;
  std::vector<Ending> endings;
};

// A machine as the levels see it: a family's own, or its product with folds and a filter. An edge's
// label is an exponent where paths are counted, and a symbol where they are ranked.
class Automaton {
 public:
  virtual ~Automaton() = default;
  virtual void start(KeyBuffer& state) = 0;
  virtual void expand(std::size_t depth, KeyView state, Successors& successors) = 0;
};
// Makes one for each thread.
using AutomatonMaker = std::function<std::unique_ptr<Automaton>()>;

}  // namespace rankwise::detail
