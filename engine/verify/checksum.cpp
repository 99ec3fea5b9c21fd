#include "engine/verify/checksum.hpp"

#include "kernels/base/random.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail)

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

// One for the length, one for each position, and a block to spare.
const std::uint32_t* weights_for(std::size_t length) {
  thread_local std::vector<std::uint32_t> weights;
  while (weights.size() <= length + ObjectList::kSlackBytes) {
    weights.push_back(static_cast<std::uint32_t>(Random(0, weights.size()).bits()) | 1U);
  }
  return weights.data();
}

std::uint64_t checksum_of_objects(const ObjectList& objects, std::size_t size) {
  const std::uint32_t* const weights = weights_for(objects.longest());
  std::uint32_t sums[kTileLanes];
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

std::uint64_t checksum_of_codes(const Tile& tile) {
  const std::uint32_t* weights = weights_for(tile.code_length());
  std::uint32_t sums[kTileLanes];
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

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail, checksum_of_objects)
RANKWISE_DISPATCH(rankwise::detail, checksum_of_codes)
