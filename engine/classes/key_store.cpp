// A record is a varint of twice the key's length, plus 1 if a count follows; the key; and the
// count.

#include "engine/classes/key_store.hpp"

#include <algorithm>
#include <bit>
#include <future>
#include <utility>

#include "engine/cluster/thread_limit.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/varints.hpp"

namespace rankwise::detail {
namespace {

constexpr int kBucketBits = 8;
constexpr std::size_t kFewestBuckets = 32;
constexpr std::size_t kBlockOverhead = 64;

struct KeyRecord {
  KeyView key;
  std::uint64_t count;
};

void put_record(KeyBuffer& log, KeyRecord record) {
  put_varint(log, 2 * record.key.size() + (record.count > 1 ? 1 : 0));
  log.append(record.key);
  if (record.count > 1) put_varint(log, record.count);
}

[[gnu::always_inline]] inline KeyRecord take_record(KeyView& log) {
  const std::uint64_t head = take_varint(log);
  const KeyView key(log.begin(), log.begin() + head / 2);
  log.remove_prefix(key.size());
  return {key, head % 2 == 1 ? take_varint(log) : 1};
}

KeyRecord record_at(const char* start) {
  KeyView rest(start, PTRDIFF_MAX / 2);
  return take_record(rest);
}

// Most keys are short, and two loads that may overlap read all of one.
std::uint64_t hash_of_key(KeyView key) {
  constexpr std::uint64_t kOdd = 0xD6E8'FEB8'6659'FD93;
  if (key.size() < 4 || key.size() > 8) return std::hash<KeyView>()(key);
  const std::uint64_t bits = std::uint64_t{state_from<std::uint32_t>(key.substr(key.size() - 4))}
                                 << 32 |
                             state_from<std::uint32_t>(key);
  return (bits * kOdd ^ bits * kOdd >> 32) * kOdd;
}

// The distinct keys of some records, with their counts.
class KeyCounts {
 public:
  struct Entry {
    const char* record;
    std::uint64_t count;
  };

  static std::size_t bytes_for(std::size_t records) {
    return records * sizeof(Entry) + slots_for(records) * (sizeof(std::uint32_t) + 1);
  }

  KeyCounts(const std::vector<std::string>& logs, std::size_t records)
      : tags_(slots_for(records)), slots_(tags_.size()) {
    if (records > UINT32_MAX) fail("too many keys for one pass; lower --memory");
    entries_.reserve(records);
    for (const std::string& log : logs) add(log);
  }

  const std::vector<Entry>& entries() const { return entries_; }

 private:
  static std::size_t slots_for(std::size_t records) { return 3 * records + 1; }

  void add(KeyView log) {
    while (!log.empty()) {
      const char* const start = std::to_address(log.begin());
      const auto [key, count] = take_record(log);
      const std::uint64_t hash = hash_of_key(key);
      const auto tag = static_cast<std::uint8_t>(hash >> 16 | 0x80);
      auto at = static_cast<std::size_t>(static_cast<unsigned __int128>(hash) * tags_.size() >> 64);
      while (tags_[at] != 0 &&
             (tags_[at] != tag || record_at(entries_[slots_[at]].record).key != key))
        at = at + 1 == tags_.size() ? 0 : at + 1;
      if (std::exchange(tags_[at], tag) != 0) {
        entries_[slots_[at]].count += count;
      } else {
        slots_[at] = static_cast<std::uint32_t>(entries_.size());
        entries_.push_back({start, count});
      }
    }
  }

