#pragma once

// A search with a state in each lane. Every depth has a stack of open nodes, each with the choices
// that it has left. A pass takes one choice from each of a block of them, and packs the nodes that
// still have some, and the children that have any, into the two stacks. So vectors stay full
// however uneven the tree is. The end of rankwise/plugin_family.hpp includes this.

namespace rankwise::plugin::detail {

using Words = Lanes<std::uint32_t>;
inline constexpr int kWordLanes = kVectorBytes / sizeof(std::uint32_t);

// g++ copies a vector's bytes in halves, and then stalls on reading it whole.
using LooseWords [[gnu::vector_size(kVectorBytes), gnu::aligned(4), gnu::may_alias]] =
    std::uint32_t;
inline LooseWords& words_at(std::uint32_t* place) { return *reinterpret_cast<LooseWords*>(place); }

// Moves the lanes in which `flags` is not 0 to the front. These built-in functions spare every run
// the time to preprocess <immintrin.h>.
class Packer {
  using Ints = Lanes<int>;

 public:
#if defined(__AVX512BW__)
  explicit Packer(Words flags)
      : bits_(__builtin_ia32_cmpd512_mask(Ints(flags), Ints{}, 4, 0xFFFF)) {}
  Words operator()(Words words) const {
    return Words(__builtin_ia32_compresssi512_mask(Ints(words), Ints{}, bits_));
  }
#elif defined(__AVX2__)
  explicit Packer(Words flags)
      : bits_(255 ^ __builtin_ia32_movmskps256(Lanes<float>(flags == 0))),
        places_(*reinterpret_cast<const Ints*>(kPlaces.of[bits_])) {}
  Words operator()(Words words) const {
    return Words(__builtin_ia32_permvarsi256(Ints(words), places_));
  }
#else
  explicit Packer(Words flags) : bits_(0) {
    for (int lane = 0; lane < kWordLanes; ++lane) bits_ |= (flags[lane] != 0 ? 1U : 0U) << lane;
  }
  Words operator()(Words words) const {
    Words packed = {};
    for (int lane = 0, at = 0; lane < kWordLanes; at += bits_ >> lane++ & 1)
      packed[at] = words[lane];
    return packed;
  }
#endif
  int count() const { return __builtin_popcount(bits_); }

 private:
  unsigned bits_;
#if defined(__AVX2__) && !defined(__AVX512BW__)
  struct Places {
    alignas(32) int of[256][8];
  };
  static constexpr Places kPlaces = [] {
    Places places = {};
    for (int bits = 0; bits < 256; ++bits) {
      for (int lane = 0, at = 0; lane < 8; at += bits >> lane++ & 1) places.of[bits][at] = lane;
    }
    return places;
  }();
  Ints places_;
#endif
};

// Where it spells objects, a node also carries its path below the subtree's root: 5 bits for each
// number, and 6 numbers in each of two words.
template <template <class> class State, bool Spells>
class LaneSearch {
  static constexpr int kFields = sizeof(State<std::uint32_t>) / sizeof(std::uint32_t);
  static_assert(sizeof(State<Words>) == kFields * sizeof(Words), "every member must be a T");
  static constexpr int kChoices = kFields;
  static constexpr int kRows = kFields + (Spells ? 3 : 1);
  static constexpr int kBlock = 256;
  static constexpr int kMostLevels = Spells ? 12 : 64;
  static constexpr std::int64_t kMostNodes = 1 << 22;

 public:
  explicit LaneSearch(SubtreeWalk& walk) : walk_(walk), levels_(walk.length - walk.depth) {}
  ~LaneSearch() {
    delete[] stacks_;
    delete[] paths_;
  }
  LaneSearch(const LaneSearch&) = delete;
  LaneSearch& operator=(const LaneSearch&) = delete;

  void run(const State<std::uint32_t>& root) {
    walk_.end = SubtreeWalk::End::too_large;
    if (levels_ > kMostLevels) return;
    stacks_ = new Stack[levels_];
    if (Spells) paths_ = new std::uint64_t[2 * walk_.room];
    for (int row = 0; row < kRows; ++row) stacks_->rows[row][0] = 0;
    for (int row = 0; row < kFields; ++row)
      stacks_->rows[row][0] =
          load_state<std::uint32_t>(reinterpret_cast<const char*>(&root) + 4 * row);
    stacks_->rows[kChoices][0] = root.choices();
    stacks_->size = 1;
    for (int level = 0; level < levels_; ++level) drain(level, 1);
    if (is_too_large()) return;
    if constexpr (Spells) spell();
    walk_.end = SubtreeWalk::End::finished;
    walk_.found = found_;
    walk_.effort = 1000 * nodes_ / kMostNodes + 1000 * found_ / walk_.room;
  }

 private:
  struct Stack {
    std::uint32_t rows[kRows][2 * kBlock + 2 * kWordLanes];
    int size = 0;
  };
  struct Fields {
    Words rows[kFields];
  };
  struct Vectors {
    Words rows[kRows];
  };

  bool is_too_large() const { return nodes_ > kMostNodes || found_ > walk_.room; }

  // Until fewer than so many nodes are open at this level.
  void drain(int level, int fewest) {
    Stack& stack = stacks_[level];
    if (level + 1 == levels_) return take_objects(stack);
    while (stack.size >= fewest && !is_too_large()) {
      advance(level);
      if (stacks_[level + 1].size >= kBlock) drain(level + 1, kBlock);
    }
  }

