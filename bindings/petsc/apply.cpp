// Applying the factors to a matrix, and to eigenvectors.
#include "checks.hpp"
#include "core.hpp"
#include "halo.hpp"

#include <cbalance_petsc.h>

#include <algorithm>

using namespace cbalance;
using namespace cbalance::petsc;

namespace {

struct Scaled {
    Mat block;
    std::vector<double> values;
};

Scaled scaled(const Block &a, const double *logx, const double *logy, Fault &fault) {
    Scaled result{a.matrix, std::vector<double>(static_cast<std::size_t>(a.entries()))};
    if (a.entries() > 0 && core::apply_scale(nullptr, a.rows, a.cols, a.start, a.index, a.value,
                                             logx, logy, result.values.data()) != CBALANCE_OK)
        fault.note(PETSC_ERR_FP, "an entry of the scaled matrix would overflow");
    return result;
}

// No rank writes until all know that they can. factors gives the logarithms for the rows and the columns.
template <class Factors>
void apply(Mat matrix, Factors factors) {
    check_matrix(PetscObjectComm(as_object(require(matrix, "A"))), matrix);
    std::array<Scaled, 2> results;
    {
        const LocalRows rows(matrix);
        const auto [logx, logy] = factors(rows);
        check_entries(rows, false);
        std::vector<double> foreign(static_cast<std::size_t>(rows.foreign.cols));
        OwnedSF forest;
        rows.link_columns(forest);
        broadcast(forest, logy.data(), foreign.data());
        Fault fault(rows.comm);
        results = {scaled(rows.own, logx.data(), logy.data(), fault),
                   scaled(rows.foreign, logx.data(), foreign.data(), fault)};
        fault.raise_if_any();
    }
    for (const Scaled &result : results) {
        if (result.block == nullptr)
            continue;
        double *values = nullptr;
        check(MatSeqAIJGetArray(result.block, &values));
        std::ranges::copy(result.values, values);
        check(MatSeqAIJRestoreArray(result.block, &values));
    }
    // This tells PETSc that the values have changed, so that it forgets what it knew of them.
    check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
}

// The largest entry becomes about 1 first, so that D may be beyond the range of double.
void transform_back(Vec logd, double sign, Vec real, Vec imaginary) {
    MPI_Comm comm = PetscObjectComm(as_object(require(logd, "logd")));
    PetscLayout layout = nullptr;
    check(VecGetLayout(logd, &layout));
    const std::vector<double> logs = checked_values(logd, "logd", Allowed::finite);
    std::vector<std::pair<Vec, std::vector<double>>> parts;
    for (const auto &[part, name] :
         {std::pair(require(real, "vr"), "vr"), std::pair(imaginary, "vi")}) {
        if (part == nullptr)
            continue;
        check_layout(comm, part, name, layout, "entries of logd");
        parts.emplace_back(part, checked_values(part, name, Allowed::finite));
    }
    double top = -infinity, squares = 0;
    for (const auto &[part, values] : parts)
        for (std::size_t k = 0; k < logs.size(); ++k)
            top = std::max(top, sign * logs[k] + std::log(std::abs(values[k])));
    const MpiRanks ranks(comm);
    top = ranks.max(top);
    if (top == -infinity)
        return;
    for (auto &[part, values] : parts) {
        for (std::size_t k = 0; k < logs.size(); ++k) {
            const double root = values[k] != 0 ? std::exp((sign * logs[k] - top) / 2) : 0;
            values[k] = values[k] * root * root;
            squares += values[k] * values[k];
        }
    }
    const double norm = std::sqrt(ranks.sum(squares));
    for (auto &[part, values] : parts) {
        for (double &value : values)
            value /= norm;
        write_vec(span(values), part);
    }
}

} // namespace

PetscErrorCode CBalanceApplyBalance(Mat A, Vec logd) {
    return barrier(__func__, [&] {
        apply(A, [&](const LocalRows &rows) {
            check_square(rows);
            check_layout(rows.comm, logd, "logd", rows.row_layout, "rows");
            const std::vector<double> logs = checked_values(logd, "logd", Allowed::finite);
            std::vector<double> negated = logs;
            std::ranges::transform(logs, negated.begin(), std::negate<>());
            return std::pair(negated, logs);
        });
    });
}

PetscErrorCode CBalanceApplyScale(Mat A, Vec logx, Vec logy) {
    return barrier(__func__, [&] {
        apply(A, [&](const LocalRows &rows) {
            check_layout(rows.comm, logx, "logx", rows.row_layout, "rows");
            check_layout(rows.comm, logy, "logy", rows.col_layout, "columns");
            // Braces, because collective calls need a fixed order.
            return std::pair{checked_values(logx, "logx", Allowed::finite_or_minus_infinity),
                             checked_values(logy, "logy", Allowed::finite_or_minus_infinity)};
        });
    });
}

PetscErrorCode CBalanceBackTransform(Vec logd, Vec vr, Vec vi) {
    return barrier(__func__, [&] { transform_back(logd, 1, vr, vi); });
}

PetscErrorCode CBalanceBackTransformLeft(Vec logd, Vec vr, Vec vi) {
    return barrier(__func__, [&] { transform_back(logd, -1, vr, vi); });
}
