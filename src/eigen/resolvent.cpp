#include "eigen/resolvent.hpp"

#include <klu.h>

namespace cbalance {

struct Resolvent::Klu {
    Klu() {
        klu_l_defaults(&common);
        common.scale = -1; // scaling is what is being measured
        common.tol = 0.1;
    }
    Klu(const Klu &) = delete;
    Klu &operator=(const Klu &) = delete;
    ~Klu() {
        klu_zl_free_numeric(&numeric, &common);
        klu_l_free_symbolic(&symbolic, &common);
    }
    void require_memory() const {
        if (common.status < KLU_OK)
            throw OutOfMemory{common.memusage};
    }

    // SuiteSparse 5 calls its wide integer SuiteSparse_long, and later versions int64_t.
    using Integer = decltype(klu_l_symbolic::n);
    klu_l_common common{};
    klu_l_symbolic *symbolic = nullptr;
    klu_l_numeric *numeric = nullptr;
    Buffer<Integer> start, row;
};

Resolvent::Resolvent(Context &context, const ComplexCsc &pattern)
    : context_(context), pattern_(pattern), klu_(context.scratch, 1),
      shifted_(context.scratch, pattern.entries()) {
    Klu &klu = klu_[0];
    klu.start = Buffer<Klu::Integer>(context.scratch, pattern.start.size());
    klu.row = Buffer<Klu::Integer>(context.scratch, pattern.entries());
    std::ranges::copy(pattern.start, klu.start.begin());
    std::ranges::copy(pattern.row.slice(0, pattern.entries()), klu.row.begin());
    klu.symbolic = klu_l_analyze(pattern.size, klu.start.data(), klu.row.data(), &klu.common);
    klu.require_memory();
}

Resolvent::~Resolvent() = default;

double Resolvent::flops() const {
    return klu_[0].symbolic->est_flops;
}

bool Resolvent::factor(Span<const Complex> values, Complex shift) {
    context_.monitor.report("probes", ++context_.statistics.probes, infinity);
    pattern_.for_each([&](Vertex i, Vertex j, Offset k) {
        shifted_[k] = i == j ? values[k] - shift : values[k];
    });
    Klu &klu = klu_[0];
    klu_zl_free_numeric(&klu.numeric, &klu.common);
    klu.numeric =
        klu_zl_factor(klu.start.data(), klu.row.data(), reinterpret_cast<double *>(shifted_.data()),
                      klu.symbolic, &klu.common);
    klu.require_memory();
    return klu.common.status == KLU_OK;
}

void Resolvent::solve(Dense<Complex> b, bool adjoint) {
    Klu &klu = klu_[0];
    auto *parts = reinterpret_cast<double *>(b.data);
    if (adjoint)
        klu_zl_tsolve(klu.symbolic, klu.numeric, b.stride, b.cols, parts, 1, &klu.common);
    else
        klu_zl_solve(klu.symbolic, klu.numeric, b.stride, b.cols, parts, &klu.common);
}

} // namespace cbalance
