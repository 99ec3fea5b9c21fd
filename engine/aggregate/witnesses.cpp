// A record is five fields, each a length and so many bytes: the key unless it is 0, the position
// with its highest byte first, the object, the values of `with`, and the failure.

#include "engine/aggregate/witnesses.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace rankwise::detail {
namespace {

// A length has seven bits in each byte, and the eighth says that more follow.
constexpr unsigned kMoreBytes = 0x80;

void put_length(std::size_t length, std::string& bytes) {
  for (; length >= kMoreBytes; length /= kMoreBytes)
    bytes += static_cast<char>(length | kMoreBytes);
  bytes += static_cast<char>(length);
}

void put_field(std::string_view field, std::string& bytes) {
  put_length(field.size(), bytes);
  bytes += field;
}

std::string_view take_field(std::string_view& record) {
  std::size_t length = 0;
  for (std::size_t unit = 1;; unit *= kMoreBytes) {
    const auto byte = static_cast<unsigned char>(record.front());
    record.remove_prefix(1);
    length += byte % kMoreBytes * unit;
    if (byte < kMoreBytes) break;
  }
  const std::string_view field = record.substr(0, length);
  record.remove_prefix(length);
  return field;
}

void read_position(std::string_view field, BigInt& position) {
  mpz_import(position.get_mpz_t(), field.size(), 1, 1, 1, 0, field.data());
}

std::int64_t read_key(std::string_view field) {
  std::int64_t key = 0;
  field.copy(reinterpret_cast<char*>(&key), sizeof key);
  return key;
}

bool comes_before(std::string_view record, std::string_view other) {
  const std::int64_t key = read_key(take_field(record));
  if (const std::int64_t others = read_key(take_field(other)); key != others) return key < others;
  const std::string_view a = take_field(record);
  const std::string_view b = take_field(other);
  return std::pair(a.size(), a) < std::pair(b.size(), b);
}

}  // namespace

std::string_view Witnesses::record(std::size_t index) const {
  const std::size_t start = index == 0 ? 0 : ends_[index - 1];
  return std::string_view(bytes_).substr(start, ends_[index] - start);
}

std::string_view Witnesses::field(std::size_t index, int number) const {
  std::string_view fields = record(index);
  for (; number > 0; --number) take_field(fields);
  return take_field(fields);
}

std::int64_t Witnesses::key(std::size_t index) const { return read_key(field(index, 0)); }

BigInt Witnesses::position(std::size_t index) const {
  BigInt position;
  read_position(field(index, 1), position);
  return position;
}

std::string Witnesses::decimal_position(std::size_t index) const {
  const std::string_view digits = field(index, 1);
  std::uint64_t value = 0;
  if (digits.size() > sizeof value) return position(index).get_str();
  for (const char digit : digits) value = value << 8 | static_cast<unsigned char>(digit);
  return std::to_string(value);
}

void Witnesses::read(std::size_t index, Witness& witness) const {
  std::string_view fields = record(index);
  witness.key = read_key(take_field(fields));
  read_position(take_field(fields), witness.position);
  witness.object = take_field(fields);
  const std::string_view with = take_field(fields);
  witness.with.resize(with.size() / sizeof(std::int64_t));
  if (!with.empty()) std::memcpy(witness.with.data(), with.data(), with.size());
  witness.failure = take_field(fields);
}

void Witnesses::push_back(const Witness& witness) {
  const std::size_t size =
      witness.position == 0 ? 0 : mpz_sizeinbase(witness.position.get_mpz_t(), 256);
  put_field(
      {reinterpret_cast<const char*>(&witness.key), witness.key == 0 ? 0 : sizeof witness.key},
      bytes_);
  put_length(size, bytes_);
  bytes_.resize(bytes_.size() + size);
  mpz_export(bytes_.data() + bytes_.size() - size, nullptr, 1, 1, 1, 0,
             witness.position.get_mpz_t());
  put_field(witness.object, bytes_);
  put_field({reinterpret_cast<const char*>(witness.with.data()),
             witness.with.size() * sizeof(std::int64_t)},
            bytes_);
  put_field(witness.failure, bytes_);
  ends_.push_back(bytes_.size());
}

void Witnesses::append(std::string_view record) {
  bytes_ += record;
  ends_.push_back(bytes_.size());
}

void Witnesses::truncate(std::size_t size) {
  if (size >= ends_.size()) return;
  ends_.resize(size);
  bytes_.resize(size == 0 ? 0 : ends_.back());
}

void Witnesses::merge(Witnesses other, std::size_t limit) {
  if (empty()) std::swap(*this, other);
  if (!other.empty()) {
    std::size_t settled = size();
    while (settled > 0 && comes_before(other.record(0), record(settled - 1))) --settled;
    Witnesses later;
    for (std::size_t i = settled; i < size(); ++i) later.append(record(i));
    truncate(settled);
    for (std::size_t i = 0, j = 0; size() < limit && (i < later.size() || j < other.size());) {
      const bool others_turn =
          i == later.size() || (j < other.size() && comes_before(other.record(j), later.record(i)));
      append(others_turn ? other.record(j++) : later.record(i++));
    }
  }
  truncate(limit);
}

}  // namespace rankwise::detail
