#include "heap_count.hpp"

#include <atomic>
#include <cerrno>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZER_OWNS_MALLOC
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZER_OWNS_MALLOC
#endif
#endif

namespace {
std::atomic<size_t> allocations = 0;
}

extern "C" {
#if defined(SANITIZER_OWNS_MALLOC)

[[gnu::visibility("default")]] void __sanitizer_malloc_hook(const volatile void *, size_t) {
    ++allocations;
}

#elif defined(__GLIBC__)

void *__libc_malloc(size_t);
void *__libc_calloc(size_t, size_t);
void *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);

// The parameters are named as in <stdlib.h>.
#pragma GCC visibility push(default)

void *malloc(size_t size) noexcept {
    ++allocations;
    return __libc_malloc(size);
}

void *calloc(size_t nmemb, size_t size) noexcept {
    ++allocations;
    return __libc_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size) noexcept {
    ++allocations;
    return __libc_realloc(ptr, size);
}

void *memalign(size_t alignment, size_t size) noexcept {
    ++allocations;
    return __libc_memalign(alignment, size);
}

void *aligned_alloc(size_t alignment, size_t size) noexcept {
    return memalign(alignment, size);
}

int posix_memalign(void **memptr, size_t alignment, size_t size) noexcept {
    *memptr = memalign(alignment, size);
    return *memptr ? 0 : ENOMEM;
}

#pragma GCC visibility pop

#endif
}

namespace cbalance::testing {

bool can_count_allocations() {
#if defined(SANITIZER_OWNS_MALLOC) || defined(__GLIBC__)
    return true;
#else
    return false;
#endif
}

size_t allocation_count() {
    return allocations;
}

} // namespace cbalance::testing
