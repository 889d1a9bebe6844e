#include "support/arena.hpp"

#include "support/status.hpp"

#include <cstdlib>
#include <new>

namespace cbalance {

struct Arena::Header {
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
    const auto words = static_cast<Offset>((sizeof(Header) + bytes + 7) / sizeof(double));
    if (words > workspace_.size() - used_)
        throw OutOfMemory{bytes};
    top_ = new (&workspace_[used_]) Header{top_, false};
    used_ += words;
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