  [[gnu::always_inline]] static int push(const Vectors& nodes, Stack& stack, int at) {
    const Packer pack(nodes.rows[kChoices]);
#pragma GCC unroll 16
    for (int row = 0; row < kRows; ++row) words_at(stack.rows[row] + at) = pack(nodes.rows[row]);
    return at + pack.count();
  }

  void advance(int level) {
    Stack& stack = stacks_[level];
    Stack& below = stacks_[level + 1];
    const int end = stack.size;
    int kept = end > kBlock ? end - kBlock : 0;
    int born = below.size;
    nodes_ += end - kept;
    // Spare lanes repeat the last node, and have no choice.
    for (int row = 0; row < kRows && end % kWordLanes != 0 && kept == 0; ++row) {
      words_at(stack.rows[row] + end) = Words{} + (row == kChoices ? 0 : stack.rows[row][end - 1]);
    }
    for (int at = kept; at < end; at += kWordLanes) {
      Vectors nodes;
#pragma GCC unroll 16
      for (int row = 0; row < kRows; ++row) nodes.rows[row] = words_at(stack.rows[row] + at);
      const Words choice = nodes.rows[kChoices] & -nodes.rows[kChoices];
      nodes.rows[kChoices] ^= choice;
      Fields fields;
#pragma GCC unroll 16
      for (int row = 0; row < kFields; ++row) fields.rows[row] = nodes.rows[row];
      const State<Words> child = __builtin_bit_cast(State<Words>, fields).after(choice);
      fields = __builtin_bit_cast(Fields, child);
      Vectors children;
#pragma GCC unroll 16
      for (int row = 0; row < kRows; ++row)
        children.rows[row] = row < kFields ? fields.rows[row] : nodes.rows[row];
      children.rows[kChoices] = child.choices() & Words(choice != 0);
      if constexpr (Spells) {
        // A power of 2, as a float, has its logarithm in the exponent.
        const auto exponent = Words(__builtin_convertvector(Lanes<int>(choice), Lanes<float>));
        const Words number = (((exponent >> 23) - 127) & 31) << (25 - level % 6 * 5);
        children.rows[kChoices + 1] |= level < 6 ? number : Words{};
        children.rows[kChoices + 2] |= level < 6 ? Words{} : number;
      }
      kept = push(nodes, stack, kept);
      born = push(children, below, born);
    }
    stack.size = kept;
    below.size = born;
  }

  void take_objects(Stack& stack) {
    for (int at = 0; at < stack.size; ++at) {
      std::uint32_t choices = stack.rows[kChoices][at];
      if constexpr (Spells) {
        const std::uint64_t path =
            std::uint64_t{stack.rows[kChoices + 1][at]} << 30 | stack.rows[kChoices + 2][at];
        for (; choices != 0 && found_ < walk_.room; choices &= choices - 1)
          paths_[found_++] = path | std::uint64_t(__builtin_ctz(choices)) << (60 - 5 * levels_);
      }
      found_ += __builtin_popcount(choices);
    }
    stack.size = 0;
  }

  // Sorts the paths by radix, from their last two numbers to their first.
  void spell() {
    std::uint64_t* from = paths_;
    std::uint64_t* to = paths_ + walk_.room;
    for (int shift = 60 - 5 * levels_; shift < 60 && found_ > 1; shift += 10) {
      int starts[1025] = {};
      for (std::int64_t i = 0; i < found_; ++i) ++starts[(from[i] >> shift & 1023) + 1];
      for (int digit = 0; digit < 1024; ++digit) starts[digit + 1] += starts[digit];
      for (std::int64_t i = 0; i < found_; ++i) to[starts[from[i] >> shift & 1023]++] = from[i];
      std::uint64_t* const sorted = to;
      to = from;
      from = sorted;
    }
    std::int32_t* out = walk_.objects;
    for (std::int64_t i = 0; i < found_; ++i) {
      for (int depth = 0; depth < walk_.depth; ++depth) *out++ = walk_.path[depth];
      for (int level = 0; level < levels_; ++level) {
        const auto number = walk_.numbers.least + std::int64_t(from[i] >> (55 - 5 * level) & 31);
        if (number > walk_.numbers.most)
          throw "its choices must lie within the numbers of its shape";
        *out++ = static_cast<std::int32_t>(number);
      }
    }
  }

  SubtreeWalk& walk_;
  const int levels_;
  Stack* stacks_ = nullptr;
  std::uint64_t* paths_ = nullptr;
  std::int64_t nodes_ = 0;
  std::int64_t found_ = 0;
};

// A family in lanes, as a plain one.
template <template <class> class State>
struct OneLane {
  using One = State<std::uint32_t>;

  One state;
  std::int32_t least;

  static Shape shape(Parameters parameters) {
    const Shape own = One::shape(parameters);
    if (own.numbers.most - own.numbers.least >= 32)
      throw "a family in lanes has at most 32 numbers";
    return own;
  }
  static OneLane root(Parameters parameters) {
    return {One::root(parameters), static_cast<std::int32_t>(shape(parameters).numbers.least)};
  }
  template <class Child>
  void children(Child child) const {
    for (std::uint32_t left = state.choices(); left != 0; left &= left - 1)
      child(std::int64_t{least} + __builtin_ctz(left), OneLane{state.after(left & -left), least});
  }
  void simplify()
    requires Simplifies<One>
  {
    state.simplify();
  }

  static void walk_in_lanes(SubtreeWalk& walk) {
    const One root = load_state<OneLane>(walk.state).state;
    if (walk.objects != nullptr) return LaneSearch<State, true>(walk).run(root);
    LaneSearch<State, false>(walk).run(root);
  }
};

}  // namespace rankwise::plugin::detail
