#pragma once

#include <optional>
#include <string>

#include "engine/schedule/interval_set.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The positions that a job answers for.
struct Window {
  BigInt total;    // in the order
  Interval whole;  // before it was cut into parts
  Interval part;
};

// `--from`, `--to` and `--part` as given. Turning them into a window needs the count, which may be
// slow, and which only one MPI rank needs.
struct Slice {
  struct Part {
    BigInt index;
    BigInt parts;
  };

  std::optional<BigInt> from = {};
  std::optional<BigInt> to = {};
  std::optional<Part> part = {};

  Window window(const BigInt& total) const;
  Window window(const Family& family, const Order& order) const;
  // For one walk from end to end: in one piece, unless a part asks for shards.
  const Order& serial(const Order& order) const;
  std::string text() const;
};

// Refuses an order without ranks.
void require_ranks(const Family& family, const Order& order);

}  // namespace rankwise::detail
