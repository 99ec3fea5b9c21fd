#pragma once

// The process's one cache for tables of tails. Streams of one order find each other's tables in it,
// on any thread. Everything counts against one budget: the tables, what readers derive from them,
// and the indexes and memos that streams keep for themselves.
//
// A full cache is dropped whole, and a new generation of it begins. A stream holds on to the
// generation that it is reading, and moves to the new one between two tiles; the last to leave
// frees the old one. So a table never vanishes under its reader, and a tile costs no lock and no
// count of references. The price is that a stream which stands still keeps its generation alive.

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "kernels/tiles/once_map.hpp"

namespace rankwise::detail {

// The default is 48 MB for one stream, and 16 MB more for each other stream that uses the cache at
// the same time; std::nullopt restores it. The budget decides only the speed, and may change at any
// time.
void set_table_budget(std::optional<std::size_t> bytes);
// Of the current generation.
std::size_t table_cache_bytes();

// Tells whose tables they are, since keys mean something only within one order or form. Each one
// that is constructed is new, and copies are equal.
class CacheId {
 public:
  CacheId();
  std::uint64_t number() const { return number_; }

 private:
  std::uint64_t number_;
};

// One stream's access to the cache. Handles with equal ids share their entries.
class CacheHandle {
 public:
  explicit CacheHandle(CacheId id);
  CacheHandle(const CacheHandle&) = delete;
  CacheHandle& operator=(const CacheHandle&) = delete;
  ~CacheHandle();

  // As OnceMap::get. The value lasts until renew_if_full() returns true.
  template <class Key, class Make>
  const auto& get(const Key& key, Make make) {
    return entries_->get(key, std::move(make));
  }

  // Counts memory that the stream keeps for itself.
  void charge(std::size_t bytes) {
    unreported_ += bytes;
    if (unreported_ >= kBytesPerReport) report();
  }

  // Call this between tiles. If it returns true, the stream must drop every reference that get()
  // gave it, and free what it has charged.
  [[nodiscard]] bool renew_if_full() {
    if (generation_->bytes.load(std::memory_order_relaxed) + unreported_ < budget()) return false;
    renew();
    return true;
  }

  std::size_t budget() const { return generation_->budget.load(std::memory_order_relaxed); }

  struct Generation {
    OnceMap::ByteCount bytes = 0;
    std::atomic<std::size_t> budget = 0;  // 0 once it is dropped
    OnceMap entries_by_id;
  };

 private:
  // Small charges are gathered, or the threads would contend for the total.
  static constexpr std::size_t kBytesPerReport = 1 << 14;

  void report();
  void renew();
  void enter(std::shared_ptr<Generation> generation);

  CacheId id_;
  std::shared_ptr<Generation> generation_;
  const OnceMap* entries_ = nullptr;
  std::size_t reported_ = 0;
  std::size_t unreported_ = 0;
};

}  // namespace rankwise::detail
