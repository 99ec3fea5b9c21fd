#pragma once

// What the program and a plugin pass to each other about options, folds and families. States are
// passed as bytes, at any alignment. A change here needs a new kStateVersion.

#include <rankwise/detail/plugin_layout.hpp>

namespace rankwise::plugin::detail {

inline constexpr int kStateVersion = 1;

struct OptionEntry {
  const char* name;
  std::int64_t otherwise;
  const OptionEntry* next;
};

// The objects of a batch as one head, and a trie of their tails. Node 0 is the head, and every
// other comes after its parent.
struct TailTrie {
  const std::int32_t* head;
  std::size_t head_size;
  std::size_t nodes;
  const std::uint32_t* parents;
  const std::int32_t* symbols;
  const std::int32_t* alphabet;  // what the symbols stand for; null if for themselves
  const std::uint32_t* ends;     // each object's node
  void* states;                  // room for one for each node, aligned for any vector
};

struct FoldEntry {
  const Entry* whole;  // its value on objects, for which no hint is used
  std::size_t bytes;
  bool merges;
  bool foresees;
  void (*start)(ParameterList, void* state, Fault&);
  // It also simplifies the state.
  void (*step)(void* state, std::int32_t number, Fault&);
  std::int64_t (*result)(const void* state, Fault&);
  Range (*foresee)(const void* state, Fault&);
  // After any fault, even a cut, no value is sure.
  void (*run_trie)(const Batch&, const TailTrie&, Fault&);
  const FoldEntry* next;
};

// A search below one state, compiled with the user's code.
struct SubtreeWalk {
  enum class End : std::uint8_t { finished, stopped, too_large };

  const void* state;
  int depth;
  int length;
  Range numbers;
  std::int32_t* path;     // the state's numbers, with room for an object's
  std::int64_t room;      // for objects
  std::int32_t* objects;  // null if they are only counted

  // If it stopped, it has found all the objects before the node of the first `depth` numbers of the
  // path. If the subtree is too large, it has found none.
  End end = End::finished;
  std::int64_t found = 0;
  std::int64_t effort = 0;  // in thousandths of what makes a subtree too large
};

struct FamilyEntry {
  using TakeChild = void (*)(void* taker, std::int64_t number, const void* state);

  const char* name;
  const char* parameters;  // their names, with commas between
  std::size_t bytes;
  bool merges;
  void (*start)(ParameterList, void* state, std::int64_t& length, Range& numbers, Fault&);
  void (*expand)(const void* state, bool simplifies, void* taker, TakeChild, Fault&);
  void (*walk)(SubtreeWalk&, Fault&);
  const FamilyEntry* next;
};

struct StateEntries {
  const OptionEntry* options = nullptr;
  const FoldEntry* folds = nullptr;
  const FamilyEntry* families = nullptr;
};

}  // namespace rankwise::plugin::detail
