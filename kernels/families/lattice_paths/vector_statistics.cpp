// The statistics of lattice paths and of chains, over steps in lanes.

#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::lattice_paths)

template <class V>
struct Height {
  V level = 0;
  V highest = 0;
  HWY_INLINE void step(V symbol, std::int64_t) {
    level += symbol - 1;
    highest = max(highest, level);
  }
  HWY_INLINE V result() const { return highest; }
};

template <class V>
struct Area {
  V level = 0;
  V sum = 0;
  HWY_INLINE void step(V symbol, std::int64_t) {
    level += symbol - 1;
    sum += level;
  }
  HWY_INLINE V result() const { return sum; }
};

template <class V>
struct Returns {
  V level = 0;
  V returns = 0;
  HWY_INLINE void step(V symbol, std::int64_t) {
    level += symbol - 1;
    returns += max(level, symbol) == 0;
  }
  HWY_INLINE V result() const { return returns; }
};

template <class V>
struct Ups {
  V ups = 0;
  HWY_INLINE void step(V symbol, std::int64_t) { ups += symbol == 2; }
  HWY_INLINE V result() const { return ups; }
};

template <class V>
struct Peaks {
  V previous = 0;
  V peaks = 0;
  HWY_INLINE void step(V symbol, std::int64_t) {
    peaks += previous - symbol == 2;
    previous = symbol;
  }
  HWY_INLINE V result() const { return peaks; }
};

// One more than the last level.
template <class V>
struct ChainLength {
  V length = 1;
  HWY_INLINE void step(V symbol, std::int64_t) { length += symbol - 1; }
  HWY_INLINE V result() const { return length; }
};

// A bit is the step of twice its value.
template <template <class> class Fold>
struct OverBits {
  template <class V>
  struct In {
    Fold<V> steps{};
    HWY_INLINE void step(V bit, std::int64_t index) { steps.step(bit + bit, index); }
    HWY_INLINE V result() const { return steps.result(); }
  };
};

StepKernels step_kernels() {
  return {.height = fold<Height>,
          .area = fold<Area>,
          .returns = fold<Returns>,
          .ups = fold<Ups>,
          .peaks = fold<Peaks>};
}

BitKernels bit_kernels() {
  return {.height = fold<OverBits<Height>::In>,
          .peaks = fold<OverBits<Peaks>::In>,
          .length = fold<OverBits<ChainLength>::In>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::lattice_paths, step_kernels)
RANKWISE_DISPATCH(rankwise::detail::lattice_paths, bit_kernels)
