// The share of a level that the parts of a partition can eliminate side by side.
#include "laplacian/chain_builder.hpp"

#include <algorithm>

namespace cbalance {

// Moves the rows between two cursors down to the end of the chain.
void ChainBuilder::append(const Cursor &first, const Cursor &last) {
    const auto move_down = [](auto &array, Offset begin, Offset end, Offset to) {
        if (to < begin)
            std::copy(array.data() + begin, array.data() + end, array.data() + to);
    };
    move_down(chain_.neighbor, first.entry, last.entry, next_.entry);
    move_down(chain_.share, first.entry, last.entry, next_.entry);
    move_down(chain_.vertex, first.place, last.place, next_.place);
    move_down(chain_.pivot, first.place, last.place, next_.place);
    for (Vertex f = first.place; f < last.place; ++f)
        chain_.row_start[++next_.place] = chain_.row_start[f + 1] - (first.entry - next_.entry);
    next_.entry += last.entry - first.entry;
}

// Each part eliminates its inner vertices, into a stretch of the chain's unused end. Returns the
// candidates that were left to the whole.
Span<const Vertex> ChainBuilder::eliminate_in_parts(Vertex most_degree) {
    const int parts = partition_.count();
    const Offset stretch = std::min(next_.entry_limit - next_.entry, edges_) / parts;
    struct Task {
        Cursor first, last;
        Span<Vertex> others;
    };
    std::array<Task, Partition::most_parts> tasks;

    context_.team.run(parts, [&](int part) {
        const Span<const Vertex> all = remaining();
        const auto before_part = [&](int later) {
            const auto earlier = [&](Vertex v) { return partition_.of(v) < later; };
            return static_cast<Vertex>(std::partition_point(all.begin(), all.end(), earlier) -
                                       all.begin());
        };
        const Vertex skipped = before_part(part);
        const Offset entry = next_.entry + part * stretch;
        const Cursor first{next_.place + skipped, entry, entry + stretch};
        Cursor cursor = first;
        Vertex others = skipped;
        for (const Vertex v : all.slice(skipped, before_part(part + 1))) {
            if (!is_free(v, most_degree))
                continue;
            if (cursor.entry + complement_.degree(v) <= cursor.entry_limit &&
                complement_.is_inner(v))
                eliminate(v, part, cursor);
            else
                work_[others++] = v;
        }
        chain_.group_rows({first.place, cursor.place}, first.entry);
        tasks.data()[part] = {first, cursor, work_.slice(skipped, others)};
    });
    const Offset before = next_.entry;
    Vertex count = 0;
    for (int part = 0; const Task &task : Span<const Task>(tasks.data(), parts)) {
        append(task.first, task.last);
        chain_.part_end[parts * depth_ + part++] = next_.place;
        for (const Vertex v : task.others)
            work_[count++] = v;
    }
    chain_.shared_depth = depth_ + 1;
    sharing_ = chain_.shared_depth < Chain::most_shared_levels &&
               Team::is_large(16 * (next_.entry - before));
    context_.monitor.poll(16 * (next_.entry - before));
    return work_.slice(0, count);
}

} // namespace cbalance
