// Memory: from the caller's workspace if there is one, and from the heap if not.
#pragma once

#include "support/span.hpp"

#include <cstddef>
#include <memory>
#include <utility>

namespace cbalance {

// The user's allocator; malloc and free when the functions are null.
struct Allocator {
    void *(*allocate)(void *user, std::size_t bytes) = nullptr;
    void (*release)(void *user, void *memory) = nullptr;
    void *user = nullptr;
};

// A workspace is used as a stack. Blocks may be released in any order, and their room comes back
// once all later blocks are gone.
class Arena {
  public:
    // Workspace that one block may take beyond its size.
    static constexpr Offset block_overhead = 64;

    explicit Arena(const Allocator &allocator = {}, Vector workspace = {})
        : allocator_(allocator), workspace_(workspace) {}
    Arena(const Arena &) = delete;
    Arena &operator=(const Arena &) = delete;

    void *allocate(std::size_t bytes); // throws OutOfMemory
    void release(void *memory) noexcept;
    [[nodiscard]] const Allocator &allocator() const { return allocator_; }

  private:
    struct Header;
    Allocator allocator_;
    Vector workspace_;
    Offset used_ = 0;
    Header *top_ = nullptr;
};

// An array that owns its memory. Numbers start uninitialised unless a value is given.
template <class T>
class Buffer : public Span<T> {
  public:
    Buffer() = default;
    Buffer(Arena &arena, Offset size)
        : Span<T>(allocate(arena, size), size > 0 ? size : 0), arena_(&arena) {
        std::uninitialized_default_construct(this->begin(), this->end());
    }
    Buffer(Arena &arena, Offset size, const T &value) : Buffer(arena, size) { this->fill(value); }
    Buffer(Buffer &&other) noexcept { swap(other); }
    Buffer &operator=(Buffer &&other) noexcept {
        Buffer(std::move(other)).swap(*this);
        return *this;
    }
    ~Buffer() {
        if (this->data() != nullptr) {
            std::destroy(this->begin(), this->end());
            arena_->release(this->data());
        }
    }

  private:
    static T *allocate(Arena &arena, Offset size) {
        static_assert(alignof(T) <= alignof(std::max_align_t));
        const std::size_t bytes = static_cast<std::size_t>(size) * sizeof(T);
        return size > 0 ? static_cast<T *>(arena.allocate(bytes)) : nullptr;
    }
    void swap(Buffer &other) noexcept {
        std::swap<Span<T>>(*this, other);
        std::swap(arena_, other.arena_);
    }
    Arena *arena_ = nullptr;
};

template <class T>
Buffer<std::remove_const_t<T>> copy_of(Arena &arena, const Span<T> &source) {
    Buffer<std::remove_const_t<T>> copy(arena, source.size());
    copy.copy_from(source);
    return copy;
}

} // namespace cbalance
