#include "kernels/model/traversal.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {
namespace {

// Reads consecutive objects of a stream, and keeps their number.
class CountingReader {
 public:
  explicit CountingReader(std::unique_ptr<TileStream> stream) : stream_(std::move(stream)) {}

  // `first` numbers the object at which the stream then stands.
  void seek(const BigInt& position, const BigInt& first) {
    stream_->seek(position);
    next_ = first;
  }
  void end_at(const BigInt& end) {
    end_ = end;
    ahead_ = at_most(end_ - next_, UINT64_MAX);
  }
  void walk_to(const BigInt& number, const StopFlag& halt) {
    for (end_at(number); !is_done() && !halt.load(std::memory_order_relaxed);) read(kTileLanes);
  }

  Tile read(std::size_t most) {
    const Tile tile = stream_->next(std::min<std::uint64_t>(ahead_, most));
    if (tile.size == 0) throw EarlyEnd(next_);
    latest_size_ = tile.size;
    next_ += tile.size;
    ahead_ -= tile.size;
    if (ahead_ == 0) ahead_ = at_most(end_ - next_, UINT64_MAX);
    return tile;
  }

  bool is_done() const { return ahead_ == 0; }
  const BigInt& next_number() const { return next_; }
  BigInt number_of(std::size_t lane) const { return next_ - (latest_size_ - lane); }

 private:
  std::unique_ptr<TileStream> stream_;
  BigInt next_ = -1;
  BigInt end_;
  std::uint64_t ahead_ = 0;  // of the end, which spares each tile a big subtraction
  std::size_t latest_size_ = 0;
};

class RankTraversal final : public Traversal {
 public:
  RankTraversal(std::unique_ptr<TileStream> stream, std::optional<BigInt> origin)
      : reader_(std::move(stream)), origin_(std::move(origin)) {}

  void start(const BigInt& from, const BigInt& to, const StopFlag& halt) override {
    try {
      if (reader_.next_number() != from) reader_.seek(from, from);
    } catch (const Error& error) {
      if (error.status() != ExitStatus::bad_usage || !origin_ || *origin_ >= from) throw;
      reader_.seek(*origin_, *origin_);
      reader_.walk_to(from, halt);
    }
    reader_.end_at(to);
  }
  Tile next(std::size_t most, const StopFlag& /*pause*/) override { return reader_.read(most); }
  bool is_done() const override { return reader_.is_done(); }
  BigInt reached() override { return reader_.next_number(); }
  BigInt position_of(std::size_t lane) override { return reader_.number_of(lane); }

 private:
  CountingReader reader_;
  std::optional<BigInt> origin_;
};

class ShardTraversal final : public Traversal {
 public:
  explicit ShardTraversal(std::unique_ptr<TileStream> stream) : stream_(std::move(stream)) {}

  void start(const BigInt& from, const BigInt& to, const StopFlag& /*halt*/) override {
    shard_ = from;
    end_ = to;
    stream_->seek(shard_);
  }
  Tile next(std::size_t most, const StopFlag& /*pause*/) override {
    const Tile tile = stream_->next(most);
    if (tile.size == 0 && ++shard_ < end_) stream_->seek(shard_);
    return tile;
  }
  bool is_done() const override { return shard_ == end_; }
  BigInt reached() override { return shard_; }
  BigInt position_of(std::size_t /*lane*/) override { return shard_; }

 private:
  std::unique_ptr<TileStream> stream_;
  BigInt shard_;
  BigInt end_;
};

class CountedShardTraversal final : public Traversal {
 public:
  CountedShardTraversal(std::unique_ptr<TileStream> stream, std::size_t bits,
                        std::function<BigInt()> objects_in_open_shard)
      : reader_(std::move(stream)),
        bits_(bits),
        objects_in_open_shard_(std::move(objects_in_open_shard)) {}

  void start(const BigInt& from, const BigInt& to, const StopFlag& halt) override {
    to_ = to;
    const BigInt shard = from >> bits_;
    if (shard != shard_ || reader_.next_number() > objects_before(from)) enter(shard);
    reader_.walk_to(objects_before(from), halt);
    reader_.end_at(objects_before(to_));
  }
  Tile next(std::size_t most, const StopFlag& /*pause*/) override {
    if (!reader_.is_done()) return reader_.read(most);
    enter(shard_ + 1);
    reader_.end_at(objects_before(to_));
    return {};
  }
  bool is_done() const override { return reader_.is_done() && ((shard_ + 1) << bits_) >= to_; }
  BigInt reached() override { return std::min(to_, position_of_object(reader_.next_number())); }
  BigInt position_of(std::size_t lane) override {
    return position_of_object(reader_.number_of(lane));
  }

 private:
  void enter(const BigInt& shard) {
    reader_.seek(shard, 0);
    objects_ = objects_in_open_shard_();
    shard_ = shard;
    RANKWISE_ASSERT(objects_ <= (BigInt(1) << bits_));
  }
  BigInt position_of_object(const BigInt& number) const {
    if (number == objects_) return (shard_ + 1) << bits_;
    return (shard_ << bits_) + (number << bits_) / objects_;
  }
  // In the open shard.
  BigInt objects_before(const BigInt& position) const {
    const BigInt scaled = (position - (shard_ << bits_)) * objects_;
    return std::min<BigInt>(objects_, (scaled + (BigInt(1) << bits_) - 1) >> bits_);
  }

  CountingReader reader_;
  std::size_t bits_;
  std::function<BigInt()> objects_in_open_shard_;
  BigInt shard_ = -1;
  BigInt objects_;  // in that shard
  BigInt to_;
};

}  // namespace

std::unique_ptr<Traversal> traverse_ranks(std::unique_ptr<TileStream> stream,
                                          std::optional<BigInt> origin) {
  return std::make_unique<RankTraversal>(std::move(stream), std::move(origin));
}

std::unique_ptr<Traversal> traverse_shards(std::unique_ptr<TileStream> stream) {
  return std::make_unique<ShardTraversal>(std::move(stream));
}

std::unique_ptr<Traversal> traverse_counted_shards(std::unique_ptr<TileStream> stream,
                                                   std::size_t bits,
                                                   std::function<BigInt()> objects_in_open_shard) {
  return std::make_unique<CountedShardTraversal>(std::move(stream), bits,
                                                 std::move(objects_in_open_shard));
}

}  // namespace rankwise::detail
