#include "support/arena.hpp"

#include "support/status.hpp"

#include <cstdlib>
#include <new>

namespace cbalance {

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
