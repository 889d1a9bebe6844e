#include "views.hpp"

#include <algorithm>

namespace cbalance::petsc {

void read_vec(Vec from, Vector to) {
    const double *values = nullptr;
    check(VecGetArrayRead(from, &values));
    std::copy_n(values, to.size(), to.data());
    check(VecRestoreArrayRead(from, &values));
}

std::vector<double> values_of(Vec from) {
    PetscInt size = 0;
    check(VecGetLocalSize(from, &size));
    std::vector<double> values(static_cast<std::size_t>(size));
    read_vec(from, span(values));
    return values;
}

void write_vec(ConstVector from, Vec to) {
    double *values = nullptr;
    check(VecGetArrayWrite(to, &values));
    std::copy(from.begin(), from.end(), values);
    check(VecRestoreArrayWrite(to, &values));
}

Block::Block(Mat given) : matrix(given) {
    if (matrix == nullptr)
        return;
    PetscBool done = PETSC_FALSE;
    check(MatGetLocalSize(matrix, nullptr, &cols));
    check(MatGetRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &rows, &start, &index, &done));
    if (done == PETSC_FALSE)
        raise_on(PETSC_COMM_SELF, PETSC_ERR_SUP, "the matrix does not give its rows");
    check(MatSeqAIJGetArrayRead(matrix, &value));
}

Block::~Block() {
    if (matrix == nullptr)
        return;
    PetscBool done = PETSC_FALSE;
    (void)MatSeqAIJRestoreArrayRead(matrix, &value);
    (void)MatRestoreRowIJ(matrix, 0, PETSC_FALSE, PETSC_FALSE, &rows, &start, &index, &done);
}

LocalRows::Parts LocalRows::parts_of(Mat matrix) {
    Parts parts{matrix, nullptr, nullptr};
    PetscBool parallel = PETSC_FALSE;
    check(PetscObjectBaseTypeCompare(as_object(matrix), MATMPIAIJ, &parallel));
    if (parallel == PETSC_TRUE)
        check(MatMPIAIJGetSeqAIJ(matrix, &parts.own, &parts.foreign, &parts.foreign_cols));
    return parts;
}

LocalRows::LocalRows(Mat matrix, const Parts &parts)
    : comm(PetscObjectComm(as_object(matrix))), own(parts.own), foreign(parts.foreign),
      foreign_cols(parts.foreign_cols, foreign.cols) {
    check(MatGetLayouts(matrix, &row_layout, &col_layout));
}

void LocalRows::link_columns(OwnedSF &forest) const {
    check(PetscSFCreate(comm, forest.anew()));
    check(PetscSFSetGraphLayout(forest, col_layout, foreign.cols, nullptr, PETSC_COPY_VALUES,
                                foreign_cols.data()));
}

} // namespace cbalance::petsc
