// The arguments of xGEEV, xGEEVX and xGEBAL, and which calls are of no concern to cbalance. Nothing is
// reported here: LAPACK gets every call that it would refuse, and refuses it in its own way.
#pragma once

#include <cstdint>

#include "api/drop_in.hpp"

namespace cbalance::drop_in {

// A Fortran character argument. Its hidden length is never read, since callers in C often omit it.
using Letter = const char *;

inline char upper(Letter letter) {
    return *letter >= 'a' && *letter <= 'z' ? static_cast<char>(*letter - 'a' + 'A') : *letter;
}

inline bool is_either(Letter letter, char one, char other) {
    return upper(letter) == one || upper(letter) == other;
}

// What xGEEVX has beyond xGEEV.
template <class Int>
struct ExpertArguments {
    Letter balanc, sense;
    Int *ilo, *ihi;
    void *scale, *abnrm, *rconde, *rcondv;
};

template <class Int>
struct DriverArguments {
    char precision;
    Letter jobvl, jobvr;
    const Int *n;
    void *a;
    const Int *lda;
    void *w, *wi; // wi is null in c and z
    void *vl;
    const Int *ldvl;
    void *vr;
    const Int *ldvr, *lwork;
    Int *info;
    const ExpertArguments<Int> *expert; // null for xGEEV

    bool left() const { return upper(jobvl) == 'V'; }
    bool right() const { return upper(jobvr) == 'V'; }
};

struct BalanceArguments {
    char precision;
    Letter job;
    const std::int32_t *n;
    void *a;
    const std::int32_t *lda;
    std::int32_t *ilo, *ihi;
    void *scale;
    std::int32_t *info;
};

template <class Int>
std::int64_t least_workspace(const DriverArguments<Int> &call) {
    const std::int64_t n = *call.n;
    const bool real = call.precision == 's' || call.precision == 'd';
    const bool vectors = call.left() || call.right();
    if (call.expert == nullptr)
        return n * (!real ? 2 : vectors ? 4 : 3);
    if (is_either(call.expert->sense, 'V', 'B'))
        return n * (n + (real ? 6 : 2));
    return n * (real && vectors ? 3 : 2);
}

template <class Int>
bool is_valid(const DriverArguments<Int> &call) {
    if (call.expert != nullptr && !is_either(call.expert->sense, 'N', 'V') &&
        !(is_either(call.expert->sense, 'E', 'B') && call.left() && call.right()))
        return false;
    return is_either(call.jobvl, 'N', 'V') && is_either(call.jobvr, 'N', 'V') &&
           *call.lda >= *call.n && *call.ldvl >= (call.left() ? *call.n : 1) &&
           *call.ldvr >= (call.right() ? *call.n : 1) && *call.lwork >= least_workspace(call);
}

// Why LAPACK gets the call as it is, or null.
template <class Int>
const char *why_forward(const DriverArguments<Int> &call) {
    if (*call.lwork == -1)
        return "a workspace query";
    if (*call.n < 2)
        return "the order is below 2";
    if (call.expert != nullptr && !is_either(call.expert->balanc, 'B', 'S'))
        return "BALANC asks for no scaling";
    const auto fits = [](const Int *size) { return *size == static_cast<std::int32_t>(*size); };
    if (!fits(call.n) || !fits(call.lda) || !fits(call.ldvl) || !fits(call.ldvr))
        return "a dimension needs more than 32 bits";
    return is_valid(call) ? nullptr : "an argument is invalid";
}

inline const char *why_forward(const BalanceArguments &call) {
    if (*call.n < 2)
        return "the order is below 2";
    if (!is_either(call.job, 'B', 'S'))
        return "JOB asks for no scaling";
    return *call.lda >= *call.n ? nullptr : "an argument is invalid";
}

} // namespace cbalance::drop_in
