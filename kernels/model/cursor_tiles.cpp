#include "kernels/model/cursor_tiles.hpp"

#include <algorithm>
#include <utility>

namespace rankwise::detail {
namespace {

class CursorTiles final : public TileStream {
 public:
  CursorTiles(Stepping steps, std::size_t capacity)
      : steps_(std::move(steps)), capacity_(capacity) {}

  void seek(const BigInt& position) override { cursor_ = steps_.cursor(position); }

  Tile next(std::size_t most) override {
    objects_.clear();
    for (std::size_t room = std::min(most, capacity_); room > 0; --room) {
      const std::optional<ObjectView> object = cursor_->next();
      if (!object) break;
      objects_.push_back(*object);
    }
    return {.size = objects_.size(), .objects = &objects_};
  }

 private:
  Stepping steps_;
  std::size_t capacity_;
  std::unique_ptr<Cursor> cursor_;
  ObjectList objects_;
};

}  // namespace

std::unique_ptr<TileStream> tiles_from_cursor(Stepping steps, std::int64_t longest_object) {
  constexpr std::int64_t kSymbolsInCache = 1 << 16;
  const auto capacity =
      std::clamp<std::int64_t>(kSymbolsInCache / (longest_object + 1), 1, kLaneStride);
  return std::make_unique<CursorTiles>(std::move(steps), capacity);
}

}  // namespace rankwise::detail
