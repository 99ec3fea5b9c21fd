#include "kernels/tiles/table_cache.hpp"

#include <mutex>
#include <utility>

namespace rankwise::detail {
namespace {

using Generation = CacheHandle::Generation;

class TableCache {
 public:
  // Never destroyed, since a user's static object may hold a stream.
  static TableCache& of_process() {
    static auto* const cache = new TableCache;
    return *cache;
  }

  void set_budget(std::optional<std::size_t> bytes) {
    const std::scoped_lock lock(mutex_);
    chosen_budget_ = bytes;
    apply_budget();
  }

  std::size_t bytes() {
    const std::scoped_lock lock(mutex_);
    return current_->bytes;
  }

  std::shared_ptr<Generation> open() {
    const std::scoped_lock lock(mutex_);
    ++streams_;
    apply_budget();
    return current_;
  }

  void close() {
    const std::scoped_lock lock(mutex_);
    --streams_;
    apply_budget();
  }

  // Of the streams that find a generation full, the first drops it.
  std::shared_ptr<Generation> after(const Generation& full) {
    const std::scoped_lock lock(mutex_);
    if (current_.get() == &full) start_generation();
    return current_;
  }

 private:
  static constexpr std::size_t kBaseBytes = std::size_t{32} << 20;
  static constexpr std::size_t kBytesPerStream = std::size_t{16} << 20;

  TableCache() { start_generation(); }

  std::size_t budget() const {
    return chosen_budget_.value_or(kBaseBytes + kBytesPerStream * streams_);
  }

  void apply_budget() {
    current_->budget = budget();
    if (current_->bytes > budget()) start_generation();
  }

  void start_generation() {
    auto fresh = std::make_shared<Generation>();
    fresh->budget = budget();
    fresh->entries_by_id.charge_to(&fresh->bytes);
    if (current_) current_->budget = 0;
    current_ = std::move(fresh);
  }

  std::mutex mutex_;
  std::optional<std::size_t> chosen_budget_;
  std::size_t streams_ = 0;
  std::shared_ptr<Generation> current_;
};

struct EntriesOfId : OnceMap {
  static std::size_t bytes() { return 0; }
};

}  // namespace

void set_table_budget(std::optional<std::size_t> bytes) {
  TableCache::of_process().set_budget(bytes);
}

std::size_t table_cache_bytes() { return TableCache::of_process().bytes(); }

CacheId::CacheId() {
  static std::atomic<std::uint64_t> issued = 0;
  number_ = issued++;
}

CacheHandle::CacheHandle(CacheId id) : id_(id) { enter(TableCache::of_process().open()); }

CacheHandle::~CacheHandle() {
  generation_->bytes -= reported_;
  TableCache::of_process().close();
}

void CacheHandle::report() {
  generation_->bytes.fetch_add(unreported_, std::memory_order_relaxed);
  reported_ += std::exchange(unreported_, 0);
}

void CacheHandle::renew() { enter(TableCache::of_process().after(*generation_)); }

void CacheHandle::enter(std::shared_ptr<Generation> generation) {
  entries_ = &generation->entries_by_id.get(id_.number(), [] { return EntriesOfId(); });
  generation_ = std::move(generation);
  reported_ = unreported_ = 0;
}

}  // namespace rankwise::detail
