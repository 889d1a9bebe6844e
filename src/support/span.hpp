// Index types, and a view of an array that takes them without casts.
#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace cbalance {

using Vertex = std::int32_t;
using Offset = std::int64_t;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

template <class T>
class Span {
  public:
    Span() = default;
    Span(T *data, Offset size) : data_(data), size_(size) {}
    template <class U>
    requires std::is_same_v<const U, T> Span(const Span<U> &other)
        : data_(other.data()), size_(other.size()) {}

    T &operator[](Offset i) const {
        assert(0 <= i && i < size_);
        return data_[i];
    }
    [[nodiscard]] T *data() const { return data_; }
    [[nodiscard]] T *begin() const { return data_; }
    [[nodiscard]] T *end() const { return data_ + size_; }
    [[nodiscard]] Offset size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] Span slice(Offset first, Offset last) const {
        assert(0 <= first && first <= last && last <= size_);
        return {data_ + first, last - first};
    }
    void fill(const std::remove_const_t<T> &value) const {
        for (T &item : *this)
            item = value;
    }
    void copy_from(Span<const T> source) const {
        assert(source.size() == size_);
        for (Offset i = 0; i < size_; ++i)
            data_[i] = source[i];
    }

  private:
    T *data_ = nullptr;
    Offset size_ = 0;
};

// A view of a standard container.
template <class Container>
auto span(Container &&values) {
    using Item = std::remove_pointer_t<decltype(values.data())>;
    return Span<Item>(values.data(), static_cast<Offset>(values.size()));
}

using Vector = Span<double>;
using ConstVector = Span<const double>;

} // namespace cbalance
