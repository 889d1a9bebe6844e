#include "laplacian/chain.hpp"

namespace cbalance {

void Chain::substitute(ConstVector b, Vector x, Vector work) const {
    assert(accuracy.alpha == infinity);
    for (Vertex f = 0; f < size(); ++f)
        work[f] = b[vertex[f]];
    for (Vertex f = 0; f < size(); ++f)
        spread(f, work[f], work);
    for (Vertex f = size() - 1; f >= 0; --f) {
        work[f] = over_pivot(f, work[f]) + average(f, work);
        x[vertex[f]] = work[f];
    }
}

} // namespace cbalance
