#include "solve/continuation.hpp"
#include "solve/stages.hpp"

namespace cbalance {
namespace {

// Blocks below this size are swept together, in groups of about that size, and so share their set-up.
constexpr Vertex small_block = 32, group_size = 1024;

class BlockLoop {
  public:
    explicit BlockLoop(Run &run)
        : run_(run), context_(run.context), whole_(run.problem.network()), x_(run.problem.x),
          block_of_(run.blocks().of_vertex), members_(context_.scratch, run.blocks()),
          place_(context_.scratch, whole_.size()), before_{context_.statistics.sweeps,
                                                           context_.statistics.newton_steps,
                                                           context_.statistics.ipm_steps,
                                                           context_.statistics.finishing_steps} {
        // Vanishing edges take up to half of the tolerance, unless they are left out of the residual.
        const bool shared =
            run.problem.measure != Measure::inside_blocks && run.structure->edges_between > 0;
        tolerance_ = (shared ? 0.35 : 0.8) * std::ldexp(run.tol(), -4 * run.attempt);
    }

    void solve_all() {
        const bool grouped =
            run_.attempt == 0 && sweeps_first(context_.options, run_.call.interior, false);
        std::array<Vertex, group_size> group;
        Offset blocks = 0, vertices = 0;
        for (Vertex block = 0; block < run_.blocks().count; ++block) {
            const Offset size = members_[block].size();
            if (size > 1 && grouped && size < small_block) {
                group.data()[blocks++] = block;
                vertices += size;
            } else if (size > 1) {
                solve_one(block);
            }
            if (blocks > 0 && (vertices >= group_size || block + 1 == run_.blocks().count))
                solve_group({group.data(), std::exchange(blocks, 0)}), vertices = 0;
        }
    }

  private:
    // Some blocks as a problem of their own, without the edges between them.
    struct Subproblem {
        Buffer<Vertex> vertices; // rows before columns
        Buffer<double> demand, own_x;
        Entries matrix;
        Network network;
        Vector x;
    };

    // The whole matrix is solved where it lies.
    Subproblem cut_out(Span<const Vertex> blocks) {
        Offset size = 0;
        for (const Vertex block : blocks)
            size += members_[block].size();
        if (size == whole_.size() && blocks.size() == 1 && run_.surplus[blocks[0]] == 0)
            return {{}, {}, {}, {}, whole_, x_};
        Arena &scratch = context_.scratch;
        Subproblem part{{scratch, size}, {scratch, size}, {scratch, size}, {}, whole_, {}};
        part.x = part.own_x;
        Vertex next = 0, first_col = 0;
        for (const bool columns : {false, true}) {
            first_col = next;
            for (const Vertex block : blocks)
                for (const Vertex v : members_[block])
                    if ((v >= whole_.first_col()) == columns) {
                        part.demand[next] = without_surplus(whole_.demand[v], run_.surplus[block]);
                        part.x[next] = x_[v];
                        place_[v] = next - first_col;
                        part.vertices[next++] = v;
                    }
        }
        part.network.demand = part.demand;
        if (size < whole_.size() || blocks.size() > 1) {
            part.matrix =
                rows_of(part.vertices.slice(0, first_col > 0 ? first_col : next), next - first_col);
            part.network.rows = part.matrix.lines(), part.network.full = false;
        }
        return part;
    }

    [[nodiscard]] Entries rows_of(Span<const Vertex> tails, Vertex cols) const {
        const Rows rows = whole_.rows;
        Offset most = 0;
        for (const Vertex v : tails)
            most += rows.last(v) - rows.first(v);
        Arena &scratch = context_.scratch;
        Entries matrix{static_cast<Vertex>(tails.size()),
                       cols,
                       false,
                       rows.form,
                       {scratch, tails.size() + 1},
                       {scratch, most},
                       {scratch, most}};
        const Vertex *block_of = block_of_.data() + whole_.first_col(),
                     *place = place_.data() + whole_.first_col();
        Offset count = matrix.start[0] = 0;
        for (Vertex i = 0; i < matrix.rows; matrix.start[++i] = count)
            rows.for_each_in(tails[i], [&, own = block_of_[tails[i]]](Vertex j, Offset k) {
                matrix.own_index[count] = place[j];
                matrix.own_value[count] = rows.value[k];
                count += block_of[j] == own ? 1 : 0;
            });
        return matrix;
    }

