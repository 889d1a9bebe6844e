#include "support/arena.hpp"

#include "support/status.hpp"

#include <cstdlib>
#include <new>
#include <sys/mman.h>

namespace cbalance {

namespace {

// Touching fresh memory page by page would cost as much as several sweeps.
void ask_for_huge_pages([[maybe_unused]] void *memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = std::size_t{1} << 21;
    if (bytes >= 2 * huge_page && std::align(huge_page, huge_page, memory, bytes) != nullptr)
        madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

} // namespace

struct alignas(std::max_align_t) Arena::Header {
    Header *below;
    bool released;
};

void *Arena::allocate(std::size_t bytes) {
    if (workspace_.empty()) {
        void *memory = allocator_.allocate != nullptr ? allocator_.allocate(allocator_.user, bytes)
                                                      : std::malloc(bytes);
        if (memory == nullptr)
            throw OutOfMemory{bytes};
        if (allocator_.allocate == nullptr)
            ask_for_huge_pages(memory, bytes);
        return memory;
    }
    void *place = workspace_.data() + used_;
    auto room = static_cast<std::size_t>(workspace_.size() - used_) * sizeof(double);
    if (std::align(alignof(Header), sizeof(Header) + bytes, place, room) == nullptr)
        throw OutOfMemory{bytes};
    top_ = new (place) Header{top_, false};
    used_ = reinterpret_cast<double *>(top_ + 1) - workspace_.data() +
            static_cast<Offset>((bytes + sizeof(double) - 1) / sizeof(double));
    return top_ + 1;
}

void Arena::release(void *memory) noexcept {
    if (workspace_.empty()) {
        if (allocator_.release != nullptr)
            allocator_.release(allocator_.user, memory);
        else
            std::free(memory);
        return;
    }
    (static_cast<Header *>(memory) - 1)->released = true;
    for (; top_ != nullptr && top_->released; top_ = top_->below)
        used_ = reinterpret_cast<double *>(top_) - workspace_.data();
}

} // namespace cbalance
