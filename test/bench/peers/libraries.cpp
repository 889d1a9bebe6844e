// The contestants that are library calls.
#include "bench/peers/contestants.hpp"
#include "common/calls.hpp"

#include <memory>
#include <optional>
#include <utility>

extern "C" void dgebal_(const char *, const int *, double *, const int *, int *, int *, double *,
                        int *, size_t);

namespace cbalance::testing {
namespace {

int on_progress(void *user, const char *, int64_t, double residual) {
    Watch &watch = *static_cast<Watch *>(user);
    if (std::isfinite(residual))
        watch.proceed(residual);
    return watch.expired();
}

// The status is not read: the factors are judged like everyone's.
Factors call(cbalance_handle *h, const Problem &problem, Factors start = {}) {
    if (problem.task == Task::balance)
        return balancing_factors(balance(h, problem.a, std::move(start.logy)).logd);
    Scaling result = scale(h, problem.a, {}, {0, std::move(start.logx), std::move(start.logy)});
    return {std::move(result.logx), std::move(result.logy)};
}

void configure(Handle &h, const Problem &problem, int threads) {
    h.set({"tol", tolerance});
    h.set({"threads", threads});
    h.set({"symmetric", problem.task == Task::symmetric ? 1 : 0});
}

Contestant library(const char *name, int threads, const std::vector<Option> &options = {}) {
    const auto solve = [=](const Problem &problem, Watch &watch) {
        Handle h;
        configure(h, problem, threads);
        for (const Option &option : options)
            h.set(option);
        cbalance_set_progress(h, on_progress, &watch);
        return call(h, problem);
    };
    return {.name = name, .solve = solve, .threads = threads};
}

} // namespace

Contestant library_auto() {
    return library("auto", 1);
}

Contestant library_cholmod() {
    return library("cholmod", 1, {{"method", "newton"}, {"solver", "cholmod"}});
}

Contestant library_two_threads() {
    return library("two_threads", 2);
}

Contestant library_without_handle() {
    const auto solve = [](const Problem &problem, Watch &) { return call(nullptr, problem); };
    return {.name = "no_handle", .solve = solve, .threads = 2};
}

Contestant library_second_call(const Problem &first) {
    struct State {
        std::optional<Handle> h;
        Factors start;
    };
    const auto state = std::make_shared<State>();
    const auto solve = [state](const Problem &problem, Watch &) {
        return call(*state->h, problem, std::move(state->start));
    };
    const auto prepare = [state, &first] {
        Handle &h = state->h.emplace();
        configure(h, first, 1);
        state->start = call(h, first);
        h.set({"warm_start", 1});
    };
    return {"second_call", solve, prepare};
}

Factors lapack_dgebal(const Problem &problem, Watch &) {
    const int n = problem.a.rows;
    Vector by_columns = to_dense(transpose(problem.a)), d(problem.a.row_count());
    int ilo = 0, ihi = 0, info = 0;
    dgebal_("S", &n, by_columns.data(), &n, &ilo, &ihi, d.data(), &info, 1);
    return balancing_factors(logarithms(std::move(d)));
}

} // namespace cbalance::testing