    void put_back(const Subproblem &part, const Effort &effort) {
        for (Vertex i = 0; i < part.vertices.size(); ++i)
            x_[part.vertices[i]] = part.x[i];
        Statistics &statistics = context_.statistics;
        statistics.sweeps = std::max(statistics.sweeps, effort.sweeps);
        if (effort.steps > statistics.newton_steps) {
            statistics.newton_steps = effort.steps;
            statistics.ipm_steps = effort.barrier_steps;
            statistics.finishing_steps = effort.finishing_steps;
        }
    }

    void solve_one(Vertex block) {
        if (run_.ending == Ending::interrupted)
            return;
        const Subproblem part = cut_out({&block, 1});
        // Sweeps are not tried again if their result has failed, or if they had their whole budget.
        const bool swept_enough =
            run_.attempt > 0 || (whole_.full && run_.swept.ending == Swept::too_slow);
        const Swept::Ending swept = swept_enough ? Swept::too_slow : Swept::untried;
        SolverState own_state;
        const bool cached = run_.structure != &run_.own_structure;
        SolverState *kept = cached ? run_.call.cache.state(block) : nullptr;
        Effort effort = before_;
        const Ending ending =
            solve_block(context_, {part.network, part.x, tolerance_, run_.call.interior, swept},
                        kept != nullptr ? *kept : own_state, effort);
        run_.ending = std::max(run_.ending, ending);
        put_back(part, effort);
    }

    // The blocks that the sweeps leave unsolved go on alone.
    void solve_group(Span<const Vertex> blocks) {
        if (blocks.size() == 1 || run_.ending == Ending::interrupted)
            return solve_one(blocks[0]);
        const Subproblem part = cut_out(blocks);
        const Buffer<double> error(context_.scratch, part.matrix.cols);
        const double goal = std::max(tolerance_, 64 * epsilon);
        Effort effort = before_;
        {
            PlainWeights weights(context_, part.network);
            accelerated_sweeps(context_, {weights, part.demand, part.x, goal, false, error},
                               effort.sweeps);
        }
        put_back(part, effort);
        if (context_.monitor.stopped())
            run_.ending = Ending::interrupted;
        const Span<const Vertex> cols =
            part.vertices.slice(part.network.first_col(), part.x.size());
        for (Vertex j = 0, last = Blocks::none; j < cols.size(); ++j)
            if (!(error[j] <= goal) && block_of_[cols[j]] != last)
                solve_one(last = block_of_[cols[j]]);
    }

    Run &run_;
    Context &context_;
    Network whole_;
    Vector x_;
    Span<const Vertex> block_of_;
    BlockMembers members_;
    Buffer<Vertex> place_; // among the rows or the columns of its part
    Effort before_;        // of earlier stages and attempts
    double tolerance_;
};

} // namespace

void solve_blocks(Run &run) {
    const bool solved = run.swept.ending == Swept::converged && run.attempt == 0 &&
                        run.structure->edges_between == 0 && run.structure->witness.empty();
    if (solved || !run.structure_known)
        return;
    run.weights.reset();
    // Rows cannot be cut out of a triangle.
    if (run.problem.shape == Shape::triangle) {
        run.problem.matrix = unfolded(run.context.scratch, run.problem.matrix.lines());
        run.problem.shape = Shape::bipartite;
    }
    BlockLoop(run).solve_all();
}

} // namespace cbalance