  std::vector<std::uint8_t> tags_;  // 0 for a free slot
  std::vector<std::uint32_t> slots_;
  std::vector<Entry> entries_;
};

}  // namespace

void KeyStore::Writer::add(std::uint64_t slice, KeyView key) {
  const std::size_t bucket = store_.bucket_of(slice);
  Log& log = logs_[bucket];
  put_record(log.records, {key, 1});
  ++log.count;
  if (log.records.size() >= store_.block_bytes_) flush(bucket);
}

void KeyStore::Writer::flush() {
  for (std::size_t bucket = 0; bucket < logs_.size(); ++bucket) flush(bucket);
}

void KeyStore::Writer::flush(std::size_t bucket) {
  Log& log = logs_[bucket];
  if (log.count > 0) store_.append(bucket, log.records.view(), std::exchange(log.count, 0));
  log.records.clear();
}

// A quarter of the memory is for compactions and for the writers. The index of repeats may be twice
// as large as their records.
KeyStore::KeyStore(std::uint64_t first, std::uint64_t end, std::size_t bytes, int threads,
                   bool keeps_repeats)
    : first_(first),
      end_(end),
      shift_(std::max(static_cast<int>(std::bit_width(end - first - 1)) - kBucketBits, 0)),
      budget_(bytes / 4 * (keeps_repeats ? 1 : 3)),
      spare_(bytes / 6),
      block_bytes_(std::clamp<std::size_t>((bytes / 32 >> kBucketBits) / threads, 256, 4096)),
      threads_(threads),
      keeps_repeats_(keeps_repeats),
      buckets_(bucket_of(end - 1) + 1),
      live_(buckets_.size()) {}

void KeyStore::append(std::size_t index, KeyView records, std::size_t count) {
  constexpr std::size_t kFewestBlocks = 16;
  Bucket& bucket = buckets_[index];
  {
    const std::scoped_lock lock(bucket.mutex);
    if (index >= live_ || has_overflowed_) return;
    bucket.blocks.emplace_back(records);
    bucket.records += count;
    bucket.bytes += records.size() + kBlockOverhead;
    used_ += records.size() + kBlockOverhead;
    if (bucket.bytes >
        std::max(bucket.growth * bucket.compacted_bytes, kFewestBlocks * block_bytes_)) {
      const std::size_t needed = KeyCounts::bytes_for(bucket.records) + bucket.bytes;
      if (const std::size_t others = spare_used_.fetch_add(needed);
          others == 0 || others + needed <= spare_)
        compact(bucket);
      spare_used_ -= needed;
    }
  }
  if (used_ > budget_) make_room();
}

// Where that gains little, the next time can wait longer.
void KeyStore::compact(Bucket& bucket) {
  const std::size_t before = bucket.bytes;
  if (before == bucket.compacted_bytes) return;
  refill(bucket, [](std::uint64_t) { return true; });
  bucket.growth = bucket.bytes > before / 4 * 3 ? 16 : 2;
}

template <class Keeps>
void KeyStore::refill(Bucket& bucket, Keeps keeps) {
  const std::vector<std::string> blocks = std::exchange(bucket.blocks, {});
  const KeyCounts counts(blocks, std::exchange(bucket.records, 0));
  used_ -= std::exchange(bucket.bytes, 0);
  KeyBuffer log;
  const auto end_block = [&] {
    bucket.bytes += bucket.blocks.emplace_back(log.view()).size() + kBlockOverhead;
    log.clear();
  };
  for (const auto& [record, count] : counts.entries()) {
    if (!keeps(count)) continue;
    put_record(log, {record_at(record).key, count});
    ++bucket.records;
    if (log.size() >= block_bytes_) end_block();
  }
  if (log.size() > 0) end_block();
  used_ += bucket.compacted_bytes = bucket.bytes;
}

// One bucket shows whether compacting the others would help.
void KeyStore::make_room() {
  const std::scoped_lock room_lock(room_mutex_);
  if (used_ <= budget_ || has_overflowed_) return;
  const std::size_t enough = budget_ / 8 * 7;
  for (std::size_t index = 0; index < live_; ++index) {
    Bucket& bucket = buckets_[index];
    const std::scoped_lock lock(bucket.mutex);
    const std::size_t before = bucket.bytes;
    compact(bucket);
    if (before > 0 && bucket.bytes > before / 8 * 7 && live_ > 2 * kFewestBuckets) break;
  }
  while (used_ > enough) {
    if (live_ <= (shift_ > 0 ? kFewestBuckets : 1)) {
      has_overflowed_ = true;
      return;
    }
    Bucket& bucket = buckets_[--live_];
    const std::scoped_lock lock(bucket.mutex);
    bucket.blocks = {};
    used_ -= bucket.bytes;
  }
}

std::map<std::uint64_t, std::uint64_t> KeyStore::finish() {
  using Sizes = std::map<std::uint64_t, std::uint64_t>;
  std::atomic<std::size_t> next = 0;
  const auto count_buckets = [&] {
    Sizes sizes;
    std::uint64_t singles = 0;
    for (std::size_t index = next++; index < live_; index = next++) {
      Bucket& bucket = buckets_[index];
      refill(bucket, [&](std::uint64_t count) {
        ++(count == 1 ? singles : sizes[count]);
        return keeps_repeats_ && count > 1;
      });
      bucket.repeats.reserve(bucket.records);
      for (KeyView log : bucket.blocks) {
        for (; !log.empty(); take_record(log))
          bucket.repeats.push_back(std::to_address(log.begin()));
      }
      std::ranges::sort(bucket.repeats, {},
                        [](const char* record) { return record_at(record).key; });
    }
    if (singles > 0) sizes[1] = singles;
    return sizes;
  };
  std::size_t largest = 1;
  for (std::size_t index = 0; index < live_; ++index)
    largest =
        std::max(largest, KeyCounts::bytes_for(buckets_[index].records) + buckets_[index].bytes);
  std::vector<std::future<Sizes>> others;
  while (
      others.size() + 1 <
      std::min<std::size_t>(1 + startable_threads(static_cast<int>(threads_) - 1),
                            (spare_ + budget_ - std::min<std::size_t>(used_, budget_)) / largest))
    others.push_back(std::async(std::launch::async, count_buckets));
  Sizes all = count_buckets();
  for (std::future<Sizes>& other : others) {
    for (const auto& [size, classes] : other.get()) all[size] += classes;
  }
  return all;
}

std::uint64_t KeyStore::count_of(std::uint64_t slice, KeyView key) const {
  const std::vector<const char*>& repeats = buckets_[bucket_of(slice)].repeats;
  const auto found = std::ranges::lower_bound(
      repeats, key, {}, [](const char* record) { return record_at(record).key; });
  return found != repeats.end() && record_at(*found).key == key ? record_at(*found).count : 0;
}

}  // namespace rankwise::detail
