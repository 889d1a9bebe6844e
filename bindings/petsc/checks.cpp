#include "checks.hpp"

#include "halo.hpp"

#include <array>
#include <cmath>
#include <cstdio>

namespace cbalance::petsc {
namespace {

void check_communicator(MPI_Comm comm, PetscObject object, const char *name) {
    int likeness = MPI_UNEQUAL;
    check_mpi(MPI_Comm_compare(comm, PetscObjectComm(object), &likeness));
    if (likeness != MPI_IDENT && likeness != MPI_CONGRUENT)
        raise_on(comm, PETSC_ERR_ARG_NOTSAMECOMM, "%s is on another communicator", name);
}

// 1 for the own rows, and then the own columns, that have a nonzero entry.
std::vector<PetscInt> occupied_lines(const LocalRows &rows) {
    const Offset m = rows.own.rows, n = rows.own.cols;
    std::vector<PetscInt> occupied(static_cast<std::size_t>(m + n + rows.foreign.cols), 0);
    PetscInt *of_row = occupied.data(), *of_col = of_row + m;
    for (PetscInt i = 0; i < m; ++i)
        rows.for_each(i, [&](PetscInt j, double) { of_row[i] = of_col[j] = 1; });
    OwnedSF forest;
    rows.link_columns(forest);
    check(PetscSFReduceBegin(forest, MPIU_INT, of_col + n, of_col, MPI_MAX));
    check(PetscSFReduceEnd(forest, MPIU_INT, of_col + n, of_col, MPI_MAX));
    return occupied;
}

// A total over all ranks, as mantissa * 2^exponent, since it may exceed the range of double.
struct Total {
    double mantissa = 0;
    int exponent = 0;

    [[nodiscard]] double in_units_of(int unit) const {
        return std::ldexp(mantissa, exponent - unit);
    }

