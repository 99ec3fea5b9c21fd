#include "kernels/tiles/tile_reader.hpp"

#include <array>
#include <numeric>

#include "kernels/base/assertion.hpp"
#include "kernels/tiles/alphabet.hpp"
#include "kernels/tiles/reframing.hpp"
#include "kernels/tiles/tail_symbols.hpp"

namespace rankwise::detail {
namespace {

// The numbers between the margins, for each lane of a table.
struct Middles : ObjectList {};

// The same as rows, with 0 past the end of a short object.
struct MiddleRows : TailTable {
  explicit MiddleRows(const ObjectList& middles)
      : TailTable(middles.size(), middles.longest(),
                  std::ranges::max(ObjectView(middles.items(), middles.starts()[middles.size()]))) {
    assign(middles);
  }
};

}  // namespace

LaneList first_lanes(std::size_t count) {
  RANKWISE_ASSERT(count <= kTileLanes);
  static constexpr auto kAll = [] {
    std::array<Lane, kTileLanes> lanes{};
    std::iota(lanes.begin(), lanes.end(), Lane{0});
    return lanes;
  }();
  return {kAll.data(), count};
}

const Tile& TileReader::coded() {
  if (tile_.tails != nullptr) return tile_;
  RANKWISE_ASSERT(!coding_.lossy);
  const ObjectList* codes = tile_.objects;
  if (coding_.encode) {
    codes_.clear();
    for (std::size_t lane = 0; lane < tile_.objects->size(); ++lane) {
      coding_.encode((*tile_.objects)[lane], code_);
      codes_.push_back(code_);
    }
    codes = &codes_;
  }
  if (!encoded_ || encoded_->size() < codes->size()) {
    encoded_ = std::make_unique<TailTable>(codes->size(), coding_.length, coding_.largest);
  }
  encoded_->assign(*codes);
  tile_.tails = encoded_.get();
  return tile_;
}

ObjectView TileReader::decode(std::size_t table_lane, ObjectView alphabet) {
  code_.resize(tile_.code_length());
  Symbol* const tail = std::copy(tile_.head.begin(), tile_.head.end(), code_.data());
  with_symbols(*tile_.tails, [=, depth = tile_.depth()](auto symbol_at) {
    for (std::size_t row = 0; row < depth; ++row) {
      const Symbol symbol = symbol_at(row, table_lane);
      tail[row] = alphabet.empty() ? symbol : alphabet[symbol];
    }
  });
  if (!coding_.decode) return code_;
  coding_.decode(code_, object_);
  return object_;
}

void TileReader::find_frame() {
  RANKWISE_ASSERT(is_framed());
  const Margins margins = coding_.decode ? coding_.margins(tile_.head) : Margins{tile_.head.size()};
  const ObjectView any = coding_.decode ? decode(tile_.first, {}) : tile_.head;
  margins_.clear();
  margins_.push_back(any.first(margins.front));
  margins_.push_back(any.last(margins.back));

  const Middles& middles = tile_.tails->derived([&] {
    Middles made;
    for (std::size_t lane = 0; lane < tile_.tails->size(); ++lane) {
      const ObjectView whole = decode(lane, {});
      made.push_back(whole.subspan(margins.front, whole.size() - margins.front - margins.back));
    }
    return made;
  });
  frame_ = {.front = margins_[0], .middles = &middles, .back = margins_[1]};
  framed_ = true;
}

ObjectView TileReader::object(std::size_t lane) {
  if (tile_.objects != nullptr) return (*tile_.objects)[lane];
  if (tile_.decoder != nullptr) return tile_.decoder->object(tile_.first + lane);
  // Decoding a whole table for the sake of one lane would not pay.
  if (!framed_ && !(is_framed() && tile_.tails->has_derived<Middles>())) {
    return decode(tile_.first + lane, tile_.alphabet);
  }
  const auto only = static_cast<Lane>(lane);
  unpack({&only, 1}, unpacked_);
  return unpacked_[0];
}

void TileReader::unpack(LaneList lanes, ObjectList& objects) {
  if (TileReader& other = quickest_for_objects(*this); &other != this) {
    other.unpack(lanes, objects);
    return;
  }
  objects.clear();
  if (!is_framed()) {
    for (const Lane lane : lanes) objects.push_back(object(lane));
    return;
  }
  const Frame parts = frame();
  if (!tile_.alphabet.empty() && parts.back.empty()) {
    unpack_through_alphabet(parts.front, *parts.middles, tile_, lanes, objects);
    return;
  }
  const std::size_t longest = parts.front.size() + parts.middles->longest() + parts.back.size();
  objects.append(lanes.size(), longest, [&, first = tile_.first](std::size_t i, Symbol* out) {
    const ObjectView middle = (*parts.middles)[first + lanes[i]];
    out = copy_in_blocks(parts.front.data(), parts.front.size(), out);
    if (tile_.alphabet.empty()) {
      out = copy_in_blocks(middle.data(), middle.size(), out);
    } else {
      for (const Symbol symbol : middle) *out++ = tile_.alphabet[symbol];
    }
    return copy_in_blocks(parts.back.data(), parts.back.size(), out);
  });
}

void TileReader::numbers_at(std::size_t index, Column& column) {
  if (coding_.is_the_object() && is_framed()) {
    if (index < tile_.head.size()) {
      column.fill(tile_.size, tile_.head[index]);
    } else if (index >= tile_.code_length()) {
      column.fill(tile_.size, 0);
    } else if (column.width() >= width_for(coding_.largest) && column.width() != LaneWidth::eight) {
      copy_row_through_alphabet(tile_, index - tile_.head.size(), column);
    } else {
      for (std::size_t lane = 0; lane < tile_.size; ++lane) {
        column.set(lane, letter(tile_.tails->get(index - tile_.head.size(), tile_.first + lane)));
      }
    }
    return;
  }
  if (TileReader& other = quickest_for_objects(*this); &other != this) {
    other.numbers_at(index, column);
    return;
  }
  const auto number_in = [](ObjectView numbers, std::size_t at) {
    return at < numbers.size() ? numbers[at] : 0;
  };
  if (!is_framed()) {
    for (std::size_t lane = 0; lane < tile_.size; ++lane) {
      column.set(lane, number_in(object(lane), index));
    }
    return;
  }
  const Frame parts = frame();
  if (index < parts.front.size()) {
    column.fill(tile_.size, parts.front[index]);
    return;
  }
  const std::size_t at = index - parts.front.size();
  if (parts.back.empty() && at < parts.middles->longest() && column.width() != LaneWidth::eight) {
    const TailTable& rows = tile_.tails->derived([&] { return MiddleRows(*parts.middles); });
    if (rows.width() <= column.width()) {
      copy_row_through_alphabet({.size = tile_.size, .tails = &rows, .first = tile_.first}, at,
                                column);
      return;
    }
  }
  with_lane_type(column.width(), [&, size = tile_.size, first = tile_.first]<class T>(T) {
    T* const out = column.lanes<T>();
    for (std::size_t lane = 0; lane < size; ++lane) {
      const ObjectView middle = (*parts.middles)[first + lane];
      out[lane] = static_cast<T>(at < middle.size() ? middle[at]
                                                    : number_in(parts.back, at - middle.size()));
    }
  });
}

void TileReader::lengths(Column& column) {
  if (TileReader& other = quickest_for_objects(*this); &other != this) {
    other.lengths(column);
    return;
  }
  if (!is_framed()) {
    for (std::size_t lane = 0; lane < tile_.size; ++lane)
      column.set(lane, std::ssize(object(lane)));
    return;
  }
  const Frame parts = frame();
  for (std::size_t lane = 0; lane < tile_.size; ++lane) {
    column.set(lane, std::ssize(parts.front) + std::ssize((*parts.middles)[tile_.first + lane]) +
                         std::ssize(parts.back));
  }
}

}  // namespace rankwise::detail
