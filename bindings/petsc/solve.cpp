// CBalanceBalance and CBalanceScale.
#include "checks.hpp"
#include "task.hpp"

using namespace cbalance;
using namespace cbalance::petsc;

namespace {

void begin(CBalance cb, Mat matrix) {
    require(cb, "cb")->last = {};
    check_matrix(cb->comm, require(matrix, "A"));
}

// Without a warm start, the vector is not read.
std::vector<double> start_of(const Options &options, Vec factors, const char *name,
                             Allowed allowed) {
    if (options.warm_start)
        return checked_values(factors, name, allowed);
    PetscInt size = 0;
    check(VecGetLocalSize(factors, &size));
    return std::vector<double>(static_cast<std::size_t>(size), 0);
}

Task balancing(const Options &options, Mat matrix, Vec logd) {
    const LocalRows rows(matrix);
    if (options.has_soft_margins())
        raise_on(rows.comm, PETSC_ERR_SUP,
                 "only CBalanceScale takes a finite row_penalty or col_penalty");
    check_square(rows);
    check_layout(rows.comm, logd, "logd", rows.row_layout, "rows");
    check_entries(rows, false);
    const auto size = static_cast<std::size_t>(rows.own.rows);
    std::vector<double> wanted(2 * size, 1);
    check_empty_lines(rows, options, span(wanted));
    return {matrix, false, rows.own.rows, std::vector<double>(size, 0),
            start_of(options, logd, "logd", Allowed::finite)};
}

Task scaling(const Options &options, Mat matrix, Vec r, Vec c, Vec logx, Vec logy) {
    const LocalRows rows(matrix);
    check_layout(rows.comm, logx, "logx", rows.row_layout, "rows");
    check_layout(rows.comm, logy, "logy", rows.col_layout, "columns");
    if (logx == logy)
        raise_on(rows.comm, PETSC_ERR_ARG_IDN, "logx and logy are the same vector");
    check_entries(rows, !options.abs);
    Task task{matrix, true, rows.own.rows, demands_of(rows, options, r, c),
              start_of(options, logx, "logx", Allowed::finite_or_minus_infinity)};
    const std::vector<double> of_cols =
        start_of(options, logy, "logy", Allowed::finite_or_minus_infinity);
    task.factors.insert(task.factors.end(), of_cols.begin(), of_cols.end());
    return task;
}

void solve(CBalance cb, Task &task) {
    int ranks = 0;
    check_mpi(MPI_Comm_size(cb->comm, &ranks));
    (ranks > 1 || cb->distributed ? solve_distributed : solve_by_core)(cb, task);
}

} // namespace

PetscErrorCode CBalanceBalance(CBalance cb, Mat A, Vec logd) {
    return barrier(__func__, [&] {
        begin(cb, A);
        Task task = balancing(cb->options(), A, logd);
        solve(cb, task);
        write_vec(span(task.factors), logd);
        cb->conclude();
    });
}

PetscErrorCode CBalanceScale(CBalance cb, Mat A, Vec r, Vec c, Vec logx, Vec logy) {
    return barrier(__func__, [&] {
        begin(cb, A);
        Task task = scaling(cb->options(), A, r, c, logx, logy);
        solve(cb, task);
        const Vector factors = span(task.factors);
        write_vec(factors.slice(0, task.rows), logx);
        write_vec(factors.slice(task.rows, factors.size()), logy);
        cb->conclude();
    });
}
