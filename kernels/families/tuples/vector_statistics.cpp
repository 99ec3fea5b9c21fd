#include "kernels/families/tuples/tuples.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::tuples)

template <class V>
struct Sum {
  V sum = 0;
  HWY_INLINE void step(V entry, std::int64_t) { sum += entry; }
  HWY_INLINE V result() const { return sum; }
};

template <class V>
struct Zeros {
  V count = 0;
  HWY_INLINE void step(V entry, std::int64_t) { count += entry == 0; }
  HWY_INLINE V result() const { return count; }
};

Kernels kernels() { return {.sum = fold<Sum>, .zeros = fold<Zeros>}; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::tuples, kernels)
