// The core's view of other ranks, over MPI.
#pragma once

#include "views.hpp"

namespace cbalance::petsc {

// Reductions alone.
class MpiRanks : public Ranks {
  public:
    explicit MpiRanks(MPI_Comm communicator) : comm(communicator) {}

    [[nodiscard]] bool is_first() const override;
    void add(Vector values) const override;
    void maximise(Vector values) const override;

    MPI_Comm comm;
};

// With ghosts too. Vertices are numbered globally rank by rank.
class Halo final : public MpiRanks {
  public:
    Halo(MPI_Comm communicator, PetscInt own_vertices, std::vector<PetscSFNode> ghosts);

    void share(Vector values) const override {
        broadcast(forest_, values.data(), values.data() + own);
    }
    void share(Span<PetscInt> values) const {
        broadcast(forest_, values.data(), values.data() + own);
    }
    // The global number of each vertex and ghost.
    [[nodiscard]] std::vector<PetscInt> numbers() const;

    const PetscInt own, all;

  private:
    OwnedSF forest_;
};

} // namespace cbalance::petsc
