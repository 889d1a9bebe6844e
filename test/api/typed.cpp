#include "typed.hpp"

#include <type_traits>

namespace cbalance::testing {
namespace {

template <class To, class From>
std::vector<To> convert(const std::vector<From> &from) {
    std::vector<To> to(from.size());
    for (size_t k = 0; k < from.size(); ++k)
        to[k] = static_cast<To>(from[k]);
    return to;
}

template <class Real, class Index>
struct Arrays {
    explicit Arrays(const Matrix &a)
        : rowptr(convert<Index>(a.rowptr)), colind(convert<Index>(a.colind)),
          values(convert<Real>(a.values)) {}
    std::vector<Index> rowptr, colind;
    std::vector<Real> values;
};

template <class Real, class Index, auto balance, auto scale, auto apply_balance, auto apply_scale>
Variant make_variant(const char *name) {
    const auto call_balance = [](cbalance_handle *h, const Matrix &a) {
        const Arrays<Real, Index> in(a);
        Balancing out{0, Vector(a.row_count())};
        out.status = balance(h, a.rows, in.rowptr.data(), in.colind.data(), in.values.data(),
                             out.logd.data(), nullptr, 0);
        return out;
    };
    const auto call_scale = [](cbalance_handle *h, const Matrix &a) {
        const Arrays<Real, Index> in(a);
        Scaling out{0, Vector(a.row_count()), Vector(a.col_count())};
        out.status = scale(h, a.rows, a.cols, in.rowptr.data(), in.colind.data(), in.values.data(),
                           nullptr, nullptr, out.logx.data(), out.logy.data(), nullptr, 0);
        return out;
    };
    const auto call_apply = [](cbalance_handle *h, const Matrix &a, const Vector &logx,
                               const Vector &logy, Vector &b) {
        const Arrays<Real, Index> in(a);
        std::vector<Real> out = convert<Real>(b);
        const int status =
            logy.empty() ? apply_balance(h, a.rows, in.rowptr.data(), in.colind.data(),
                                         in.values.data(), logx.data(), out.data())
                         : apply_scale(h, a.rows, a.cols, in.rowptr.data(), in.colind.data(),
                                       in.values.data(), logx.data(), logy.data(), out.data());
        b = convert<double>(out);
        return status;
    };
    const bool complex = name[0] == 'c' || name[0] == 'z';
    return {name, std::is_same_v<Real, float>, complex, call_balance, call_scale, call_apply};
}

} // namespace

Matrix Variant::adapt(Matrix a) const {
    if (!complex)
        return a;
    Vector pairs;
    for (const double value : a.values)
        pairs.insert(pairs.end(), {3 * value, 4 * value});
    a.values = pairs;
    return a;
}

#define VARIANT(x, Real, width, Index)                                                             \
    make_variant<Real, Index, cbalance_##x##balance##width, cbalance_##x##scale##width,            \
                 cbalance_##x##apply_balance##width, cbalance_##x##apply_scale##width>(#x #width)

std::vector<Variant> variants() {
    return {VARIANT(s, float, , int32_t),  VARIANT(s, float, _64, int64_t),
            VARIANT(d, double, , int32_t), VARIANT(d, double, _64, int64_t),
            VARIANT(c, float, , int32_t),  VARIANT(c, float, _64, int64_t),
            VARIANT(z, double, , int32_t), VARIANT(z, double, _64, int64_t)};
}

} // namespace cbalance::testing
