#include "share.hpp"

#include <algorithm>
#include <iterator>

namespace cbalance::petsc {
namespace {

// Which vertex or ghost each local column of A stands for, and each of its transpose.
struct Numbering {
    std::vector<PetscSFNode> ghosts;
    std::vector<Vertex> of_col, of_row;
};

// On each rank, the lines of that layout come after those of the earlier one, if there is one.
void add_ghosts(Span<const PetscInt> lines, PetscLayout layout, PetscLayout earlier,
                std::vector<PetscSFNode> &ghosts) {
    for (const PetscInt line : lines) {
        PetscMPIInt owner = 0;
        PetscInt index = 0;
        check(PetscLayoutFindOwnerIndex(layout, line, &owner, &index));
        ghosts.push_back(
            {owner,
             index + (earlier != nullptr ? earlier->range[owner + 1] - earlier->range[owner] : 0)});
    }
}

// The foreign columns are among the listed ones, whose ghosts begin at first_ghost.
std::vector<Vertex> vertices_of(const LocalRows &rows, Offset first_own,
                                Span<const PetscInt> listed, Offset first_ghost) {
    std::vector<Vertex> vertices;
    for (PetscInt j = 0; j < rows.own.cols; ++j)
        vertices.push_back(static_cast<Vertex>(first_own + j));
    for (const PetscInt col : rows.foreign_cols)
        vertices.push_back(static_cast<Vertex>(
            first_ghost + (std::lower_bound(listed.begin(), listed.end(), col) - listed.begin())));
    return vertices;
}

Numbering number(const LocalRows &rows, const LocalRows &cols, bool bipartite) {
    const Offset m = rows.own.rows, own = bipartite ? m + rows.own.cols : m;
    const Offset global = Offset{rows.row_layout->N} + (bipartite ? rows.col_layout->N : 0);
    Fault fault(rows.comm);
    if (own + rows.foreign.cols + cols.foreign.cols >= std::numeric_limits<Vertex>::max())
        fault.note(PETSC_ERR_SUP, "a rank touches 2^31 rows and columns or more: use more ranks");
    if (global > std::numeric_limits<PetscInt>::max())
        fault.note(PETSC_ERR_SUP, "rows plus columns need a PETSc with 64-bit indices");
    fault.raise_if_any();
    Numbering numbering;
    if (bipartite) {
        add_ghosts(rows.foreign_cols, rows.col_layout, rows.row_layout, numbering.ghosts);
        add_ghosts(cols.foreign_cols, rows.row_layout, nullptr, numbering.ghosts);
        numbering.of_col = vertices_of(rows, m, rows.foreign_cols, own);
        numbering.of_row = vertices_of(cols, 0, cols.foreign_cols, own + rows.foreign.cols);
    } else {
        std::vector<PetscInt> both;
        std::ranges::set_union(rows.foreign_cols, cols.foreign_cols, std::back_inserter(both));
        add_ghosts(span(both), rows.row_layout, nullptr, numbering.ghosts);
        numbering.of_col = vertices_of(rows, 0, span(both), own);
        numbering.of_row = vertices_of(cols, 0, span(both), own);
    }
    return numbering;
}

} // namespace

Share::Share(Arena &arena, Mat matrix, bool bipartite, ConstVector demand, double norm) {
    OwnedMat transpose;
    check(MatTranspose(matrix, MAT_INITIAL_MATRIX, transpose.anew()));
    const LocalRows rows(matrix), cols(transpose);
    const Numbering numbering = number(rows, cols, bipartite);
    const auto size = static_cast<Vertex>(demand.size()), m = static_cast<Vertex>(rows.own.rows);
    halo.emplace(rows.comm, size, numbering.ghosts);
    const Buffer<double> wanted(arena, halo->all, 1);
    if (bipartite) {
        wanted.slice(0, size).copy_from(demand);
        halo->share(wanted);
    }
    const Offset most_slots =
        rows.own.entries() + rows.foreign.entries() + cols.own.entries() + cols.foreign.entries();
    graph = {
        {arena, 2 * Offset{size} + 1}, {arena, most_slots}, {arena, most_slots}, bipartite ? m : 0};
    Offset slot = graph.offset[0] = 0;
    const auto add_line = [&](Vertex v, const LocalRows &lines, Vertex line,
                              Span<const Vertex> vertex_of) {
        if (line < 0 || line >= lines.own.rows || wanted[v] == 0)
            return;
        lines.for_each(line, [&](PetscInt j, double value) {
            graph.neighbor[slot] = vertex_of[j];
            graph.log_weight[slot] = std::abs(value);
            slot += vertex_of[j] != v && wanted[vertex_of[j]] != 0 ? 1 : 0;
        });
    };
    for (Vertex v = 0; v < size; ++v) {
        add_line(v, rows, v, span(numbering.of_col));
        graph.offset[2 * Offset{v} + 1] = slot;
        add_line(v, cols, bipartite ? v - m : v, span(numbering.of_row));
        graph.offset[2 * Offset{v} + 2] = slot;
    }
    kernels().log(graph.log_weight.data(), slot, norm);
    for (double &value : graph.log_weight.slice(0, slot))
        value = std::clamp(value, -Entries::largest_log, Entries::largest_log);
}

} // namespace cbalance::petsc
