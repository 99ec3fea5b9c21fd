#pragma once

#include <memory>
#include <vector>

#include <utility>
#include "engine/classes/key_store.hpp"
#include "engine/plan.hpp"
#include "engine/scan/sink.hpp"

namespace rankwise::detail {

// The keys of a tile's matches, for those that hash into a store's slices.
class TileKeys {
 public:
  explicit TileKeys(const Plan& plan);

  // For the two phases of a Sink.
  void evaluate(const Matches& matches);
  void choose(const Matches& matches, const KeyStore& store);

  std::size_t size() const { return lanes_.size(); }
  Lane lane(std::size_t index) const { return lanes_[index]; }
  std::uint64_t slice(std::size_t index) const { return hashes_[index]; }
  // Equal values give equal bytes, and no others do. Valid until the next call.
  KeyView key(std::size_t index);

 private:
  // Narrow columns share a 64-bit word.
  struct Field {
    Program::Value value;
    std::size_t word = 0;
    int shift = 0;
    const Column* numbers = nullptr;
    const ArrayColumn* arrays = nullptr;
  };

  void add_to_hashes(const Field& field, std::uint32_t factor, std::size_t size);
  void add_to_words(const Field& field);

  std::vector<Field> fields_;
  std::vector<std::vector<std::uint64_t>> words_;
  std::vector<Lane> lanes_;
  std::vector<std::uint32_t> hashes_;  // by lane, and then the slices by index
  KeyBuffer key_;
};

// One thread's part of a pass that fills the store.
class KeySink final : public Sink {
 public:
  KeySink(const Plan& plan, std::shared_ptr<KeyStore> store)
      : store_(std::move(store)), keys_(plan), writer_(*store_) {}

  void evaluate(const Matches& matches) override { keys_.evaluate(matches); }
  void add(const Matches& matches) override;
  void flush() override {
    writer_.flush();
    store_->objects_seen += std::exchange(seen_, 0);
  }

 private:
  std::shared_ptr<KeyStore> store_;
  TileKeys keys_;
  KeyStore::Writer writer_;
  std::uint64_t seen_ = 0;
};

}  // namespace rankwise::detail
