// Any arguments to the sparse routines give a refusal with a message, or finite factors, which meet
// the tolerance if the status says so. The first byte of an input chooses the routine.
#include "csr_call.hpp"

#include "common/double_double.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace cbalance::fuzz {
namespace {

// Calls the routine for double and 32-bit indices, or for complex float and 64-bit indices, as
// use(routine, rows, cols, rowptr, colind, values).
template <class Real, class Complex, class Use>
int dispatch(const Call &call, Real real, Complex complex, Use use) {
    if (call.complex) {
        const std::vector<float> values(call.values.begin(), call.values.end());
        return use(complex, call.rows, call.cols, call.rowptr.data(), call.colind.data(), values);
    }
    const std::vector<int32_t> rowptr(call.rowptr.begin(), call.rowptr.end());
    const std::vector<int32_t> colind(call.colind.begin(), call.colind.end());
    return use(real, static_cast<int32_t>(call.rows), static_cast<int32_t>(call.cols),
               rowptr.data(), colind.data(), call.values);
}

// Calls solve(work, lwork) without a workspace, or with the one that a query asks for.
template <class Solve>
int with_workspace(bool queried, Solve solve) {
    if (!queried)
        return solve(nullptr, 0);
    double length = 0;
    if (const int status = solve(&length, -1); status != CBALANCE_OK)
        return status;
    Vector work(static_cast<size_t>(length));
    return solve(work.data(), std::ssize(work));
}

bool has_results(const Call &call, int status) {
    require(status <= CBALANCE_INFEASIBLE, "nothing is cancelled, and the memory suffices");
    require(status == CBALANCE_OK || !call.handle.message().empty(), "a failure has a message");
    require(status < 0 || call.well_formed(), "a malformed matrix is refused");
    return status >= 0;
}

using testing::DoubleDouble;

bool all_finite(const Vector &x) {
    return std::ranges::all_of(x, [](double value) { return std::isfinite(value); });
}

// tol, and the rounding of the check itself: it has logarithms in double, and sums in twice that.
double allowed_residual(const Call &call, const Vector &x, const Vector &y) {
    double largest = 0;
    for (const Vector *factors : {&x, &y})
        for (const double value : *factors)
            largest = std::isfinite(value) ? std::max(largest, std::abs(value)) : largest;
    const double rounding = 1e-12 + 8 * DoubleDouble::epsilon * largest;
    return call.handle.get("tol") + call.handle.get("norm") * rounding;
}

struct Mode {
    bool complex, interior_point, queried, targets;
};

void balance(Input &input, Mode mode) {
    const Call call(input, true, mode.complex);
    Vector logd = draw_numbers(input, call.rows);
    const int status = dispatch(
        call, mode.interior_point ? cbalance_dipm_balance : cbalance_dbalance,
        mode.interior_point ? cbalance_cipm_balance_64 : cbalance_cbalance_64,
        [&](auto routine, auto n, auto, auto rowptr, auto colind, const auto &a) {
            return with_workspace(mode.queried, [&](double *work, int64_t lwork) {
                return routine(call.handle, n, rowptr, colind, a.data(), logd.data(), work, lwork);
            });
        });
    if (!has_results(call, status))
        return;
    require(all_finite(logd), "logd is finite");
    if (const auto a = call.log_moduli(false); a && status == CBALANCE_OK)
        require(testing::check_balance(*a, logd, {call.handle.get("norm"), true}).residual <=
                    allowed_residual(call, logd, {}),
                "the balancing meets tol");
}

void check_scaling(const Call &call, const testing::Targets &targets, const Vector &logx,
                   const Vector &logy) {
    const auto a = call.log_moduli(call.has("symmetric"));
    // These options change the targets.
    if (!a || call.has("skip_empty") || call.has("rescale_cols") || call.rows * call.cols == 0)
        return;
    require(testing::scale_residual(*a, targets, logx, logy, {call.handle.get("norm"), true}) <=
                allowed_residual(call, logx, logy),
            "the scaling meets tol");
}

void scale(Input &input, Mode mode) {
    const Call call(input, false, mode.complex);
    const Vector r = draw_numbers(input, mode.targets ? call.rows : 0);
    const Vector c = draw_numbers(input, mode.targets ? call.cols : 0);
    Vector logx = draw_numbers(input, call.rows);
    Vector logy = draw_numbers(input, call.cols);
    const int status =
        dispatch(call, mode.interior_point ? cbalance_dipm_scale : cbalance_dscale,
                 mode.interior_point ? cbalance_cipm_scale_64 : cbalance_cscale_64,
                 [&](auto routine, auto m, auto n, auto rowptr, auto colind, const auto &a) {
                     return with_workspace(mode.queried, [&](double *work, int64_t lwork) {
                         return routine(call.handle, m, n, rowptr, colind, a.data(), r.data(),
                                        c.data(), logx.data(), logy.data(), work, lwork);
                     });
                 });
    if (!has_results(call, status))
        return;
    const bool retargeted = call.has("skip_empty") || call.has("rescale_cols") || call.rows == 0;
    for (const auto &[factors, targets] : {std::pair{&logx, &r}, std::pair{&logy, &c}})
        for (size_t i = 0; i < factors->size(); ++i)
            require(std::isfinite((*factors)[i]) ||
                        ((*factors)[i] < 0 && (retargeted || (mode.targets && (*targets)[i] == 0))),
                    "a factor is finite, or -INFINITY for a zero target");
    if (status == CBALANCE_OK)
        check_scaling(call, {r, c}, logx, logy);
}

void check_flow(const Call &call, const Vector &demand, const Vector &x) {
    const auto a = call.log_moduli(false);
    if (!a)
        return;
    std::vector<std::vector<std::pair<double, DoubleDouble>>> signed_logs(x.size());
    for (const auto &[from, to, log_value] : testing::entries_of(*a)) {
        if (from == to)
            continue;
        const DoubleDouble log_flow = DoubleDouble(x[from]) - x[to] + log_value;
        signed_logs[from].emplace_back(1, log_flow);
        signed_logs[to].emplace_back(-1, log_flow);
    }
    const double allowed = allowed_residual(call, x, {});
    for (size_t i = 0; i < x.size(); ++i) {
        // Flows that vanish in the limit are all that a vertex without demand may have.
        if (demand[i] == 0)
            continue;
        // Each vertex has its own unit, so that nothing overflows.
        const DoubleDouble log_demand = log(DoubleDouble(std::abs(demand[i])));
        DoubleDouble log_unit = log_demand, net, gross;
        for (const auto &[sign, log_flow] : signed_logs[i])
            log_unit = std::max(log_unit, log_flow);
        for (const auto &[sign, log_flow] : signed_logs[i]) {
            const DoubleDouble flow = exp(log_flow - log_unit);
            net += sign * flow;
            gross += flow;
        }
        const DoubleDouble wanted = std::copysign(1.0, demand[i]) * exp(log_demand - log_unit);
        if (std::isfinite(double(gross)))
            require(abs(net - wanted) <= allowed * std::max(abs(wanted), gross),
                    "the flow meets tol");
    }
}

void flow(Input &input, Mode mode) {
    const Call call(input, true, false);
    const Vector demand = draw_numbers(input, call.rows);
    Vector x = draw_numbers(input, call.rows);
    const int status =
        dispatch(call, cbalance_dflow, cbalance_sflow_64,
                 [&](auto routine, auto n, auto, auto rowptr, auto colind, const auto &a) {
                     return with_workspace(mode.queried, [&](double *work, int64_t lwork) {
                         return routine(call.handle, n, rowptr, colind, a.data(), demand.data(),
                                        x.data(), work, lwork);
                     });
                 });
    if (!has_results(call, status))
        return;
    require(all_finite(x), "x is finite");
    if (status == CBALANCE_OK)
        check_flow(call, demand, x);
}

template <class Values>
void require_numbers(const Values &b) {
    require(std::ranges::none_of(b, [](auto value) { return std::isnan(value); }), "b has no NaN");
}

void apply_balance(Input &input, Mode mode) {
    const Call call(input, true, mode.complex);
    const Vector logd = draw_numbers(input, call.rows);
    dispatch(call, cbalance_dapply_balance, cbalance_capply_balance_64,
             [&](auto routine, auto n, auto, auto rowptr, auto colind, auto b) {
                 const int status =
                     routine(call.handle, n, rowptr, colind, b.data(), logd.data(), b.data());
                 if (has_results(call, status))
                     require_numbers(b);
                 return status;
             });
}

void apply_scale(Input &input, Mode mode) {
    const Call call(input, false, mode.complex);
    const Vector logx = draw_numbers(input, call.rows);
    const Vector logy = draw_numbers(input, call.cols);
    dispatch(call, cbalance_dapply_scale, cbalance_capply_scale_64,
             [&](auto routine, auto m, auto n, auto rowptr, auto colind, const auto &a) {
                 auto b = a;
                 const int status = routine(call.handle, m, n, rowptr, colind, a.data(),
                                            logx.data(), logy.data(), b.data());
                 if (has_results(call, status))
                     require_numbers(b);
                 return status;
             });
}

template <class Index>
void check_order(std::vector<Index> perm, std::span<const Index> blockptr, Index base) {
    std::ranges::sort(perm);
    for (size_t k = 0; k < perm.size(); ++k)
        require(perm[k] == base + static_cast<Index>(k), "perm is a permutation");
    require(std::ranges::is_sorted(blockptr) && blockptr.front() == base &&
                blockptr.back() == base + std::ssize(perm),
            "the blocks cover the matrix");
}

void csrbal(Input &input, Mode mode) {
    const Call call(input, true, mode.complex);
    const char job = input.pick({'B', 'p', 'S', 'N', '?'});
    dispatch(call, cbalance_dcsrbal, cbalance_ccsrbal_64,
             [&]<class Index>(auto routine, Index n, auto, auto rowptr, auto colind, auto &a) {
                 const size_t order = call.rowptr.size() - 1;
                 std::vector<Index> perm(order), blockptr(order + 1), browptr(order + 1);
                 std::vector<Index> bcolind(call.colind.size());
                 Indices exponent(order);
                 Index blocks = 0;
                 auto b = a;
                 const int status = routine(call.handle, job, n, rowptr, colind, a.data(),
                                            perm.data(), &blocks, blockptr.data(), exponent.data(),
                                            browptr.data(), bcolind.data(), b.data(), nullptr, 0);
                 if (!has_results(call, status))
                     return status;
                 require(blocks >= 0 && blocks <= n, "there are at most n blocks");
                 check_order(perm, {blockptr.data(), static_cast<size_t>(blocks) + 1}, rowptr[0]);
                 require(all_finite({b.begin(), b.end()}), "b is finite");
                 return status;
             });
}

} // namespace
} // namespace cbalance::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
    using namespace cbalance::fuzz;
    Input input({data, size});
    const auto routine = input.pick({balance, scale, flow, apply_balance, apply_scale, csrbal});
    const unsigned bits = input.byte();
    routine(input, {(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0});
    return 0;
}
