// Debian's libopenblas64 has LAPACK's usual symbols with 64-bit integers, so only a call can tell.
#pragma once

#include <cstdint>
#include <cstring>

#include "lapack/loaded_objects.hpp"

namespace cbalance::drop_in {

enum class Width { unknown, bits32, bits64 };

// Sees how much of a 64-bit cell the object's ILAVER overwrites with LAPACK's major version.
inline Width integer_width(const LoadedObject &lapack) {
    using Ilaver = void(std::int64_t *, std::int64_t *, std::int64_t *);
    auto *const ilaver = reinterpret_cast<Ilaver *>(lapack.find("ilaver_"));
    if (ilaver == nullptr)
        return Width::unknown;
    std::int64_t version[3] = {-1, -1, -1};
    ilaver(&version[0], &version[1], &version[2]);
    std::int32_t halves[2];
    std::memcpy(halves, version, sizeof halves);
    if (halves[0] > 0 && halves[1] == -1)
        return Width::bits32;
    return version[0] > 0 && version[0] <= INT32_MAX ? Width::bits64 : Width::unknown;
}

} // namespace cbalance::drop_in
