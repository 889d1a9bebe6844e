// What the test program puts in place of XERBLA, cbalance_create and DHSEQR, to watch errors and to
// cause them.
#pragma once

#include <string>

namespace cbalance::testing {

struct StandIns {
    std::string errors;        // each call of XERBLA, as in "DGEBAL3;"
    int allocations_left = -1; // of cbalance's handles; negative for no limit
    bool allocation_failed = false;
    int live_blocks = 0;
    int dhseqr_info = 0; // if not 0, replaces the INFO of every solve
};

extern StandIns stand_ins;

} // namespace cbalance::testing
