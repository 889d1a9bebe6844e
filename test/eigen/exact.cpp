#include "eigen/exact.hpp"

#include <algorithm>
#include <cfloat>
#include <climits>

// Last, because its macros have common names.
#include <pari/pari.h>

namespace cbalance::testing {
namespace {

// Frees what PARI allocates during its life.
class Scope {
  public:
    Scope() {
        [[maybe_unused]] static const bool started = [] {
            pari_init_opts(size_t{1} << 24, 0, INIT_DFTm | INIT_noINTGMPm | INIT_noIMTm);
            paristack_setsize(size_t{1} << 26, size_t{1} << 30);
            DEBUGMEM = 0;
            return true;
        }();
        top_ = avma;
    }
    Scope(const Scope &) = delete;
    Scope &operator=(const Scope &) = delete;
    ~Scope() { set_avma(top_); }

  private:
    pari_sp top_;
};

double larger_part(Complex z) {
    return std::max(std::abs(z.real()), std::abs(z.imag()));
}

// The exponent of the last bit that is set.
long last_bit(double x) {
    if (x == 0)
        return INT_MAX;
    const int unit = std::ilogb(x) - 52;
    return unit + vals(static_cast<ulong>(std::scalbn(std::abs(x), -unit)));
}

// x / 2^unit, which must be an integer.
GEN integer(double x, long unit) {
    return x == 0 ? gen_0 : gtrunc2n(dbltor(x), -unit);
}

// fraction * 2^power, for products that leave the range of double.
struct Scaled {
    Complex fraction = 1;
    long power = 0;

    void multiply(Complex z) {
        fraction *= z;
        const int shift =
            std::isnormal(larger_part(fraction)) ? std::ilogb(larger_part(fraction)) : 0;
        fraction = times_power_of_two(fraction, -shift);
        power += shift;
    }
};

Scaled scaled(GEN z) {
    if (gequal0(z))
        return {0, 0};
    const long power = gexpo(z);
    const auto part = [&](GEN x) {
        return gequal0(x) || gexpo(x) < power - 200 ? 0
                                                    : rtodbl(gmul2n(gtofp(x, DEFAULTPREC), -power));
    };
    return {{part(real_i(z)), part(imag_i(z))}, power};
}

// det(x I - re - i im), from its images modulo primes in which -1 has the square roots r and -r.
GEN characteristic_polynomial(GEN re, GEN im) {
    const long n = lg(re) - 1;
    const bool is_real = gequal0(im);
    // Hadamard's inequality bounds each of the 2^n principal minors.
    long bits = n + 2;
    for (long j = 1; j <= n; ++j)
        bits += expi(addiu(addii(ZV_dotsquare(gel(re, j)), ZV_dotsquare(gel(im, j))), 1)) / 2 + 1;
    const long count = bits / 30 + 1;
    GEN primes = cgetg(count + 1, t_VECSMALL), images = cgetg(count + 1, t_VEC);
    static std::vector<ulong> known;
    for (long k = 1; k <= count; ++k) {
        for (ulong p = known.empty() ? (1UL << 30) + 1 : known.back() + 4; std::ssize(known) < k;
             p += 4)
            if (uisprime(p))
                known.push_back(p);
        const pari_sp top = avma;
        const ulong p = known[static_cast<size_t>(k - 1)], r = is_real ? 1 : Fl_sqrt(p - 1, p);
        GEN x = ZM_to_Flm(re, p), y = Flm_Fl_mul(ZM_to_Flm(im, p), r, p);
        GEN plus = Flm_charpoly(Flm_add(x, y, p), p);
        GEN minus = is_real ? plus : Flm_charpoly(Flm_sub(x, y, p), p);
        GEN even = Flx_Fl_mul(Flx_add(plus, minus, p), Fl_inv(2, p), p);
        GEN odd = Flx_Fl_mul(Flx_sub(plus, minus, p), Fl_inv(Fl_double(r, p), p), p);
        primes[k] = static_cast<long>(p);
        gel(images, k) =
            gerepileupto(top, vecsmall_concat(Flx_to_Flv(even, n + 1), Flx_to_Flv(odd, n + 1)));
    }
    GEN parts = ncV_chinese_center(images, primes, nullptr);
    GEN coefficients = cgetg(n + 2, t_VEC);
    for (long k = 1; k <= n + 1; ++k)
        gel(coefficients, k) = gadd(gel(parts, k), mulcxI(gel(parts, n + 1 + k)));
    return RgV_to_RgX(simplify_shallow(coefficients), 0);
}

// The monic polynomial whose roots are 2^unit times those of p, which has Gaussian integer
// coefficients and no root at 0.
struct Polynomial {
    GEN p;
    long unit;

