#pragma once

// What the program and a compiled fold over trees pass to each other. A change to it needs a new
// kTreeFoldVersion. The program decides what to attach, and the plugin only does it.

#include <cstddef>
#include <cstdint>
#include <rankwise/detail/plugin_layout.hpp>

namespace rankwise::plugin::detail {

inline constexpr int kTreeFoldVersion = 2;

// A block is the states of this many branches, side by side.
inline constexpr std::size_t kBlockTrees = 32;
inline constexpr std::size_t kBlockAlignment = 32;
// A list of blocks may be read this far past its end.
inline constexpr std::size_t kBlocksAhead = 2;

// A cell points to one state. Cell 0 is a lone vertex, and step i of a tree writes cell i + 1.
struct AttachStep {
  std::uint32_t parent;
  std::uint32_t child;
  bool is_right = false;  // in a binary tree

  bool operator==(const AttachStep&) const = default;
};

// Trees that differ only in their last branch. Each is found by attaching its branch to the last
// state of the spine, the outcome to the one before, and so on up to the root.
struct TreeBatch {
  ParameterList parameters;
  const void* const* spine;
  std::size_t depth;            // of the spine; at least 1
  const void* const* branches;  // saved states, or blocks
  std::size_t count;
};

// The same in lanes. Whatever goes wrong there only marks the block, to be done again in scalars.
struct TreeLanes {
  bool takes_blocks;  // or else saved states, padded to whole blocks; `count` counts blocks anyway
  Range bounds;
  void* scratch;  // for depth + 3 states in lanes
  std::int32_t* values;
  std::int64_t* keys;  // in place of the values, for a real result
  bool* failed;        // for each block
};

// One for each type of state, which several statistics may share.
struct TreeFoldEntry {
  std::size_t saved_bytes;  // at most; 0 if the states cannot be tabulated
  std::size_t saved_alignment;
  std::size_t lanes_bytes;  // of a state in lanes, and of a block at most; 0 without lanes

  void* (*make_vertex)(ParameterList, Fault&);
  void (*destroy)(void* state);
  // Takes the steps from `from` to `to`. It makes the states of cells that are null.
  void (*attach)(const AttachStep*, std::size_t from, std::size_t to, void** cells, ParameterList,
                 Fault&);
  // These two return the bytes written, or 0 if the states do not fit.
  std::size_t (*save)(const void* state, void* out);
  std::size_t (*make_block)(const void* const* saved, void* scratch, void* out);
};

struct TreeStatisticEntry {
  const char* name;
  const TreeFoldEntry* fold;
  bool is_real;
  bool rounds;  // the state or the result holds reals, so the order of the children shows
  Range (*bounds)(const TreeStatisticEntry&, ParameterList, Fault&);
  std::int64_t (*value)(const void* state, ParameterList, Fault&);
  // Shows each tree's label on the dial. Returns how many values it wrote, which is fewer after a
  // fault or a cut.
  std::size_t (*run_scalars)(const TreeBatch&, const std::uint16_t* labels, volatile Dial&,
                             std::int64_t* values, Fault&);
  void (*run_lanes)(const TreeBatch&, const TreeLanes&);
  const TreeStatisticEntry* next;
};

}  // namespace rankwise::plugin::detail
