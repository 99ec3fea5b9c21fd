#include "drivers/cli/program.hpp"
#include "drivers/cli/spare_blocks.hpp"
#include "kernels/families/catalog.hpp"

// A sanitizer must see every block come and go.
#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define RANKWISE_IS_SANITIZED
#endif
#endif
#if !defined(RANKWISE_IS_SANITIZED) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)
void* operator new(std::size_t bytes) {
  void* const block = rankwise::detail::SpareBlocks::allocate(bytes);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}
void operator delete(void* block) noexcept { rankwise::detail::SpareBlocks::release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { operator delete(block); }
#endif

int main(int argc, char** argv) {
  return rankwise::detail::run_program({argv, argv + argc}, rankwise::detail::built_in_families());
}
