#include "laplacian/cholesky.hpp"

#include "support/status.hpp"

#if CBALANCE_WITH_CHOLMOD
#include <cholmod.h>
#endif

namespace cbalance {

#if CBALANCE_WITH_CHOLMOD

struct Cholesky::State {
    State() {
        cholmod_l_start(&common);
        common.print = 0;
        common.final_ll = 1; // LDL' would accept negative pivots
        common.quick_return_if_not_posdef = 1;
    }
    State(const State &) = delete;
    State &operator=(const State &) = delete;
    ~State() {
        for (cholmod_dense **dense : {&solution, &work, &more_work})
            cholmod_l_free_dense(dense, &common);
        cholmod_l_free_factor(&factor, &common);
        cholmod_l_free_sparse(&upper, &common);
        cholmod_l_finish(&common);
    }

    void require(bool succeeded) const {
        if (!succeeded || common.status < CHOLMOD_OK)
            throw OutOfMemory{common.memory_usage};
    }

    // The supernodal code starts OpenMP threads of its own, so a forked child does without it,
    // also in a handle that it inherited.
    void leave_supernodal_code() {
        common.supernodal = CHOLMOD_SIMPLICIAL;
        if (factor != nullptr && factor->is_super != 0) {
            cholmod_l_free_factor(&factor, &common);
            current = false;
        }
    }

    // When AMD runs out of memory CHOLMOD tries another ordering, which would change the rounding
    // of every later call on the handle.
    void analyse() {
        factor = cholmod_l_analyze(upper, &common);
        if (common.method[1].lnz < 0)
            cholmod_l_free_factor(&factor, &common);
    }

    // Writes the upper triangle, parallel edges merged. Returns whether any value changed.
    bool fill(const SddMatrix &matrix, double boost) {
        const Adjacency edges = matrix.edges;
        const Span<Offset> start(static_cast<Offset *>(upper->p), Offset{edges.size} + 1);
        const Span<Offset> row(static_cast<Offset *>(upper->i), static_cast<Offset>(upper->nzmax));
        const Vector value(static_cast<double *>(upper->x), row.size());
        bool changed = !current;
        Offset count = start[0] = 0;
        const auto put = [&](Vertex i, double entry) {
            changed = changed || value[count] != entry;
            row[count] = i;
            value[count++] = entry;
        };
        for (Vertex v = 0; v < edges.size; ++v) {
            for (Offset k = edges.first(v); k < edges.last(v); ++k)
                column[edges.neighbor[k]] = 0;
            for (Offset k = edges.first(v); k < edges.last(v); ++k)
                column[edges.neighbor[k]] += matrix.weight[k];
            for (Offset k = edges.first(v); k < edges.last(v); ++k) {
                const Vertex u = edges.neighbor[k];
                if (u < v && column[u] >= 0)
                    put(u, -std::exchange(column[u], -1.0));
            }
            const double diagonal = matrix.degree[v] * (1 + boost) + matrix.ground[v];
            put(v, diagonal > 0 ? diagonal : 1);
            start[v + 1] = count;
        }
        return changed;
    }

    cholmod_common common{};
    cholmod_sparse *upper = nullptr;
    cholmod_factor *factor = nullptr;
    cholmod_dense *solution = nullptr, *work = nullptr, *more_work = nullptr;
    Buffer<double> column;
    bool current = false; // whether factor is that of upper
};

void Cholesky::factor(Arena &arena, const SddMatrix &matrix) {
    if (state_.empty())
        state_ = Buffer<State>(arena, 1);
    State &s = state_[0];
    if (s.upper == nullptr) {
        const auto n = static_cast<std::size_t>(matrix.edges.size);
        s.column = Buffer<double>(arena, matrix.edges.size);
        s.upper =
            cholmod_l_allocate_sparse(n, n, static_cast<std::size_t>(matrix.edges.slots() / 2) + n,
                                      0, 1, 1, CHOLMOD_REAL, &s.common);
        s.require(s.upper != nullptr);
    }
    if (in_forked_child())
        s.leave_supernodal_code();
    for (double boost = 8 * epsilon; s.fill(matrix, boost); boost *= 128) {
        s.current = false;
        if (s.factor == nullptr)
            s.analyse();
        s.require(s.factor != nullptr && cholmod_l_factorize(s.upper, s.factor, &s.common) != 0);
        s.current = s.factor->minor == s.factor->n;
        if (s.current || boost > 1)
            return;
    }
}

void Cholesky::solve(ConstVector b, Vector x) {
    State &s = state_[0];
    x.copy_from(b);
    cholmod_dense right{};
    right.nrow = right.nzmax = right.d = static_cast<std::size_t>(x.size());
    right.ncol = 1;
    right.x = x.data();
    right.xtype = CHOLMOD_REAL;
    right.dtype = CHOLMOD_DOUBLE;
    // CHOLMOD's supernodal solve does not notice if it fails to allocate this itself.
    if (s.factor->is_super != 0 && s.work == nullptr) {
        s.work = cholmod_l_allocate_dense(right.nrow, 1, right.nrow, CHOLMOD_REAL, &s.common);
        s.require(s.work != nullptr);
    }
    s.require(cholmod_l_solve2(CHOLMOD_A, s.factor, &right, nullptr, &s.solution, nullptr, &s.work,
                               &s.more_work, &s.common) != 0);
    x.copy_from({static_cast<const double *>(s.solution->x), x.size()});
}

#else

// The option table refuses solver=cholmod in this build, so these are never called.
struct Cholesky::State {};
void Cholesky::factor(Arena & /*arena*/, const SddMatrix & /*matrix*/) {}
void Cholesky::solve(ConstVector /*b*/, Vector /*x*/) {}

#endif

Cholesky::Cholesky() = default;
Cholesky::Cholesky(Cholesky &&) noexcept = default;
Cholesky &Cholesky::operator=(Cholesky &&) noexcept = default;
Cholesky::~Cholesky() = default;

} // namespace cbalance
