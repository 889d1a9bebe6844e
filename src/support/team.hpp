// Parallel loops whose results do not depend on the number of threads: the work is cut into parts
// by its size alone, and the parts' results are combined in order.
#pragma once

#include "support/function_ref.hpp"
#include "support/span.hpp"

#include <algorithm>
#include <array>

namespace cbalance {

struct Range {
    Vertex begin, end;
};

// Items 0 .. count - 1 to loop over. With offsets, item i costs offset[2i + 2] - offset[2i] more.
struct Loop {
    Vertex count;
    const Offset *offset = nullptr;
    Vertex first = 0;

    [[nodiscard]] Offset work_before(Vertex i) const {
        return i +
               (offset != nullptr ? offset[2 * Offset{first + i}] - offset[2 * Offset{first}] : 0);
    }
    [[nodiscard]] Range part(int index, int parts) const;
};

class Team {
  public:
    // 0 asks for OpenMP's default.
    explicit Team(int threads) : requested_(threads) {}

    // Folds the results of body(Range) with combine. The body must not throw.
    template <class Body, class Combine>
    auto reduce(const Loop &loop, Body body, Combine combine) const {
        const Offset work = loop.work_before(loop.count);
        if (work < least_parallel_work)
            return body(Range{loop.first, loop.first + loop.count});
        std::array<decltype(body(Range{})), parts> results;
        run(parts, [&](int index) {
            results[static_cast<std::size_t>(index)] = body(loop.part(index, parts));
        });
        for (std::size_t index = 1; index < parts; ++index)
            results[0] = combine(results[0], results[index]);
        return results[0];
    }
    template <class Body>
    double sum(const Loop &loop, Body body) const {
        return reduce(loop, body, [](double a, double b) { return a + b; });
    }
    template <class Body>
    double max(const Loop &loop, Body body) const {
        return reduce(loop, body, [](double a, double b) { return std::max(a, b); });
    }
    template <class Body>
    void each(const Loop &loop, Body body) const {
        sum(loop, [&](Range range) {
            body(range);
            return 0.0;
        });
    }

    // Runs task(0) and task(1), side by side if they have this much work.
    void both(Offset work, FunctionRef<void(int)> task) const {
        Team(work < least_parallel_work ? 1 : requested_).run(2, task);
    }

  private:
    static constexpr Offset least_parallel_work = Offset{1} << 17;
    static constexpr int parts = 64;
    void run(int count, FunctionRef<void(int)> task) const;
    int requested_;
};

// Whether this process is a fork of the one that loaded the library. GNU OpenMP hangs there.
bool in_forked_child();

} // namespace cbalance
