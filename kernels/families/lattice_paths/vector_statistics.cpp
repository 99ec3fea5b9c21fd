// The statistics of lattice paths and of chains, over steps in lanes.

#include "kernels/families/lattice_paths/lattice_paths.hpp"

#define RANKWISE_VECTOR_FILE "kernels/families/lattice_paths/vector_statistics.cpp"
#include "kernels/tiles/each_target.hpp"
#include "kernels/tiles/fold-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {
namespace {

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

TileKernels path_step_kernels() {
  static constexpr TileKernel kKernels[] = {
      {"height", fold<Height>}, {"area", fold<Area>},   {"returns", fold<Returns>},
      {"ups", fold<Ups>},       {"peaks", fold<Peaks>},
  };
  return kKernels;
}

TileKernels path_bit_kernels() {
  static constexpr TileKernel kKernels[] = {
      {"height", fold<OverBits<Height>::In>},
      {"peaks", fold<OverBits<Peaks>::In>},
      {"length", fold<OverBits<ChainLength>::In>},
  };
  return kKernels;
}

}  // namespace
}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rankwise::detail {

HWY_EXPORT(path_step_kernels);
HWY_EXPORT(path_bit_kernels);
TileKernels lattice_paths::step_kernels() { return HWY_DYNAMIC_DISPATCH(path_step_kernels)(); }
TileKernels lattice_paths::bit_kernels() { return HWY_DYNAMIC_DISPATCH(path_bit_kernels)(); }

}  // namespace rankwise::detail
#endif