    [[nodiscard]] std::array<char, 48> text() const {
        std::array<char, 48> text{};
        if (std::isfinite(in_units_of(0)))
            std::snprintf(text.data(), text.size(), "%.15g", in_units_of(0));
        else
            std::snprintf(text.data(), text.size(), "%.15g * 2^%d", mantissa, exponent);
        return text;
    }
};

Total total_of(const Ranks &ranks, ConstVector targets) {
    Total total;
    std::frexp(ranks.max(extent_of(targets).magnitude()), &total.exponent);
    CompensatedSum sum;
    for (const double target : targets)
        sum.add(std::ldexp(target, -total.exponent));
    total.mantissa = ranks.sum(sum.value());
    return total;
}

// target * supply / need, or the largest double.
double rescaled(double target, const Total &supply, const Total &need) {
    int exponent = 0;
    const double mantissa = std::frexp(target, &exponent) * (supply.mantissa / need.mantissa);
    return std::min(std::ldexp(mantissa, exponent + supply.exponent - need.exponent),
                    std::numeric_limits<double>::max());
}

} // namespace

void check_matrix(MPI_Comm comm, Mat matrix) {
    check_communicator(comm, as_object(matrix), "A");
    PetscBool aij = PETSC_FALSE, assembled = PETSC_FALSE;
    check(PetscObjectBaseTypeCompareAny(as_object(matrix), &aij, MATSEQAIJ, MATMPIAIJ, ""));
    if (aij == PETSC_FALSE)
        raise_on(comm, PETSC_ERR_ARG_WRONG, "A is not of type MATAIJ (MatConvert makes it so)");
    check(MatAssembled(matrix, &assembled));
    Fault fault(comm);
    if (assembled == PETSC_FALSE)
        fault.note(PETSC_ERR_ARG_WRONGSTATE, "A is not assembled");
    fault.raise_if_any();
}

void check_square(const LocalRows &rows) {
    Fault fault(rows.comm);
    if (rows.row_layout->N != rows.col_layout->N)
        fault.note(PETSC_ERR_ARG_SIZ,
                   "A is %" PetscInt_FMT " by %" PetscInt_FMT ", but must be square",
                   rows.row_layout->N, rows.col_layout->N);
    else if (rows.own.rows != rows.own.cols)
        fault.note(PETSC_ERR_ARG_SIZ,
                   "a rank owns %" PetscInt_FMT " rows of A but %" PetscInt_FMT " columns",
                   rows.own.rows, rows.own.cols);
    fault.raise_if_any();
}

void check_entries(const LocalRows &rows, bool refuse_negative) {
    Fault fault(rows.comm);
    for (PetscInt i = 0; i < rows.own.rows; ++i) {
        rows.for_each(i, [&](PetscInt j, double value) {
            const bool finite = std::isfinite(value);
            if (!finite || (refuse_negative && value < 0))
                fault.note(finite ? PETSC_ERR_ARG_OUTOFRANGE : PETSC_ERR_FP,
                           "entry (%" PetscInt_FMT ", %" PetscInt_FMT ") of A is %s",
                           rows.global_row(i), rows.global_col(j),
                           finite              ? "negative (-cbalance_abs takes magnitudes)"
                           : std::isnan(value) ? "NaN"
                                               : "infinite");
        });
    }
    fault.raise_if_any();
}

void check_layout(MPI_Comm comm, Vec vector, const char *name, PetscLayout layout,
                  const char *of_what) {
    check_communicator(comm, as_object(require(vector, name)), name);
    PetscInt size = 0, local = 0;
    check(VecGetSize(vector, &size));
    check(VecGetLocalSize(vector, &local));
    Fault fault(comm);
    if (size != layout->N)
        fault.note(PETSC_ERR_ARG_SIZ,
                   "%s has %" PetscInt_FMT " entries, but there are %" PetscInt_FMT " %s", name,
                   size, layout->N, of_what);
    else if (local != layout->n)
        fault.note(PETSC_ERR_ARG_SIZ,
                   "a rank owns %" PetscInt_FMT " entries of %s but %" PetscInt_FMT " %s", local,
                   name, layout->n, of_what);
    fault.raise_if_any();
}

std::vector<double> checked_values(Vec vector, const char *name, Allowed allowed) {
    std::vector<double> values = values_of(vector);
    PetscInt index = 0;
    check(VecGetOwnershipRange(vector, &index, nullptr));
    Fault fault(PetscObjectComm(as_object(vector)));
    for (const double value : values) {
        if (!std::isfinite(value) && !(value < 0 && allowed == Allowed::finite_or_minus_infinity))
            fault.note(PETSC_ERR_FP, "%s[%" PetscInt_FMT "] is %s", name, index,
                       std::isnan(value) ? "NaN" : "infinite");
        if (value < 0 && allowed == Allowed::not_negative)
            fault.note(PETSC_ERR_ARG_OUTOFRANGE, "%s[%" PetscInt_FMT "] is negative", name, index);
        ++index;
    }
    fault.raise_if_any();
    return values;
}

void check_empty_lines(const LocalRows &rows, const Options &options, Vector targets) {
    const std::vector<PetscInt> occupied = occupied_lines(rows);
    const PetscInt m = rows.own.rows;
    for (const bool of_rows : {true, false}) {
        if ((of_rows ? options.row_penalty : options.col_penalty) < infinity && !options.skip_empty)
            continue;
        Fault fault(rows.comm);
        for (PetscInt k = 0; k < (of_rows ? m : rows.own.cols); ++k) {
            const Offset line = of_rows ? k : Offset{m} + k;
            if (span(occupied)[line] != 0 || targets[line] == 0)
                continue;
            targets[line] = 0;
            if (!options.skip_empty)
                fault.note(PETSC_ERR_ARG_WRONG,
                           "%s %" PetscInt_FMT " of A is empty (-cbalance_skip_empty allows that)",
                           of_rows ? "row" : "column",
                           of_rows ? rows.global_row(k) : rows.global_col(k));
        }
        fault.raise_if_any();
    }
}

std::vector<double> demands_of(const LocalRows &rows, const Options &options, Vec r, Vec c) {
    const Offset m = rows.own.rows, n = rows.own.cols;
    std::vector<double> demands(static_cast<std::size_t>(m + n), 1);
    const Vector of_rows = span(demands).slice(0, m), of_cols = span(demands).slice(m, m + n);
    if (r != nullptr || c != nullptr) {
        check_layout(rows.comm, r, "r", rows.row_layout, "rows");
        check_layout(rows.comm, c, "c", rows.col_layout, "columns");
        of_rows.copy_from(span(checked_values(r, "r", Allowed::not_negative)));
        of_cols.copy_from(span(checked_values(c, "c", Allowed::not_negative)));
    }
    check_empty_lines(rows, options, span(demands));
    const MpiRanks ranks(rows.comm);
    const Total supply = total_of(ranks, of_rows), need = total_of(ranks, of_cols);
    const Softness softness = Softness::of_penalties(options.row_penalty, options.col_penalty);
    const bool free =
        (r == nullptr || (options.rescale_cols && !softness.is_free(1))) && need.mantissa > 0;
    const int unit = supply.mantissa > 0 ? supply.exponent : need.exponent;
    const double gap = std::abs(supply.mantissa - need.in_units_of(unit));
    if (!free && !options.has_soft_margins() && gap > 0 &&
        !(gap / (supply.mantissa + need.in_units_of(unit)) <= demand_slack(options.tol)))
        raise_on(rows.comm, PETSC_ERR_ARG_INCOMP,
                 "the row targets total %s but the column targets %s "
                 "(-cbalance_rescale_cols makes them equal)",
                 supply.text().data(), need.text().data());
    for (double &target : of_cols)
        target = target == 0 ? 0 : free ? -rescaled(target, supply, need) : -target;
    if (softness.is_free(1))
        of_rows.fill(1);
    if (softness.is_free(-1))
        of_cols.fill(-1);
    return demands;
}

} // namespace cbalance::petsc
