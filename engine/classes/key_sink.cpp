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

void TileKeys::add_to_hashes(const Field& field, std::uint64_t factor) {
  const std::size_t count = lanes_.size();
  const Lane* const lanes = lanes_.data();
  std::uint64_t* const hashes = hashes_.data();
  if (field.arrays != nullptr) {
    for (std::size_t i = 0; i < count; ++i) {
      std::uint64_t hash = 1;
      for (const std::int64_t number : (*field.arrays)[lanes[i]]) hash = mixed(hash) + number;
      hashes[i] += hash * factor;
    }
    return;
  }
  with_lane_type(field.numbers->width(), [&]<class T>(T) {
    const T* const values = field.numbers->lanes<T>();
    const std::int64_t least = field.numbers->bounds().least;
    for (std::size_t i = 0; i < count; ++i)
      hashes[i] += Column::value_of(values[lanes[i]], least) * factor;
  });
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
  hashes_.assign(lanes_.size(), 0);
  std::uint64_t factor = 0;
  for (const Field& field : fields_)
    add_to_hashes(field, (factor = mixed(mixed(factor + kGoldenRatio))) | 1);

  const std::uint64_t first = store.first();
  const std::uint64_t slices = store.end() - first;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < lanes_.size(); ++i) {
    const std::uint64_t slice = mixed(hashes_[i]) >> 32;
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
