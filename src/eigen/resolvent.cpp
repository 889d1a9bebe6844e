#include "eigen/resolvent.hpp"

#include "eigen/lapack.hpp"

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

Resolvent::Resolvent(Context &context, const ComplexCsc &pattern, bool may_be_dense)
    : context_(context), pattern_(pattern) {
    Arena &scratch = context.scratch;
    const auto n = static_cast<double>(pattern.size);
    if (!may_be_dense || static_cast<double>(pattern.entries()) < n * n / 8) {
        klu_ = Buffer<Klu>(scratch, 1);
        Klu &klu = klu_[0];
        klu.start = Buffer<Klu::Integer>(scratch, pattern.start.size());
        klu.row = Buffer<Klu::Integer>(scratch, pattern.entries());
        std::ranges::copy(pattern.start, klu.start.begin());
        std::ranges::copy(pattern.row.slice(0, pattern.entries()), klu.row.begin());
        klu.symbolic = klu_l_analyze(pattern.size, klu.start.data(), klu.row.data(), &klu.common);
        klu.require_memory();
        flops_ = klu.symbolic->est_flops;
    }
    // Dense code does about twenty times as many flops in a second.
    if (may_be_dense && flops_ > n * n * n / 30) {
        klu_ = {};
        pivots_ = Buffer<int>(scratch, pattern.size);
    }
    shifted_ = Buffer<Complex>(scratch, klu_.empty() ? Offset{pattern.size} * pattern.size
                                                     : pattern.entries());
}

Resolvent::~Resolvent() = default;

bool Resolvent::factor(Span<const Complex> values, Complex shift) {
    const Vertex n = pattern_.size;
    const bool dense = klu_.empty();
    context_.monitor.report("probes", ++context_.statistics.probes, infinity);
    if (dense)
        shifted_.fill(0);
    pattern_.for_each([&](Vertex i, Vertex j, Offset k) {
        shifted_[dense ? i + Offset{j} * n : k] = i == j ? values[k] - shift : values[k];
    });
    if (dense)
        return lapack::factor({shifted_.data(), n, n, n}, pivots_);
    Klu &klu = klu_[0];
    klu_zl_free_numeric(&klu.numeric, &klu.common);
    klu.numeric =
        klu_zl_factor(klu.start.data(), klu.row.data(), reinterpret_cast<double *>(shifted_.data()),
                      klu.symbolic, &klu.common);
    klu.require_memory();
    return klu.common.status == KLU_OK;
}

void Resolvent::solve(Dense<Complex> b, bool adjoint) {
    const Vertex n = pattern_.size;
    if (klu_.empty())
        return lapack::solve({shifted_.data(), n, n, n}, pivots_, adjoint, b);
    Klu &klu = klu_[0];
    auto *parts = reinterpret_cast<double *>(b.data);
    if (adjoint)
        klu_zl_tsolve(klu.symbolic, klu.numeric, b.stride, b.cols, parts, 1, &klu.common);
    else
        klu_zl_solve(klu.symbolic, klu.numeric, b.stride, b.cols, parts, &klu.common);
}

} // namespace cbalance
