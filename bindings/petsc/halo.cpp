#include "halo.hpp"

#include <numeric>

namespace cbalance::petsc {

bool MpiRanks::is_first() const {
    int rank = 0;
    check_mpi(MPI_Comm_rank(comm, &rank));
    return rank == 0;
}

void MpiRanks::add(Vector values) const {
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()),
                            MPI_DOUBLE, MPI_SUM, comm));
}

void MpiRanks::maximise(Vector values) const {
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()),
                            MPI_DOUBLE, MPI_MAX, comm));
}

Halo::Halo(MPI_Comm communicator, PetscInt own_vertices, std::vector<PetscSFNode> ghosts)
    : MpiRanks(communicator), own(own_vertices), all(own + static_cast<PetscInt>(ghosts.size())) {
    check(PetscSFCreate(comm, forest_.anew()));
    check(PetscSFSetGraph(forest_, own, all - own, nullptr, PETSC_COPY_VALUES, ghosts.data(),
                          PETSC_COPY_VALUES));
}

std::vector<PetscInt> Halo::numbers() const {
    PetscInt end = own;
    check_mpi(MPI_Scan(MPI_IN_PLACE, &end, 1, MPIU_INT, MPI_SUM, comm));
    std::vector<PetscInt> numbers(static_cast<std::size_t>(all));
    std::iota(numbers.begin(), numbers.begin() + own, end - own);
    share(span(numbers));
    return numbers;
}

} // namespace cbalance::petsc