    // Rounds z to 62 bits of its larger part. The value there is exact until it is returned.
    Scaled at(Complex &z) const {
        const Scope scope;
        const long n = degpol(p), place = std::ilogb(larger_part(z)) - 61, shift = place - unit;
        const Complex whole = times_power_of_two(z, -place);
        const double re = std::round(whole.real()), im = std::round(whole.imag());
        z = times_power_of_two({re, im}, place);
        GEN x = im == 0 ? integer(re, 0) : mkcomplex(integer(re, 0), integer(im, 0)), sum = gen_1;
        for (long k = 1; k <= n; ++k) {
            GEN c = gel(p, n - k + 2);
            sum = shift >= 0 ? gadd(gmul2n(gmul(sum, x), shift), c)
                             : gadd(gmul(sum, x), gmul2n(c, -shift * k));
        }
        Scaled value = scaled(sum);
        value.power += n * std::min(place, unit);
        return value;
    }
};

// W_i = p(z_i) / prod (z_i - z_j), so that p(x) = prod (x - z_j) (1 + sum W_j / (x - z_j)).
Spectrum weierstrass_corrections(const Spectrum &z, const std::vector<Scaled> &values) {
    Spectrum w(z.size());
    for (size_t i = 0; i < z.size(); ++i) {
        Scaled product;
        for (size_t j = 0; j < z.size(); ++j)
            if (j != i)
                product.multiply(z[i] - z[j]);
        w[i] = times_power_of_two(values[i].fraction / product.fraction,
                                  values[i].power - product.power);
    }
    return w;
}

// If so, Rouche's theorem puts one root within 2 |W_i| of each z_i, and within |W_i| / 8 of
// z_i - W_i.
bool isolated(const Spectrum &z, const Spectrum &w) {
    const double margin = 16 * static_cast<double>(z.size());
    for (size_t i = 0; i < z.size(); ++i)
        for (size_t j = 0; j < i; ++j)
            if (!(larger_part(z[i] - z[j]) > margin * (std::abs(w[i]) + std::abs(w[j]))))
                return false;
    return true;
}

// Boersch-Supan's iteration. It gives a result only with a proof, so none for roots that double
// cannot tell apart.
std::optional<Spectrum> simple_roots(const Polynomial &p, Spectrum z) {
    const size_t n = z.size();
    std::vector<Scaled> values(n);
    Spectrum evaluated(n);
    for (int sweep = 0; sweep < 100; ++sweep) {
        for (size_t i = 0; i < n; ++i) {
            if (!std::isnormal(std::abs(z[i])))
                return {};
            if (z[i] != evaluated[i])
                values[i] = p.at(z[i]);
        }
        evaluated = z;
        const Spectrum w = weierstrass_corrections(z, values);
        bool converged = true;
        for (size_t i = 0; i < n; ++i) {
            if (std::abs(w[i]) <= 2 * DBL_EPSILON * std::abs(z[i]))
                continue;
            converged = false;
            Complex sum = 1;
            for (size_t j = 0; j < n; ++j)
                sum += j == i ? 0 : w[j] / (evaluated[i] - evaluated[j]);
            z[i] -= w[i] / sum;
        }
        if (!converged)
            continue;
        if (!isolated(z, w))
            return {};
        std::ranges::transform(z, w, z.begin(), std::minus());
        return z;
    }
    return {};
}

// PARI's own method is slower, and always converges. Its error is absolute for roots below 1, so
// the roots are first scaled past 1, by Fujiwara's bound.
std::optional<Spectrum> any_roots(const Polynomial &p) {
    long shift = LONG_MIN;
    for (long k = 1; k <= degpol(p.p); ++k)
        if (GEN c = gel(p.p, k + 2); !gequal0(c))
            shift = std::max(shift, (gexpo(c) - gexpo(gel(p.p, 2))) / k + 4);
    GEN found = roots(RgX_rescale(p.p, gmul2n(gen_1, shift)), nbits2prec(64));
    Spectrum z;
    for (long k = 1; k < lg(found); ++k) {
        const Scaled root = scaled(gel(found, k));
        z.push_back(times_power_of_two(root.fraction, root.power + p.unit - shift));
        if (!std::isnormal(std::abs(z.back())))
            return {};
    }
    return z;
}

// The largest of the guesses, moved off the real axis, off 0 and off each other.
Spectrum starting_points(Spectrum guess, size_t count, double scale) {
    std::ranges::sort(guess, std::greater(), larger_part);
    guess.resize(count);
    for (size_t k = 0; k < count; ++k)
        guess[k] += std::polar(1e-9 * (guess[k] == 0.0 ? scale : larger_part(guess[k])),
                               static_cast<double>(k + 1));
    return guess;
}

// The entries over 2^unit, with the unit of the last bit that is set in any of them.
GEN gaussian_integers(const Dense &a, long &unit) {
    unit = INT_MAX;
    for (const Complex x : a.values)
        unit = std::min({unit, last_bit(x.real()), last_bit(x.imag())});
    const auto n = static_cast<long>(a.rows);
    GEN matrix = zeromatcopy(n, n);
    for (long k = 0; k < n * n; ++k) {
        const Complex x = a.values[static_cast<size_t>(k)];
        gcoeff(matrix, k % n + 1, k / n + 1) =
            gadd(integer(x.real(), unit), mulcxI(integer(x.imag(), unit)));
    }
    return matrix;
}

// det(a - x b), through its values at 0 to n.
GEN determinant_polynomial(GEN a, GEN b) {
    const long n = lg(a) - 1;
    GEN points = cgetg(n + 2, t_VEC), values = cgetg(n + 2, t_VEC);
    for (long k = 0; k <= n; ++k) {
        gel(points, k + 1) = stoi(k);
        gel(values, k + 1) = det(gsub(a, gmulsg(k, b)));
    }
    return RgV_polint(points, values, 0);
}

} // namespace

bool have_exact_arithmetic() {
    return true;
}

std::optional<Spectrum> exact_spectrum(const Dense &a, const Spectrum &guess) {
    const Scope scope;
    long unit = INT_MAX;
    double largest = 0;
    for (const Complex x : a.values) {
        unit = std::min({unit, last_bit(x.real()), last_bit(x.imag())});
        largest = std::max(largest, larger_part(x));
    }
    const auto n = static_cast<long>(a.rows);
    GEN re = zeromatcopy(n, n), im = zeromatcopy(n, n);
    for (long k = 0; k < n * n; ++k) {
        const Complex x = a.values[static_cast<size_t>(k)];
        gcoeff(re, k % n + 1, k / n + 1) = integer(x.real(), unit);
        gcoeff(im, k % n + 1, k / n + 1) = integer(x.imag(), unit);
    }
    Polynomial p{nullptr, unit};
    const auto zeros = static_cast<size_t>(RgX_valrem(characteristic_polynomial(re, im), &p.p));
    std::optional<Spectrum> w = simple_roots(p, starting_points(guess, a.rows - zeros, largest));
    if (!w)
        w = any_roots(p);
    if (w)
        w->resize(a.rows);
    return w;
}

std::optional<Spectrum> exact_finite_spectrum(const Dense &a, const Dense &b) {
    const Scope scope;
    long of_a = 0, of_b = 0;
    GEN whole = determinant_polynomial(gaussian_integers(a, of_a), gaussian_integers(b, of_b));
    if (gequal0(whole))
        return {};
    Polynomial p{nullptr, of_a - of_b};
    const auto zeros = static_cast<size_t>(RgX_valrem(whole, &p.p));
    std::optional<Spectrum> w = degpol(p.p) > 0 ? any_roots(p) : Spectrum();
    if (w)
        w->resize(w->size() + zeros);
    return w;
}

} // namespace cbalance::testing
