// The routine that a call would have reached without the drop-in.
#pragma once

#include "lapack/integer_width.hpp"

namespace cbalance::drop_in {

struct Host {
    void *routine; // null if there is none; otherwise its library stays loaded
    Width width;
};

// The caller is given as by path_of. A name that states its width is not probed for it.
Host find_host(const char *symbol, Width stated, const char *caller);

} // namespace cbalance::drop_in
