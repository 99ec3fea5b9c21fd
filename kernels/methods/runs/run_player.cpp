#include "kernels/methods/runs/run_player.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/base/assertion.hpp"
#include "kernels/tiles/alphabet.hpp"

namespace rankwise::detail {
namespace {

constexpr Symbol kPadding = UINT8_MAX;
// All the rows of a tile are written for each, so they should stay in the first caches.
constexpr std::size_t kLanesOfRunTile = 2048;

void encode_into(const Coding& coding, ObjectView object, Object& code) {
  if (coding.encode) {
    coding.encode(object, code);
  } else {
    code.assign(object.begin(), object.end());
  }
}

TailTable padded_table(const ObjectList& lists) {
  TailTable table(lists.size(), lists.longest(), kPadding);
  for (std::size_t row = 0; row < table.depth(); ++row) table.fill(row, 0, table.size(), kPadding);
  table.assign(lists);
  return table;
}

}  // namespace

LearntRun LearntRun::from(Cursor& cursor, ObjectView first, RunFrame frame, const RunRule& rule,
                          const Coding& coding) {
  ObjectList middles;
  ObjectList codes;
  Object code;
  const bool has_alphabet = !frame.alphabet.empty();
  RANKWISE_ASSERT(!has_alphabet || coding.is_the_object());
  RunFrame next;
  for (std::optional<ObjectView> object = first; object; std::swap(frame, next)) {
    middles.push_back(frame.middle);
    if (!has_alphabet) {
      encode_into(coding, *object, code);
      codes.push_back(code);
    }
    if (object = cursor.next(); !object) break;
    rule.split(*object, next);
    if (!next.continues(frame)) break;
  }
  LearntRun run{.size = middles.size()};
  if (run.size < kShortest) return run;
  run.middles.emplace(padded_table(middles));
  if (has_alphabet) {
    for (std::size_t row = 0; row < middles.longest(); ++row)
      run.places.push_back(frame.front.size() + row);
    return run;
  }
  const TailTable all = padded_table(codes);
  for (std::size_t row = 0; row < coding.length; ++row) {
    const std::uint8_t* const symbols = all.rows<std::uint8_t>()[row];
    if (!std::equal(symbols + 1, symbols + run.size, symbols)) run.places.push_back(row);
  }
  TailTable& rows = run.rows.emplace(run.size, run.places.size(), kPadding);
  for (std::size_t i = 0; i < run.places.size(); ++i)
    std::memcpy(rows.row_to_fill<std::uint8_t>(i), all.rows<std::uint8_t>()[run.places[i]],
                run.size);
  return run;
}

RunPlayer::RunPlayer(const Coding& coding)
    : coding_(coding),
      table_(kLanesOfRunTile, coding.length, coding.largest),
      filled_(coding.length, -1),
      letters_({0, coding.largest}, table_.width()),
      frame_coding_{
          .decode =
              [this](ObjectView middle, Object& object) {
                object = frame_.front;
                object.insert(object.end(), middle.begin(), std::ranges::find(middle, kPadding));
                object.insert(object.end(), frame_.back.begin(), frame_.back.end());
              },
          .margins =
              [this](ObjectView) { return Margins{frame_.front.size(), frame_.back.size()}; }} {}

void RunPlayer::begin(const LearntRun& run, ObjectView first, const RunFrame& frame) {
  RANKWISE_ASSERT(run.middles);
  run_ = &run;
  middles_ = run.middles ? &*run.middles : nullptr;
  frame_ = frame;
  encode_into(coding_, first, code_);
  for (const std::size_t row : run.places) filled_[row] = code_[row] = -1;
  for (std::size_t row = 0; row < code_.size(); ++row) {
    if (std::exchange(filled_[row], code_[row]) != code_[row])
      table_.fill(row, 0, kLanesOfRunTile, code_[row]);
  }
}

Tile RunPlayer::tile(std::size_t first_lane, std::size_t most) {
  first_lane_ = first_lane;
  const std::size_t size = std::min({most, kLanesOfRunTile, run_->size - first_lane});
  const Tile middles{
      .size = size, .tails = middles_, .first = first_lane, .alphabet = frame_.alphabet};
  for (std::size_t i = 0; i < run_->places.size(); ++i) {
    if (run_->rows) {
      std::memcpy(table_.row_to_fill<std::uint8_t>(run_->places[i]),
                  run_->rows->rows<std::uint8_t>()[i] + first_lane, size);
      continue;
    }
    copy_row_through_alphabet(middles, i, letters_);
    with_lane_type(table_.width(), [&]<class T>(T) {
      std::copy_n(letters_.lanes<T>(), size, table_.row_to_fill<T>(run_->places[i]));
    });
  }
  table_.refresh();
  framed_.open(middles);
  return {.size = size, .tails = &table_, .decoder = this};
}

TileReader& RunPlayer::framed(const Tile& part) {
  if (Tile middles = framed_.tile();
      middles.first != first_lane_ + part.first || middles.size != part.size) {
    middles.first = first_lane_ + part.first;
    middles.size = part.size;
    framed_.open(middles);
  }
  return framed_;
}

const Object& RunPlayer::object_at(std::size_t lane) {
  object_ = frame_.front;
  const Rows<std::uint8_t> rows = middles_->rows<std::uint8_t>();
  for (std::size_t row = 0; row < middles_->depth() && rows[row][lane] != kPadding; ++row)
    object_.push_back(frame_.alphabet.empty() ? rows[row][lane] : frame_.alphabet[rows[row][lane]]);
  object_.insert(object_.end(), frame_.back.begin(), frame_.back.end());
  return object_;
}

}  // namespace rankwise::detail
