#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <tuple>
#include "kernels/base/big.hpp"

namespace rankwise::detail {

struct Witness {
  BigInt position;
  std::string object;
  std::vector<std::int64_t> with = {};  // an array is its length and then its numbers
  // Why `with` has no values. That ends the run only if this is still a witness at its end.
  std::string failure = {};
  std::int64_t key = 0;  // under `--top` and in a contest, the lower the better

  bool operator==(const Witness&) const = default;
};

// What an object must beat to be among the best.
struct Bar {
  std::int64_t key = 0;
  BigInt position;

  bool operator<(const Bar& other) const {
    return key != other.key ? key < other.key : position < other.position;
  }
};

// Witnesses in the order of their keys, and then of their positions. There may be millions, so they
// are packed into one string, at little more than the size of their text.
class Witnesses {
 public:
  std::size_t size() const { return ends_.size(); }
  std::size_t bytes() const { return bytes_.size(); }
  bool empty() const { return ends_.empty(); }
  BigInt position(std::size_t index) const;
  std::int64_t key(std::size_t index) const;
  std::string decimal_position(std::size_t index) const;
  std::string_view object(std::size_t index) const { return field(index, 2); }
  std::string_view failure(std::size_t index) const { return field(index, 4); }

  // Overwrites `witness`, whose memory is used again.
  void read(std::size_t index, Witness& witness) const;
  template <class Visit>
  void each(const Visit& visit) const {
    Witness witness;
    for (std::size_t i = 0; i < size(); ++i) {
      read(i, witness);
      visit(witness);
    }
  }

  void push_back(const Witness& witness);
  // Keeps the lowest of both. The cost is in what lies above the other's first.
  void merge(Witnesses other, std::size_t limit);

  // For messages between ranks.
  auto members() { return std::tie(bytes_, ends_); }
  auto members() const { return std::tie(bytes_, ends_); }
  bool operator==(const Witnesses&) const = default;

 private:
  std::string_view record(std::size_t index) const;
  std::string_view field(std::size_t index, int number) const;
  void append(std::string_view record);
  void truncate(std::size_t size);

  std::string bytes_;
  std::vector<std::size_t> ends_;
};

}  // namespace rankwise::detail
