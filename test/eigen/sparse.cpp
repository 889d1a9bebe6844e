#include "eigen/sparse.hpp"

#include "eigen/packed.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance::testing {
namespace {

template <class T, class Index>
struct Compressed {
    std::vector<Index> start, index;
    std::vector<T> values;
};

template <class T, class Index>
Compressed<T, Index> compress(const Sparse &a, Storage storage) {
    const auto line = storage.by_columns ? &ComplexEntry::col : &ComplexEntry::row;
    std::vector<ComplexEntry> entries = a.entries;
    std::ranges::stable_sort(entries, {}, line);
    Compressed<T, Index> result{std::vector<Index>(a.n + 1), {}, {}};
    result.start[0] = static_cast<Index>(storage.base);
    for (const ComplexEntry &entry : entries) {
        ++result.start[entry.*line + 1];
        result.index.push_back(
            static_cast<Index>((storage.by_columns ? entry.row : entry.col) + storage.base));
        result.values.push_back(narrowed<T>(entry.value));
    }
    std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
    return result;
}

template <class Index>
std::vector<size_t> from_zero(const std::vector<Index> &indices, Storage storage) {
    std::vector<size_t> result(indices.size());
    std::ranges::transform(indices, result.begin(),
                           [&](Index i) { return static_cast<size_t>(i) - storage.base; });
    return result;
}

template <class T, class Index>
std::vector<ComplexEntry> expand(const Compressed<T, Index> &b, Storage storage) {
    const std::vector<size_t> start = from_zero(b.start, storage),
                              index = from_zero(b.index, storage);
    std::vector<ComplexEntry> entries;
    for (size_t line = 0; line + 1 < start.size(); ++line)
        for (size_t k = start[line]; k < start[line + 1]; ++k)
            entries.push_back({storage.by_columns ? index.at(k) : line,
                               storage.by_columns ? line : index.at(k), b.values.at(k)});
    return entries;
}

template <class T, class Index, class Routine>
SparseBalanced run_csrbal(Routine routine, cbalance_handle *h, char job, const Sparse &a,
                          Storage storage, bool with_b) {
    const auto in = compress<T, Index>(a, storage);
    const auto unwritten = [](size_t count) { return std::vector<Index>(count, -1); };
    Compressed<T, Index> b{unwritten(a.n + 1), unwritten(in.index.size()),
                           std::vector<T>(in.index.size())};
    std::vector<Index> perm = unwritten(a.n), blockptr = unwritten(a.n + 1);
    std::vector<int64_t> exponent(a.n, -1);
    auto blocks = static_cast<Index>(a.n);
    const int status = routine(
        h, job, static_cast<Index>(a.n), in.start.data(), in.index.data(), in.values.data(),
        perm.data(), &blocks, blockptr.data(), exponent.data(), with_b ? b.start.data() : nullptr,
        with_b ? b.index.data() : nullptr, with_b ? b.values.data() : nullptr, nullptr, 0);
    blockptr.resize(static_cast<size_t>(blocks) + 1);
    return {status, from_zero(perm, storage), from_zero(blockptr, storage), exponent,
            expand(b, storage)};
}

template <class T, class Index, class Routine>
int run_csrbak(Routine routine, cbalance_handle *h, char side, const SparseBalanced &balanced,
               Dense &v, const Spectrum &w, Storage storage) {
    std::vector<Index> perm(balanced.perm.size());
    std::ranges::transform(balanced.perm, perm.begin(),
                           [&](size_t i) { return static_cast<Index>(i + storage.base); });
    std::vector<RealOf<T>> wi(w.size());
    std::ranges::transform(w, wi.begin(),
                           [](Complex x) { return static_cast<RealOf<T>>(x.imag()); });
    Packed<T> x(v);
    const auto call = [&](auto... rest) {
        return routine(h, side, static_cast<Index>(v.rows), perm.data(), balanced.exponent.data(),
                       static_cast<Index>(v.cols), x.data(), x.ld, rest...);
    };
    int status = 0;
    if constexpr (RealScalar<T>)
        status = call(wi.empty() ? nullptr : wi.data());
    else
        status = call();
    v = x.unpack();
    return status;
}

} // namespace

Sparse sparse_of(const Dense &a) {
    Sparse result{a.precision, a.rows, {}};
    for (const Entry &entry : entries_of(moduli(a)))
        result.entries.push_back({entry.row, entry.col, a(entry.row, entry.col)});
    return result;
}

Dense dense_of(const Sparse &a) {
    Dense result(a.precision, a.n, a.n);
    for (const ComplexEntry &entry : a.entries)
        result(entry.row, entry.col) += entry.value;
    return result;
}

SparseBalanced csrbal(cbalance_handle *h, char job, const Sparse &a, Storage storage, bool with_b) {
    if (h != nullptr)
        cbalance_set_string(h, "layout", storage.by_columns ? "csc" : "csr");
    return with_scalar(a.precision, [&]<class T>(T) {
        const auto narrow =
            routine_for<T>(cbalance_scsrbal, cbalance_dcsrbal, cbalance_ccsrbal, cbalance_zcsrbal);
        const auto wide = routine_for<T>(cbalance_scsrbal_64, cbalance_dcsrbal_64,
                                         cbalance_ccsrbal_64, cbalance_zcsrbal_64);
        return storage.wide ? run_csrbal<T, int64_t>(wide, h, job, a, storage, with_b)
                            : run_csrbal<T, int32_t>(narrow, h, job, a, storage, with_b);
    });
}

int csrbak(cbalance_handle *h, char side, const SparseBalanced &balanced, Dense &v,
           const Spectrum &w, Storage storage) {
    return with_scalar(v.precision, [&]<class T>(T) {
        const auto narrow =
            routine_for<T>(cbalance_scsrbak, cbalance_dcsrbak, cbalance_ccsrbak, cbalance_zcsrbak);
        const auto wide = routine_for<T>(cbalance_scsrbak_64, cbalance_dcsrbak_64,
                                         cbalance_ccsrbak_64, cbalance_zcsrbak_64);
        return storage.wide ? run_csrbak<T, int64_t>(wide, h, side, balanced, v, w, storage)
                            : run_csrbak<T, int32_t>(narrow, h, side, balanced, v, w, storage);
    });
}

} // namespace cbalance::testing
