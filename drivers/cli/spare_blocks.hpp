#pragma once

#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <new>
#include <utility>

namespace rankwise::detail {

// Setting up a job allocates a thousand small blocks, and frees them all at its end. malloc keeps
// only seven of each size at hand, and so takes half the time of a tiny job. A thread that runs
// many keeps them here instead, through the program's operator new and delete. All blocks come from
// malloc, so any thread may free any of them.
class SpareBlocks {
 public:
  // While it lives, the calling thread uses these blocks.
  class Use {
   public:
    explicit Use(SpareBlocks& blocks) { in_use_ = &blocks; }
    Use(const Use&) = delete;
    ~Use() { in_use_ = nullptr; }
  };

  SpareBlocks() = default;
  SpareBlocks(const SpareBlocks&) = delete;
  ~SpareBlocks() {
    for (Link* link : lists_) {
      while (link != nullptr) std::free(std::exchange(link, link->next));
    }
  }

  // Null if memory is short.
  static void* allocate(std::size_t bytes) {
    if (SpareBlocks* const spare = in_use_; spare != nullptr && bytes <= kLargest) {
      const std::size_t list = (std::max(bytes, kSmallest) - kSmallest + kStep - 1) / kStep;
      if (Link* const link = spare->lists_[list]; link != nullptr) {
        spare->lists_[list] = link->next;
        spare->bytes_ -= link->bytes;
        return link;
      }
    }
    return std::malloc(bytes == 0 ? 1 : bytes);
  }

  static void release(void* block) {
    SpareBlocks* const spare = in_use_;
    const std::size_t bytes = spare == nullptr ? 0 : malloc_usable_size(block);
    if (spare == nullptr || bytes < kSmallest || bytes > kLargest || spare->bytes_ > kMostKept) {
      std::free(block);
      return;
    }
    Link*& first = spare->lists_[(bytes - kSmallest) / kStep];
    first = new (block) Link{first, bytes};
    spare->bytes_ += bytes;
  }

 private:
  struct Link {
    Link* next;
    std::size_t bytes;
  };
  // List i has blocks of at least kSmallest + i kStep bytes, which are the sizes that glibc gives.
  static constexpr std::size_t kSmallest = 24;
  static constexpr std::size_t kStep = 16;
  static constexpr std::size_t kLists = 512;
  static constexpr std::size_t kLargest = kSmallest + (kLists - 1) * kStep;
  static constexpr std::size_t kMostKept = std::size_t{4} << 20;

  static inline constinit thread_local SpareBlocks* in_use_ = nullptr;

  std::array<Link*, kLists> lists_{};
  std::size_t bytes_ = 0;
};

}  // namespace rankwise::detail
