#include "kernels/model/sampling.hpp"

#include <memory>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

class SampleCursor final : public Cursor {
 public:
  SampleCursor(Sampler sampler, std::uint64_t seed, std::uint64_t index)
      : sampler_(std::move(sampler)), seed_(seed), index_(index) {}

  std::optional<ObjectView> next() override {
    Random random(seed_, index_++);
    sampler_(random, object_);
    return object_;
  }

 private:
  Sampler sampler_;
  std::uint64_t seed_;
  std::uint64_t index_;
  Object object_;
};

Sampler sampler_of(const Family& family) {
  if (family.sample) return family.sample;
  const Order& order = family.order();
  if (!order.ranked()) refuse("{} has no ranks, and so no uniform samples; use list", family.name);
  const BigInt count = family.count();
  if (count == 0) refuse("{} has no objects to sample", family.title());
  return [count, unrank = order.unrank](Random& random, Object& object) {
    object = unrank(random.big_below(count));
  };
}

}  // namespace

Order sample_order(const Family& family, std::uint64_t seed) {
  return {.name = "sample",
          .definition = "Independent uniform objects.",
          .steps = {.cursor = [sampler = sampler_of(family), seed](const BigInt& index) {
            return std::make_unique<SampleCursor>(sampler, seed, index.get_ui());
          }}};
}

}  // namespace rankwise::detail
