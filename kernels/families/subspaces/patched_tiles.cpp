#include "kernels/families/subspaces/patched_tiles.hpp"

#include <utility>

namespace rankwise::detail::subspaces {
namespace {

// The entries of the matrix that a table's tails decide.
struct Patches {
  Object places;
  ObjectList numbers;  // at those places, for each lane

  std::size_t bytes() const { return places.capacity() * sizeof(Symbol) + numbers.bytes(); }
};

// Decodes one object of a tile, and patches it into the others.
class PatchedTiles final : public TileStream, public TileDecoder {
 public:
  PatchedTiles(std::unique_ptr<TileStream> tiles, const Coding& coding)
      : tiles_(std::move(tiles)), decode_(coding.decode) {}

  void seek(const BigInt& position) override { tiles_->seek(position); }

  Tile next(std::size_t most) override {
    tile_ = tiles_->next(most);
    tile_.decoder = this;
    has_head_ = false;
    patches_ = nullptr;
    return tile_;
  }

  ObjectView object(std::size_t table_lane) override {
    // A tile's first object is decoded in full, so a lone witness costs no patches.
    if (!std::exchange(has_head_, true)) return decode(table_lane);
    const Symbol* number = patches().numbers[table_lane].data();
    for (const Symbol place : places()) object_[place] = *number++;
    return object_;
  }

  ObjectView places() { return patches().places; }

 private:
  ObjectView decode(std::size_t table_lane) {
    code_.assign(tile_.head.begin(), tile_.head.end());
    for (std::size_t row = 0; row < tile_.depth(); ++row) {
      code_.push_back(tile_.tails->get(row, table_lane));
    }
    decode_(code_, object_);
    return object_;
  }

  const Patches& patches() {
    if (patches_ == nullptr) patches_ = &tile_.tails->derived([this] { return find_patches(); });
    return *patches_;
  }

  Patches find_patches() {
    decode(0);
    const Object sample = object_;
    Object differences(sample.size());
    for (std::size_t lane = 0; lane < tile_.tails->size(); ++lane) {
      decode(lane);
      for (std::size_t i = 0; i < sample.size(); ++i) differences[i] |= object_[i] ^ sample[i];
    }
    Patches patches;
    Object& places = patches.places;
    for (Symbol i = 0; i < std::ssize(sample); ++i) {
      if (differences[i] != 0) places.push_back(i);
    }
    patches.numbers.append(tile_.tails->size(), places.size(), [&](std::size_t lane, Symbol* out) {
      decode(lane);
      for (const Symbol place : places) *out++ = object_[place];
      return out;
    });
    return patches;
  }

  std::unique_ptr<TileStream> tiles_;
  decltype(Coding::decode) decode_;
  Tile tile_;
  bool has_head_ = false;
  const Patches* patches_ = nullptr;
  Object code_;
  Object object_;
};

}  // namespace

std::unique_ptr<TileStream> with_patching_decoder(std::unique_ptr<TileStream> tiles,
                                                  const Coding& coding) {
  return std::make_unique<PatchedTiles>(std::move(tiles), coding);
}

ObjectView patched_places(const Tile& tile) {
  return dynamic_cast<PatchedTiles&>(*tile.decoder).places();
}

}  // namespace rankwise::detail::subspaces
