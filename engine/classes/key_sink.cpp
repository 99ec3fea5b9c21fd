// Result files hold slices, so the hash must never change. It reads only the values: it mixes the
// sum of each column's value times a constant of that column.

#include "engine/classes/key_sink.hpp"

#include <bit>

#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/array_column.hpp"
#include "kernels/base/varints.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
constexpr int kWidestPacked = 48;

constexpr std::uint64_t mixed(std::uint64_t bits) { return (bits ^ bits >> 32) * kGoldenRatio; }

// What a value's upper half adds to it, which is nothing if it fits 32 bits.
constexpr std::uint32_t upper_part(std::int64_t value) {
  return static_cast<std::uint32_t>(((static_cast<std::uint64_t>(value) + (1U << 31)) >> 32) *
                                    kGoldenRatio);
}

// In whole blocks, which the compiler vectorizes.
template <class T>
void add_multiples(const T* __restrict lanes, std::int64_t least, std::uint32_t factor,
                   std::size_t size, std::uint32_t* __restrict sums) {
  const bool is_narrow = sizeof(T) <= 2 && -(1 << 30) < least && least < 1 << 30;
  for (std::size_t block = 0; is_narrow && block < size; block += kWidestVector) {
    for (std::size_t i = block; i < block + kWidestVector; ++i)
      sums[i] += (static_cast<std::uint32_t>(least) +
                  static_cast<std::uint32_t>(static_cast<T>(lanes[i] - static_cast<T>(least)))) *
                 factor;
  }
  for (std::size_t i = 0; !is_narrow && i < size; ++i) {
    const std::int64_t value = Column::value_of(lanes[i], least);
    sums[i] += (static_cast<std::uint32_t>(value) + upper_part(value)) * factor;
  }
}

}  // namespace

TileKeys::TileKeys(const Plan& plan) {
  int used = 64;
  for (const Program::Value value : plan.groups) {
    Field& field = fields_.emplace_back(Field{.value = value});
    if (value.kind == ValueKind::array) continue;
    const auto width = static_cast<int>(std::bit_width(plan.program.bounds(value.id).spread()));
    const int bits = width > kWidestPacked ? 64 : std::max(width, 1);
    if (used + bits > 64) {
      words_.emplace_back();
      used = 0;
    }
    field.word = words_.size() - 1;
    field.shift = std::exchange(used, used + bits);
  }
}

void TileKeys::evaluate(const Matches& matches) {
  for (Field& field : fields_) {
    if (field.value.kind == ValueKind::array) {
      field.arrays = &matches.evaluator.arrays(field.value.id, matches.lanes);
    } else {
      field.numbers = &matches.evaluator.column(field.value.id, matches.lanes);
    }
  }
}

void TileKeys::add_to_hashes(const Field& field, std::uint32_t factor, std::size_t size) {
  if (field.numbers != nullptr) {
    with_lane_type(field.numbers->width(), [&]<class T>(T) {
      add_multiples(field.numbers->lanes<T>(), field.numbers->bounds().least, factor, size,
                    hashes_.data());
    });
    return;
  }
  for (const Lane lane : lanes_) {
    std::uint64_t hash = 1;
    for (const std::int64_t number : (*field.arrays)[lane]) hash = mixed(hash) + number;
    hashes_[lane] += static_cast<std::uint32_t>(mixed(hash) >> 32) * factor;
  }
}

// A column with loose bounds has a word to itself, in which a small value is a small number.
void TileKeys::add_to_words(const Field& field) {
  const Bounds bounds = field.numbers->bounds();
  const bool is_loose = bounds.spread() >> kWidestPacked != 0;
  const int shift = field.shift;
  std::uint64_t* word = words_[field.word].data();
  with_lane_type(field.numbers->width(), [&]<class T>(T) {
    const T* const values = field.numbers->lanes<T>();
    for (const Lane lane : lanes_) {
      const auto value = static_cast<std::uint64_t>(Column::value_of(values[lane], bounds.least));
      *word++ |= is_loose ? value << 1 ^ -(value >> 63) : (value - bounds.least) << shift;
    }
  });
}

void TileKeys::choose(const Matches& matches, const KeyStore& store) {
  chosen_lanes(matches.lanes, lanes_);
  hashes_.assign(round_up(matches.lanes.size, kWidestVector), 0);
  std::uint64_t factor = 0;
  for (const Field& field : fields_) {
    factor = mixed(mixed(factor + kGoldenRatio));
    add_to_hashes(field, static_cast<std::uint32_t>(factor >> 32) | 1, matches.lanes.size);
  }

  const std::uint64_t first = store.first();
  const std::uint64_t slices = store.end() - first;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    const auto slice = static_cast<std::uint32_t>(mixed(hashes_[lanes_[i]]) >> 32);
    lanes_[kept] = lanes_[i];
    hashes_[kept] = slice;
    kept += slice - first < slices ? 1 : 0;
  }
  lanes_.resize(kept);
  for (std::vector<std::uint64_t>& words : words_) words.assign(kept, 0);
  for (const Field& field : fields_) {
    if (field.numbers != nullptr) add_to_words(field);
  }
}

KeyView TileKeys::key(std::size_t index) {
  key_.clear();
  for (const std::vector<std::uint64_t>& words : words_) put_varint(key_, words[index]);
  for (const Field& field : fields_) {
    if (field.arrays == nullptr) continue;
    const auto array = (*field.arrays)[lanes_[index]];
    put_varint(key_, array.size());
    for (const std::int64_t number : array) put_signed(key_, number);
  }
  return key_.view();
}

void KeySink::add(const Matches& matches) {
  keys_.choose(matches, *store_);
  seen_ += matches.lanes.count;
  for (std::size_t i = 0; i < keys_.size(); ++i) writer_.add(keys_.slice(i), keys_.key(i));
}

}  // namespace rankwise::detail
