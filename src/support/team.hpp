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

    [[nodiscard]] Vertex size() const { return end - begin; }
    [[nodiscard]] bool contains(Vertex v) const { return v >= begin && v < end; }
};

// Items first .. first + count - 1 to loop over. Each has this cost, and with offsets item i costs
// offset[stride (i + 1)] - offset[stride i] more.
struct Loop {
    Vertex count;
    const Offset *offset = nullptr;
    Vertex first = 0;
    Offset stride = 2, cost = 1;

    [[nodiscard]] Offset work_before(Vertex i) const {
        return cost * i +
               (offset != nullptr ? offset[stride * (first + i)] - offset[stride * first] : 0);
    }
    [[nodiscard]] Range part(int index, int parts) const;
};

class Team {
  public:
    // 0 asks for OpenMP's default.
    explicit Team(int threads) : requested_(threads) {}

    static constexpr int parts = 64;
    // Whether this much work is worth sharing.
    static bool is_large(Offset work) { return work >= Offset{1} << 17; }

    // Folds the results of body(Range) with combine. The body must not throw.
    template <class Body, class Combine>
    auto reduce(const Loop &loop, Body body, Combine combine) const {
        if (!is_large(loop.work_before(loop.count)))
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
        Team(is_large(work) ? requested_ : 1).run(2, task);
    }
    // Runs task(0) .. task(count - 1) side by side.
    void run(int count, FunctionRef<void(int)> task) const;

  private:
    int requested_;
};

// Whether this process is a fork of one that had loaded the library or, on Linux, GNU OpenMP.
// GNU OpenMP hangs there if the parent has used it.
bool in_forked_child();

} // namespace cbalance
