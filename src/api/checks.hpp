// Checks of single arguments. Each throws BadArgument, with the argument's position and name.
#pragma once

#include "support/span.hpp"
#include "support/status.hpp"

namespace cbalance {

inline constexpr Offset most_vertices = std::numeric_limits<Vertex>::max() - 1;

template <class T>
T *require_pointer(T *pointer, int position, const char *name) {
    if (pointer == nullptr)
        refuse(position, name, "is NULL");
    return pointer;
}

// An array of no entries may be null.
template <class T>
Span<T> require_array(T *array, Offset size, int position, const char *name) {
    return {size > 0 ? require_pointer(array, position, name) : array, size};
}

Vertex require_size(Offset size, int position, const char *name, Offset most = most_vertices);

enum class Allowed { finite, not_negative, finite_or_minus_infinity };

// Messages count the entries from base.
ConstVector require_values(const double *values, Offset size, Allowed allowed, int position,
                           const char *name, int base);

// The arguments work and lwork, at position and position + 1.
struct Workspace {
    double *work;
    Offset lwork;
    int position;

    [[nodiscard]] bool is_query() const { return lwork == -1; }
    Status answer(Offset needed) const;
    // Empty if the library is to allocate.
    [[nodiscard]] Vector require(Offset needed) const;
};

} // namespace cbalance
