#include "support/team.hpp"

#include <unistd.h>
#ifdef _OPENMP
#include <omp.h>
#endif

namespace cbalance {
namespace {

const pid_t loading_process = getpid();

} // namespace

bool in_forked_child() {
    return getpid() != loading_process;
}

Range Loop::part(int index, int parts) const {
    const auto boundary = [&](int k) {
        if (offset == nullptr)
            return first + static_cast<Vertex>(Offset{count} * k / parts);
        const Offset work = work_before(count) * k / parts;
        Vertex low = 0;
        for (Vertex high = count; low < high;) {
            const Vertex middle = low + (high - low) / 2;
            if (work_before(middle) < work)
                low = middle + 1;
            else
                high = middle;
        }
        return first + low;
    };
    return {boundary(index), boundary(index + 1)};
}

void Team::run(int count, FunctionRef<void(int)> task) const {
#ifdef _OPENMP
    const int threads = std::min(requested_ > 0 ? requested_ : omp_get_max_threads(), count);
    if (threads > 1 && !in_forked_child()) {
#pragma omp parallel for num_threads(threads) schedule(static)
        for (int index = 0; index < count; ++index)
            task(index);
        return;
    }
#endif
    for (int index = 0; index < count; ++index)
        task(index);
}

} // namespace cbalance
