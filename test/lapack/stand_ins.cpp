#include "stand_ins.hpp"

#include <cbalance.h>

#include <cstdlib>

#include <dlfcn.h>

namespace cbalance::testing {

StandIns stand_ins;

namespace {

void *allocate(void *, std::size_t bytes) {
    if (stand_ins.allocations_left == 0) {
        stand_ins.allocation_failed = true;
        return nullptr;
    }
    --stand_ins.allocations_left;
    ++stand_ins.live_blocks;
    return std::malloc(bytes);
}

void release(void *, void *memory) {
    --stand_ins.live_blocks;
    std::free(memory);
}

} // namespace

extern "C" {

void xerbla_(const char *routine, const int *argument, std::size_t length) {
    stand_ins.errors += std::string(routine, length) + std::to_string(*argument) + ";";
}

int cbalance_create(cbalance_handle **h) {
    return cbalance_create_with_allocator(h, allocate, release, nullptr);
}

void dhseqr_(void *job, void *compz, void *n, void *ilo, void *ihi, void *h, void *ldh, void *wr,
             void *wi, void *z, void *ldz, void *work, const int *lwork, int *info, std::size_t,
             std::size_t) {
    const auto next = reinterpret_cast<decltype(&dhseqr_)>(dlsym(RTLD_NEXT, "dhseqr_"));
    next(job, compz, n, ilo, ihi, h, ldh, wr, wi, z, ldz, work, lwork, info, 1, 1);
    if (*lwork != -1 && stand_ins.dhseqr_info != 0)
        *info = stand_ins.dhseqr_info;
}
}

} // namespace cbalance::testing
