// This rank's share of a Vec and of a Mat, as plain arrays.
#pragma once

#include "errors.hpp"

#include <petscmat.h>
#include <petscsf.h>

#include <vector>

namespace cbalance::petsc {

using OwnedVec = Owned<Vec, VecDestroy>;
using OwnedMat = Owned<Mat, MatDestroy>;
using OwnedSF = Owned<PetscSF, PetscSFDestroy>;

void read_vec(Vec from, Vector to);
std::vector<double> values_of(Vec from);
void write_vec(ConstVector from, Vec to);

// The rows of a sequential AIJ matrix, borrowed. Without a matrix there are none.
class Block {
  public:
    explicit Block(Mat given);
    Block(const Block &) = delete;
    Block &operator=(const Block &) = delete;
    ~Block();

    [[nodiscard]] Offset entries() const { return rows > 0 ? start[rows] : 0; }

    Mat matrix;
    PetscInt rows = 0, cols = 0;
    const PetscInt *start = nullptr, *index = nullptr;
    const double *value = nullptr;
};

// This rank's rows of an AIJ matrix. Their columns are its own, and then the foreign ones that they touch.
class LocalRows {
  public:
    explicit LocalRows(Mat matrix) : LocalRows(matrix, parts_of(matrix)) {}

    // Calls visit(column, value) for the nonzero entries of row i, by ascending local column.
    template <class Visit>
    void for_each(PetscInt i, Visit visit) const {
        for (const Block *block : {&own, &foreign})
            for (PetscInt k = i < block->rows ? block->start[i] : 0;
                 i < block->rows && k < block->start[i + 1]; ++k)
                if (block->value[k] != 0)
                    visit(block->index[k] + (block == &own ? 0 : own.cols), block->value[k]);
    }
    [[nodiscard]] PetscInt global_row(PetscInt i) const { return row_layout->rstart + i; }
    [[nodiscard]] PetscInt global_col(PetscInt j) const {
        return j < own.cols ? col_layout->rstart + j : foreign_cols[j - own.cols];
    }
    // Collective. Makes a star forest whose roots are the own columns, and whose leaves the foreign ones.
    void link_columns(OwnedSF &forest) const;

    MPI_Comm comm;
    Block own, foreign;
    Span<const PetscInt> foreign_cols; // ascending
    PetscLayout row_layout = nullptr, col_layout = nullptr;

  private:
    struct Parts {
        Mat own, foreign;
        const PetscInt *foreign_cols;
    };
    static Parts parts_of(Mat matrix);
    LocalRows(Mat matrix, const Parts &parts);
};

// Collective. Copies the values of the roots to their leaves.
template <class T>
void broadcast(PetscSF forest, const T *roots, T *leaves) {
    static_assert(std::is_same_v<T, double> || std::is_same_v<T, PetscInt>);
    MPI_Datatype type = std::is_same_v<T, double> ? MPI_DOUBLE : MPIU_INT;
    const void *from = roots;
    void *to = leaves;
    check(PetscSFBcastBegin(forest, type, from, to, MPI_REPLACE));
    check(PetscSFBcastEnd(forest, type, from, to, MPI_REPLACE));
}

} // namespace cbalance::petsc
