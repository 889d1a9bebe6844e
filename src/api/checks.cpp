#include "api/checks.hpp"

#include <cinttypes>
#include <cmath>

namespace cbalance {

Vertex require_size(Offset size, int position, const char *name, Offset most) {
    if (size < 0)
        refuse(position, name, "%" PRId64 " is negative", size);
    if (size > most)
        refuse(position, name, "%" PRId64 " is more than the limit, %" PRId64, size, most);
    return static_cast<Vertex>(size);
}

ConstVector require_values(const double *values, Offset size, Allowed allowed, int position,
                           const char *name, int base) {
    const ConstVector array = require_array(values, size, position, name);
    for (Offset k = 0; k < size; ++k) {
        const double value = array[k];
        if (allowed == Allowed::finite_or_minus_infinity ? !(value < infinity)
                                                         : !std::isfinite(value))
            refuse(position, name, "%s[%" PRId64 "] is %s", name, k + base,
                   std::isnan(value) ? "NaN" : "infinite");
        if (allowed == Allowed::not_negative && value < 0)
            refuse(position, name, "%s[%" PRId64 "] = %g is negative", name, k + base, value);
    }
    return array;
}

Status Workspace::answer(Offset needed) const {
    *require_pointer(work, position, "work") = static_cast<double>(needed);
    return Status::ok;
}

Vector Workspace::require(Offset needed) const {
    if (work == nullptr && lwork == 0)
        return {};
    if (lwork > 0)
        require_pointer(work, position, "work");
    if (lwork < needed)
        refuse(position + 1, "lwork", "%" PRId64 " is less than the %" PRId64 " doubles needed",
               lwork, needed);
    return {work, lwork};
}

} // namespace cbalance
