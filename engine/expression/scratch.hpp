#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace rankwise::detail::expression {

// Working space whose memory the thread uses again. A plain thread_local would not do: checking an
// image against --within evaluates one expression in the middle of another.
template <class T>
class Scratch {
 public:
  Scratch() {
    Pool& pool = own_pool();
    if (pool.in_use == pool.all.size()) pool.all.push_back(std::make_unique<T>());
    space_ = pool.all[pool.in_use++].get();
  }
  ~Scratch() { --own_pool().in_use; }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  T& operator*() const { return *space_; }
  T* operator->() const { return space_; }

 private:
  struct Pool {
    std::vector<std::unique_ptr<T>> all;
    std::size_t in_use = 0;
  };
  static Pool& own_pool() {
    thread_local Pool pool;
    return pool;
  }

  T* space_;
};

}  // namespace rankwise::detail::expression
