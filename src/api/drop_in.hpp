// What the drop-in library asks of the module that it loads on first use. The two are built and
// installed together, so this is no public interface. It needs no C++ runtime.
#pragma once

#include <cstdint>

namespace cbalance::drop_in {

// What xGEEVX returns beyond xGEEV, as arrays of reals. They are rewritten with the eigenvalues: then
// scale holds n factors and no exchanges, so the caller sets ILO = 1 and IHI = N.
struct ExpertOutputs {
    char sense; // 'N', 'E', 'V' or 'B'
    void *scale, *abnrm, *rconde, *rcondv;
};

// A call of xGEEV, or of xGEEVX with BALANC = 'B' or 'S', whose arguments LAPACK will accept.
struct DriverCall {
    char precision; // 's', 'd', 'c' or 'z'
    std::int32_t n;
    void *a;
    std::int32_t lda;
    void *w, *wi; // wi is null in c and z
    void *vl;     // null if not wanted
    std::int32_t ldvl;
    void *vr; // likewise
    std::int32_t ldvr;
    const ExpertOutputs *expert; // null for xGEEV
    bool permute;                // false for BALANC = 'S'
    // Makes the call with the program's own LAPACK, and returns its INFO.
    std::int64_t (*run_lapack)(void *closure);
    void *closure;
};

// A call of xGEBAL with JOB = 'B' or 'S', whose arguments LAPACK will accept.
struct BalanceCall {
    char precision;
    bool permute;
    std::int32_t n;
    void *a;
    std::int32_t lda;
    std::int32_t *ilo, *ihi;
    void *scale;
};

enum class Action {
    declined, // A is as it was, and LAPACK was not run: the caller hands it the call
    kept,     // the outputs are those of LAPACK or of its classical balancing
    improved  // the outputs are cbalance's, and INFO is 0
};

struct Outcome {
    Action action;
    const char *reason; // a static string, for the log
    double value_error; // NaN if it was not computed
};

// The module's one symbol, cbalance_drop_in, is a constant of this type. Neither function throws,
// prints, calls XERBLA or starts a thread. Both decline a matrix that holds Inf or NaN.
struct Module {
    Outcome (*driver)(const DriverCall &call);
    Outcome (*balance)(const BalanceCall &call);
};

} // namespace cbalance::drop_in
