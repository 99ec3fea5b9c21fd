#include "engine/slice.hpp"

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

Window Slice::window(const BigInt& total) const {
  const auto checked = [&](std::string_view option, BigInt rank) {
    if (rank > total) {
      refuse("--{} {} is past the end; it can be at most the count, {}", option,
             quote(rank.get_str()), quote(total.get_str()));
    }
    return rank;
  };
  const Interval whole{checked("from", from.value_or(0)), checked("to", to.value_or(total))};
  if (whole.from > whole.to) refuse("--from is above --to; the window is from <= rank < to");
  return {
      .total = total, .whole = whole, .part = part ? whole.part(part->index, part->parts) : whole};
}

Window Slice::window(const Family& family, const Order& order) const {
  if (from || to) require_ranks(family, order);
  return window(family.positions(order));
}

const Order& Slice::serial(const Order& order) const {
  return order.in_one_piece && !part ? *order.in_one_piece : order;
}

std::string Slice::text() const {
  return fmt::format("{}..{} {}", from ? from->get_str() : "", to ? to->get_str() : "",
                     part ? part->index.get_str() + "/" + part->parts.get_str() : "");
}

void require_ranks(const Family& family, const Order& order) {
  if (!order.ranked()) {
    refuse("{} has no ranks in the order '{}'; list, stats and --part work without them",
           family.name, order.name);
  }
}

}  // namespace rankwise::detail
