// The way through one call: to the module if it may serve it, and otherwise to the host's routine.
// That routine's XERBLA may leave by longjmp, as R's does, or throw, as Octave's does, so nothing here
// holds a resource.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdio>

#include "api/drop_in.hpp"
#include "lapack/arguments.hpp"
#include "lapack/module.hpp"
#include "lapack/route.hpp"

namespace cbalance::drop_in {

inline void log_call(const Route &route, const void *n, const char *action, const char *reason,
                     double value_error) {
    if (!route.verbose)
        return;
    const long long order = route.host.width == Width::bits64
                                ? *static_cast<const std::int64_t *>(n)
                                : *static_cast<const std::int32_t *>(n);
    char bound[40] = "";
    if (!std::isnan(value_error))
        std::snprintf(bound, sizeof bound, "; error bound %.1e", value_error);
    std::fprintf(stderr, "cbalance: %s n=%lld %s: %s%s\n", route.symbol, order, action, reason,
                 bound);
}

// solve(module) makes the call with cbalance, and lapack() with the host's routine.
template <class Arguments, class Solve, class Lapack>
void dispatch(const Route &route, const Arguments &call, Solve solve, Lapack lapack) {
    if (route.host.routine == nullptr) {
        log_call(route, call.n, "failed", "no LAPACK with this routine can be loaded", NAN);
        *call.info = -1;
        return;
    }
    Outcome outcome{Action::declined, route.bypass != nullptr ? route.bypass : why_forward(call),
                    NAN};
    if (outcome.reason == nullptr) {
        const auto [module, failure] = load_module();
        outcome = module != nullptr ? solve(*module) : Outcome{Action::declined, failure, NAN};
    }
    const char *const action = outcome.action == Action::declined ? "forwarded"
                               : outcome.action == Action::kept   ? "kept"
                                                                  : "improved";
    log_call(route, call.n, action, outcome.reason, outcome.value_error);
    if (outcome.action == Action::declined)
        lapack();
}

template <class Int, class Lapack>
Outcome solve_driver(const Module &module, const DriverArguments<Int> &call, Lapack lapack) {
    auto run = [&]() -> std::int64_t {
        lapack();
        return *call.info;
    };
    const ExpertArguments<Int> *const expert = call.expert;
    ExpertOutputs outputs{};
    if (expert != nullptr)
        outputs = {upper(expert->sense), expert->scale, expert->abnrm, expert->rconde,
                   expert->rcondv};
    const Outcome outcome = module.driver({
        .precision = call.precision,
        .n = static_cast<std::int32_t>(*call.n),
        .a = call.a,
        .lda = static_cast<std::int32_t>(*call.lda),
        .w = call.w,
        .wi = call.wi,
        .vl = call.left() ? call.vl : nullptr,
        .ldvl = static_cast<std::int32_t>(*call.ldvl),
        .vr = call.right() ? call.vr : nullptr,
        .ldvr = static_cast<std::int32_t>(*call.ldvr),
        .expert = expert != nullptr ? &outputs : nullptr,
        .permute = expert == nullptr || upper(expert->balanc) == 'B',
        .run_lapack = [](void *closure) { return (*static_cast<decltype(run) *>(closure))(); },
        .closure = &run,
    });
    if (outcome.action == Action::improved) {
        *call.info = 0;
        if (expert != nullptr) {
            *expert->ilo = 1;
            *expert->ihi = *call.n;
        }
    }
    return outcome;
}

inline Outcome solve_balance(const Module &module, const BalanceArguments &call) {
    const Outcome outcome = module.balance({call.precision, upper(call.job) == 'B', *call.n, call.a,
                                            *call.lda, call.ilo, call.ihi, call.scale});
    if (outcome.action != Action::declined)
        *call.info = 0;
    return outcome;
}

template <class... Fortran>
void call_host(const Route &route, Fortran... arguments) {
    reinterpret_cast<void (*)(Fortran...)>(route.host.routine)(arguments...);
}

// The last arguments are those of the host's routine, hidden lengths included.
template <class Int, class... Fortran>
void serve(const Route &route, const DriverArguments<Int> &call, Fortran... arguments) {
    const auto lapack = [&] { call_host(route, arguments...); };
    const auto solve = [&](const Module &module) { return solve_driver(module, call, lapack); };
    dispatch(route, call, solve, lapack);
}

template <class... Fortran>
void serve(const Route &route, const BalanceArguments &call, Fortran... arguments) {
    const auto solve = [&](const Module &module) { return solve_balance(module, call); };
    dispatch(route, call, solve, [&] { call_host(route, arguments...); });
}

} // namespace cbalance::drop_in
