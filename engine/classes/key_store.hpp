#pragma once

// Counts equal keys within a budget of memory. Each key hashes to one of 2^32 slices, and a store
// takes an interval of them, which it divides into up to 256 buckets. A bucket is a log to which
// keys are only appended. Now and then it is compacted, in a table that fits the cache, so that
// each key stands once, with its count. When memory runs short the highest buckets are dropped, and
// left to a later pass. Keys are compared byte for byte, so the hash decides no answer.

#include <atomic>
#include <cstdint>
#include <deque>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include <algorithm>
#include "kernels/base/keys.hpp"

namespace rankwise::detail {

inline constexpr std::uint64_t kSlices = std::uint64_t{1} << 32;

class KeyStore {
 public:
  // One thread's keys on their way to the buckets.
  class Writer {
   public:
    explicit Writer(KeyStore& store) : store_(store), logs_(store.buckets_.size()) {}
    // The slice must be one that the store has held.
    void add(std::uint64_t slice, KeyView key);
    void flush();

   private:
    struct Log {
      KeyBuffer records;
      std::size_t count = 0;
    };
    void flush(std::size_t bucket);

    KeyStore& store_;
    std::vector<Log> logs_;
  };

  // One that keeps repeats can be asked count_of().
  KeyStore(std::uint64_t first, std::uint64_t end, std::size_t bytes, int threads,
           bool keeps_repeats);

  std::uint64_t first() const { return first_; }
  // It falls as buckets are dropped.
  std::uint64_t end() const { return std::min(end_, first_ + (std::uint64_t{live_} << shift_)); }
  // So few buckets are left that the pass should start again, on fewer slices.
  bool has_overflowed() const { return has_overflowed_; }
  // Of the room that it has for keys.
  double share_used() const { return static_cast<double>(used_) / static_cast<double>(budget_); }

  // Once every writer has flushed: how many keys came each number of times.
  std::map<std::uint64_t, std::uint64_t> finish();
  // After that, for a key that came twice or more; else 0.
  std::uint64_t count_of(std::uint64_t slice, KeyView key) const;

  // The objects that the pass has met, in its slices or not.
  std::atomic<std::uint64_t> objects_seen = 0;

 private:
  struct Bucket {
    std::mutex mutex;
    std::vector<std::string> blocks;
    std::size_t bytes = 0;
    std::size_t records = 0;
    std::size_t compacted_bytes = 0;
    std::size_t growth = 2;            // before it is compacted again
    std::vector<const char*> repeats;  // sorted by key
  };

  std::size_t bucket_of(std::uint64_t slice) const { return (slice - first_) >> shift_; }
  void append(std::size_t index, KeyView records, std::size_t count);
  void compact(Bucket& bucket);
  // With each key once, if keeps(its count).
  template <class Keeps>
  void refill(Bucket& bucket, Keeps keeps);
  void make_room();

  std::uint64_t first_;
  std::uint64_t end_;
  int shift_;
  std::size_t budget_;
  std::size_t spare_;  // for the tables of compactions
  std::size_t block_bytes_;
  int threads_;
  bool keeps_repeats_;

  std::deque<Bucket> buckets_;
  std::atomic<std::size_t> live_;
  std::atomic<std::size_t> used_ = 0;
  std::atomic<std::size_t> spare_used_ = 0;
  std::atomic<bool> has_overflowed_ = false;
  std::mutex room_mutex_;
};

}  // namespace rankwise::detail
