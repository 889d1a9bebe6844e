// Gives caller.c its routines from the library at the path DROP_IN, opened by name as ctypes would.
#include <dlfcn.h>

typedef void *Address;

#define ROUTINE(name) ((__typeof__(name) *)dlsym(dlopen(DROP_IN, RTLD_NOW | RTLD_LOCAL), #name))

void dgeev_(Address jobvl, Address jobvr, Address n, Address a, Address lda, Address wr, Address wi,
            Address vl, Address ldvl, Address vr, Address ldvr, Address work, Address lwork,
            Address info) {
    ROUTINE(dgeev_)(jobvl, jobvr, n, a, lda, wr, wi, vl, ldvl, vr, ldvr, work, lwork, info);
}

void dgebal_(Address job, Address n, Address a, Address lda, Address ilo, Address ihi,
             Address scale, Address info) {
    ROUTINE(dgebal_)(job, n, a, lda, ilo, ihi, scale, info);
}
