#include "errors.hpp"

#include "common/checks.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

namespace cbalance::testing {
namespace {

struct Evidence {
    const Matrix &a;
    const Arguments &in, &out;
    size_t n = a.row_count();

    // Column j of an output, or its first n entries.
    Vector column(const char *name, size_t j = 0) const {
        const double *first = &out.at(name).at(j * n);
        return {first, first + n};
    }
    size_t index(const char *name, size_t k = 0) const {
        return static_cast<size_t>(out.at(name).at(k));
    }
};

double largest(const Vector &x) {
    return max_difference(x, Vector(x.size()));
}

Vector negated(Vector x) {
    for (double &value : x)
        value = -value;
    return x;
}

double balance_error(const Evidence &e) {
    const BalanceCheck check = check_balance(e.a, e.column("logd"));
    return std::max(check.residual, check.vanishing_share);
}

double scale_error(const Evidence &e) {
    return scale_residual(e.a, {}, e.column("logx"), e.column("logy"));
}

double equilibrate_error(const Evidence &e) {
    return max_norm_residual(e.a, e.column("logx"), e.column("logy"));
}

double match_error(const Evidence &e) {
    const Vector match = e.column("match");
    return matching_residual(e.a, {match.begin(), match.end()}, e.column("logx"), e.column("logy"));
}

// Flows that vanish in the limit are compared with 1, the size of the demands.
double flow_error(const Evidence &e) {
    const Matrix flows = scaled(e.a, e.column("x"), negated(e.column("x")));
    const Vector out = row_sums(flows), in = row_sums(transpose(flows));
    Vector errors = e.column("demand");
    for (size_t v = 0; v < e.n; ++v)
        errors[v] = (out[v] - in[v] - errors[v]) / std::max(out[v] + in[v], 1.0);
    return largest(errors);
}

double apply_error(const Evidence &e) {
    return max_difference(e.out.at("b"), scaled(e.a, e.column("logx"), e.column("logy")).values);
}

double solve_error(const Evidence &e) {
    double error = 0;
    const Matrix m = sdd_matrix(e.a);
    for (size_t j = 0; j < 2; ++j) {
        Vector b = e.column("b", j), residual = b;
        const Vector x = e.column("x", j);
        for (const auto &[row, col, value] : entries_of(m))
            residual[row] -= value * x[col];
        for (const auto &[row, col, value] : entries_of(m))
            if (row == col)
                residual[row] /= value, b[row] /= value;
        error = std::max(error, largest(residual) / largest(b));
    }
    return error;
}

// 0 if each z lowers z'Mz / 2 + b'z, and 1 if not.
double oracle_error(const Evidence &e) {
    for (size_t j = 0; j < 2; ++j) {
        const Vector b = e.column("b", j), z = e.column("z", j);
        double value = std::inner_product(b.begin(), b.end(), z.begin(), 0.0);
        for (const auto &[row, col, entry] : entries_of(sdd_matrix(e.a)))
            value += z[row] * entry * z[col] / 2;
        if (!(value < 0))
            return 1;
    }
    return 0;
}

double minimize_error(const Evidence &e) {
    const Vector x = e.column("x"), rest = e.column("demand");
    Vector gradient(e.n), curvature(e.n);
    for (const auto &[row, col, value] : entries_of(sdd_matrix(e.a))) {
        const double stretch = x[row] - (row == col ? rest[row] : x[col]);
        gradient[row] += std::sinh(stretch);
        curvature[row] += std::cosh(stretch);
    }
    for (size_t v = 0; v < e.n; ++v)
        gradient[v] /= curvature[v];
    return largest(gradient);
}

// b, by rows, against a[order_k, order_l] d_l / d_k.
double similarity_error(const Evidence &e, const std::vector<size_t> &order, const Vector &d,
                        const Vector &b) {
    const Vector a = to_dense(e.a);
    Vector expected;
    for (size_t k = 0; k < e.n; ++k)
        for (size_t l = 0; l < e.n; ++l)
            expected.push_back(a.at(order[k] * e.n + order[l]) * d[l] / d[k]);
    return max_difference(b, expected);
}

// The original index and the factor at each place, from an output in LAPACK's convention.
std::pair<std::vector<size_t>, Vector> decoded(const Evidence &e, const char *scale) {
    Vector d = e.column(scale);
    std::vector<size_t> order(e.n);
    std::iota(order.begin(), order.end(), 0);
    const auto exchange = [&](size_t j) {
        std::swap(order.at(j), order.at(e.index(scale, j) - 1));
        d[j] = 1;
    };
    for (size_t j = e.n; j > e.index("ihi"); --j)
        exchange(j - 1);
    for (size_t j = 1; j < e.index("ilo"); ++j)
        exchange(j - 1);
    return {order, d};
}

double gebal_error(const Evidence &e) {
    const auto [order, d] = decoded(e, "scale");
    Vector b;
    for (size_t k = 0; k < e.n * e.n; ++k)
        b.push_back(e.out.at("a")[k / e.n + k % e.n * e.n]);
    return similarity_error(e, order, d, b);
}

double ggbal_error(const Evidence &e) {
    const auto [rows, left] = decoded(e, "lscale");
    const auto [cols, right] = decoded(e, "rscale");
    double error = 0;
    for (const char *name : {"a", "b"}) {
        Vector expected;
        for (size_t j = 0; j < e.n; ++j)
            for (size_t i = 0; i < e.n; ++i)
                expected.push_back(e.in.at(name).at(rows[i] + cols[j] * e.n) * left[i] * right[j]);
        error = std::max(error, max_difference(e.out.at(name), expected));
    }
    return error;
}

double csrbal_error(const Evidence &e) {
    Vector d, b(e.n * e.n);
    std::vector<size_t> order;
    for (size_t i = 0; i < e.n; ++i) {
        order.push_back(e.index("perm", i));
        d.push_back(std::exp2(e.out.at("exponent")[i]));
        for (size_t k = e.index("browptr", i); k < e.index("browptr", i + 1); ++k)
            b.at(i * e.n + e.index("bcolind", k)) = e.out.at("b")[k];
    }
    return similarity_error(e, order, d, b);
}

double csrbak_error(const Evidence &e) {
    double error = 0;
    for (size_t j = 0; j < 2; ++j) {
        Vector v(e.n);
        for (size_t k = 0; k < e.n; ++k)
            v[e.index("perm", k)] = e.in.at("v")[k + j * e.n] * std::exp2(e.in.at("exponent")[k]);
        const double length = std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
        for (double &value : v)
            value /= length;
        error = std::max(error, max_difference(e.column("v", j), v));
    }
    return error;
}

// The right eigenvectors' lengths, and their residuals over the largest entry.
double geev_error(const Evidence &e) {
    Vector errors;
    const Vector wr = e.column("wr"), wi = e.column("wi");
    for (size_t j = 0; j < e.n; j += wi[j] != 0 ? size_t{2} : 1) {
        const Vector real = e.column("vr", j);
        const Vector imaginary = wi[j] != 0 ? e.column("vr", j + 1) : Vector(e.n);
        const auto v = [&](size_t i) { return std::complex(real[i], imaginary[i]); };
        std::vector<std::complex<double>> product(e.n);
        for (const auto &[row, col, value] : entries_of(e.a))
            product[row] += value * v(col);
        double squares = 0;
        for (size_t i = 0; i < e.n; ++i) {
            squares += std::norm(v(i));
            errors.push_back(std::abs(product[i] - std::complex(wr[j], wi[j]) * v(i)) /
                             largest(e.a.values));
        }
        errors.push_back(squares - 1);
    }
    return largest(errors);
}

struct Judge {
    double (*error)(const Evidence &);
    Names outputs;
};

} // namespace

double error_of(const Routine &routine, const Matrix &a, const Arguments &given,
                const Reply &reply) {
    const std::map<std::string, Judge> judges{
        {"balance", {balance_error, {"logd"}}},
        {"ipm_balance", {balance_error, {"logd"}}},
        {"scale", {scale_error, {"logx", "logy"}}},
        {"ipm_scale", {scale_error, {"logx", "logy"}}},
        {"gescale", {scale_error, {"logx", "logy"}}},
        {"equilibrate", {equilibrate_error, {"logx", "logy"}}},
        {"match", {match_error, {"match", "logx", "logy"}}},
        {"flow", {flow_error, {"x"}}},
        {"apply_scale", {apply_error, {"b"}}},
        {"sdd_factor", {[](const Evidence &) { return 0.0; }, {}}},
        {"sdd_solve", {solve_error, {"x"}}},
        {"sdd_oracle", {oracle_error, {"z"}}},
        {"minimize", {minimize_error, {"x"}}},
        {"gebal", {gebal_error, {"a", "ilo", "ihi", "scale"}}},
        {"ggbal", {ggbal_error, {"a", "b", "ilo", "ihi", "lscale", "rscale"}}},
        {"geev", {geev_error, {"wr", "wi", "vl", "vr"}}},
        {"csrbal", {csrbal_error, {"perm", "nblocks", "exponent", "browptr", "bcolind", "b"}}},
        {"csrbak", {csrbak_error, {"v"}}}};
    const Judge &judge = judges.at(routine.family);
    for (const std::string &name : judge.outputs)
        for (const double value : reply.arguments.at(name))
            if (value == unwritten || !std::isfinite(value))
                return HUGE_VAL;
    return judge.error({a, given, reply.arguments});
}

} // namespace cbalance::testing
