#include "engine/verify/checksum.hpp"

#include "kernels/base/random.hpp"

#define RANKWISE_VECTOR_FILE "engine/verify/checksum.cpp"
#include "kernels/tiles/each_target.hpp"

HWY_BEFORE_NAMESPACE();
namespace rankwise::detail::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

std::uint64_t add_mixed(const std::uint32_t* sums, std::size_t size) {
  std::uint64_t total = 0;
  for (std::size_t lane = 0; lane < size; ++lane) {
    std::uint32_t hash = sums[lane];
    hash = (hash ^ hash >> 16) * 0x85EB'CA6BU;
    hash = (hash ^ hash >> 13) * 0xC2B2'AE35U;
    total += hash ^ hash >> 16;
  }
  return total;
}

std::uint64_t hash_objects(const ObjectList& objects, std::size_t size,
                           const std::uint32_t* weights, std::uint32_t* sums) {
  const hn::CappedTag<std::uint32_t, ObjectList::kSlackBytes / sizeof(Symbol)> tag;
  const std::size_t block = hn::Lanes(tag);
  for (std::size_t lane = 0; lane < size; ++lane) {
    const auto* const numbers = reinterpret_cast<const std::uint32_t*>(objects[lane].data());
    const std::size_t length = objects[lane].size();
    auto sum = hn::Zero(tag);
    for (std::size_t at = 0; at < length; at += block) {
      const auto terms = hn::Mul(hn::LoadU(tag, numbers + at), hn::LoadU(tag, weights + at + 1));
      sum = hn::Add(sum, hn::IfThenElseZero(hn::FirstN(tag, length - at), terms));
    }
    sums[lane] =
        hn::GetLane(hn::SumOfLanes(tag, sum)) + weights[0] * static_cast<std::uint32_t>(length);
  }
  return add_mixed(sums, size);
}

template <class T>
void add_rows(const Tile& tile, const std::uint32_t* weights, std::uint32_t* HWY_RESTRICT sums) {
  const Rows<T> rows = tile.rows<T>();
  const std::size_t size = tile.size;
  for (std::size_t row = 0; row < tile.depth(); ++row) {
    const T* const symbols = rows[row];
    const std::uint32_t weight = weights[row];
    for (std::size_t lane = 0; lane < size; ++lane) sums[lane] += weight * symbols[lane];
  }
}

std::uint64_t hash_codes(const Tile& tile, const std::uint32_t* weights, std::uint32_t* sums) {
  std::uint32_t of_head = *weights++;
  for (const Symbol symbol : tile.head) of_head += *weights++ * static_cast<std::uint32_t>(symbol);
  std::fill_n(sums, tile.size, of_head);
  if (tile.tails->width() == LaneWidth::one) {
    add_rows<std::uint8_t>(tile, weights, sums);
  } else {
    add_rows<std::uint32_t>(tile, weights, sums);
  }
  return add_mixed(sums, tile.size);
}

}  // namespace
}  // namespace rankwise::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rankwise::detail {

HWY_EXPORT(hash_objects);
HWY_EXPORT(hash_codes);

// One for the length, one for each position, and a block to spare.
const std::uint32_t* Checksum::weights(std::size_t length) {
  while (weights_.size() <= length + ObjectList::kSlackBytes) {
    weights_.push_back(static_cast<std::uint32_t>(Random(0, weights_.size()).bits()) | 1U);
  }
  return weights_.data();
}

std::uint64_t Checksum::of_objects(const Tile& tile) {
  if (tile.objects == nullptr) {
    reader_.open(tile);
    reader_.unpack(first_lanes(tile.size), unpacked_);
  }
  const ObjectList& objects = tile.objects != nullptr ? *tile.objects : unpacked_;
  return HWY_DYNAMIC_DISPATCH(hash_objects)(objects, tile.size, weights(objects.longest()),
                                            sums_.data());
}

std::uint64_t Checksum::of_codes(const Tile& tile) {
  reader_.open(tile);
  const Tile& coded = reader_.coded();
  return HWY_DYNAMIC_DISPATCH(hash_codes)(coded, weights(coded.code_length()), sums_.data());
}

}  // namespace rankwise::detail
#endif
