// The seeded families. Each draw has a statement of its own, or stands in braces, because the
// order in which arguments are evaluated depends on the compiler.
#include "eigen/families.hpp"

#include "eigen/errors.hpp"

#include <algorithm>
#include <stdexcept>

namespace cbalance::testing {
namespace {

struct Draw {
    Precision p;
    size_t n;
    Random random;

    bool coin() { return random.below(2) == 0; }
    double between(double low, double high) { return low + (high - low) * random.uniform(); }
    // Single precision gets the same share of its narrower range.
    double decades(double most) { return between(0, is_single(p) ? most / 3 : most); }
    // Exact in every precision, and between 1 / ratio and ratio.
    double factor(double ratio) {
        return std::round(1024 * std::pow(ratio, between(-1, 1))) / 1024;
    }
    Dense normals() { return gaussian(p, n, random); }

    // Factors that span up to so many decades, in order or not.
    Vector grades(double most) {
        const double span = decades(most);
        const size_t shape = random.below(3);
        Vector d(n);
        for (size_t i = 0; i < n; ++i) {
            const double place =
                shape == 0 ? random.uniform()
                           : static_cast<double>(shape == 1 ? i : n - i) / static_cast<double>(n);
            d[i] = std::pow(10, span * (place - 0.5));
        }
        return d;
    }

    Specimen either_way(Specimen specimen) {
        if (coin())
            specimen.a = transposed(specimen.a);
        return specimen;
    }
};

template <class Weight>
Dense weighted(const Dense &a, Weight weight) {
    return tabulate(a.precision, a.rows, [&](size_t i, size_t j) {
        return a(i, j) * static_cast<double>(weight(i, j));
    });
}

// D A D^power.
Dense graded(Draw &draw, const Dense &a, double power) {
    const Vector d = draw.grades(24);
    return weighted(a, [&](size_t i, size_t j) { return d[i] * std::pow(d[j], power); });
}

Specimen wild_entries(Draw &draw) {
    const double sigma = draw.decades(9);
    return weighted(draw.normals(), [&](size_t, size_t) { return draw.random.log_normal(sigma); });
}

Specimen sparse(Draw &draw) {
    const double sigma = draw.decades(6);
    const size_t per_row = 2 + draw.random.below(3);
    return weighted(draw.normals(), [&](size_t, size_t) {
        return draw.random.below(draw.n) < per_row ? draw.random.log_normal(sigma) : 0;
    });
}

Specimen hessenberg(Draw &draw) {
    const double below = draw.coin() ? 1 : std::pow(10, draw.between(-6, 2));
    return weighted(draw.normals(), [&](size_t i, size_t j) {
        return i <= j ? 1 : i == j + 1 ? below : 0;
    });
}

// What lies below the diagonal is tiny: all of it, or one corner.
Specimen nearly_triangular(Draw &draw) {
    const double tiny = std::pow(10, -2 - draw.decades(40));
    const bool corner_only = draw.coin(), spaced = draw.coin();
    const size_t width = draw.coin() ? 1 : draw.n;
    Dense a = weighted(draw.normals(), [&](size_t i, size_t j) -> double {
        return i <= j ? j - i <= width : !corner_only || i - j == draw.n - 1 ? tiny : 0;
    });
    for (size_t i = 0; spaced && i < draw.n; ++i)
        a(i, i) = static_cast<double>(i + 1);
    return draw.either_way(a);
}

// The coefficients are normal, or widely spread, or those of a polynomial with real roots.
Specimen companion(Draw &draw) {
    const size_t n = draw.n, kind = draw.random.below(n <= 20 ? 3 : 2);
    const double sigma = kind == 1 ? draw.decades(12) : 0;
    const Dense normals = draw.normals();
    Spectrum c(n + 1);
    c[0] = 1;
    for (size_t k = 1; k <= n; ++k) {
        if (kind < 2) {
            c[k] = normals(k - 1, 0) * draw.random.log_normal(sigma);
            continue;
        }
        const double root = normals(k - 1, 0).real() * draw.random.log_normal(1);
        for (size_t m = k; m > 0; --m)
            c[m] -= root * c[m - 1];
    }
    const bool first_row = draw.coin();
    return draw.either_way(tabulate(draw.p, n, [&](size_t i, size_t j) {
        return i == j + 1                 ? 1
               : first_row && i == 0      ? -c[j + 1]
               : !first_row && j == n - 1 ? -c[n - i]
                                          : 0;
    }));
}

// Entries grow by a constant ratio from one diagonal to the next.
Dense band(Draw &draw, const Dense &a) {
    const size_t below = 1 + draw.random.below(3), above = 1 + draw.random.below(3);
    const double ratio = draw.factor(4);
    return weighted(a, [&](size_t i, size_t j) {
        return i <= j + below && j <= i + above
                   ? std::pow(ratio, static_cast<double>(j) - static_cast<double>(i))
                   : 0;
    });
}

Specimen banded_toeplitz(Draw &draw) {
    const Dense c = gaussian(draw.p, 3, draw.random);
    return band(draw, tabulate(draw.p, draw.n, [&](size_t i, size_t j) {
                    return c.values[(9 * draw.n + j - i) % 9];
                }));
}

Specimen random_toeplitz(Draw &draw) {
    const double lower = draw.factor(4), upper = draw.factor(4), diagonal = draw.factor(4);
    const Complex phase = !draw.coin() ? 1 : is_complex(draw.p) ? Complex(0.75, 0.5) : -1;
    return toeplitz(draw.p, draw.n, lower * phase, draw.coin() ? -diagonal : 0, upper);
}

// Blocks that are single entries, dense or tridiagonal, coupled above the diagonal, and permuted.
Specimen reducible(Draw &draw) {
    const double coupling = std::pow(10, draw.decades(6) - 1);
    Dense a = weighted(draw.normals(),
                       [&](size_t i, size_t j) { return i < j && draw.coin() ? coupling : 0; });
    for (size_t first = 0, size = 0; first < draw.n; first += size) {
        size = draw.coin() ? 1 : 1 + draw.random.below(draw.n - first);
        Draw part{draw.p, size, Random(draw.random.below(SIZE_MAX))};
        const Dense block = draw.coin() ? part.normals() : random_toeplitz(part).a;
        for (size_t j = 0; j < size; ++j)
            std::copy_n(&block.values[j * size], size, &a(first, first + j));
    }
    return randomly_permuted(draw.coin() ? a : graded(draw, a, -1), draw.random);
}

Dense random_birth_death(Draw &draw) {
    const double birth = draw.factor(3), death = draw.factor(3);
    const double spread = draw.coin() ? 0 : draw.between(0, 1.5);
    return birth_death(draw.p, draw.n, birth, death, spread, draw.random);
}

// Some have their ends joined, at full strength or weakly.
Specimen random_hatano_nelson(Draw &draw) {
    const double drift = draw.factor(3), disorder = draw.factor(8);
    Dense a = hatano_nelson(draw.p, draw.n, drift, disorder, draw.random);
    if (draw.n > 2 && draw.random.below(4) == 0) {
        const double link = draw.coin() ? 1 : std::pow(10, -draw.decades(30));
        a(0, draw.n - 1) = link / drift;
        a(draw.n - 1, 0) = link * drift;
    }
    return a;
}

Specimen impurities(Draw &draw) {
    Dense a = random_toeplitz(draw).a;
    for (size_t count = 1 + draw.random.below(3); count > 0; --count) {
        const size_t i = draw.random.below(draw.n);
        const double sign = draw.coin() ? 1 : -1;
        a(i, i) += sign * draw.factor(30);
    }
    return a;
}

Specimen random_jordan(Draw &draw) {
    const double corner = std::exp2(-std::round(3.3 * draw.decades(90)));
    return draw.either_way(
        jordan_with_corner(draw.p, draw.n, draw.coin() ? 0 : draw.factor(4), corner));
}

Specimen grcar(Draw &draw) {
    const size_t above = 2 + draw.random.below(3);
    return draw.either_way(tabulate(draw.p, draw.n, [&](size_t i, size_t j) {
        return i == j + 1 ? -1.0 : i <= j && j <= i + above ? 1.0 : 0.0;
    }));
}

// Half of them have a corner, which makes them irreducible.
Specimen kahan(Draw &draw) {
    const double angle = draw.between(0.9, 1.5);
    Dense a = tabulate(draw.p, draw.n, [&](size_t i, size_t j) {
        return std::pow(std::sin(angle), static_cast<double>(i)) * (i == j  ? 1
                                                                    : i < j ? -std::cos(angle)
                                                                            : 0);
    });
    if (draw.coin())
        a(draw.n - 1, 0) += std::pow(10, -4 - draw.decades(30));
    return draw.either_way(a);
}

// Constant diagonals: ones, a geometric decay or random numbers, over one subdiagonal.
Specimen hessenberg_toeplitz(Draw &draw) {
    const size_t kind = draw.random.below(3);
    const double below = draw.factor(16), decay = kind == 1 ? draw.factor(2) : 1;
    const Dense c = draw.normals();
    return tabulate(draw.p, draw.n, [&](size_t i, size_t j) -> Complex {
        if (i > j)
            return i == j + 1 ? below : 0;
        return kind == 2 ? c(j - i, 0) : std::pow(decay, static_cast<double>(j - i));
    });
}

// The transitions of a queue with finite room, from one departure to the next. The number of
// arrivals is geometric or Poisson.
Specimen queue(Draw &draw) {
    const double load = draw.factor(5);
    const bool poisson = draw.coin();
    Vector arrivals{poisson ? std::exp(-load) : 1 / (1 + load)};
    for (size_t k = 1; k < draw.n; ++k)
        arrivals.push_back(arrivals.back() * load / (poisson ? static_cast<double>(k) : 1 + load));
    Dense a(draw.p, draw.n, draw.n);
    for (size_t i = 0; i < draw.n; ++i) {
        const size_t first = i == 0 ? 0 : i - 1;
        double rest = 1;
        for (size_t j = first; j + 1 < draw.n; ++j) {
            a(i, j) = arrivals[j - first];
            rest -= arrivals[j - first];
        }
        a(i, draw.n - 1) = std::max(rest, 0.0);
    }
    return a;
}

// One or two entries of a chain, on or beside the diagonal, are far larger or smaller than the rest.
Specimen outliers(Draw &draw) {
    Dense a = random_toeplitz(draw).a;
    for (size_t count = 1 + draw.random.below(2); count > 0; --count) {
        const size_t i = draw.coin() ? 0 : draw.random.below(draw.n);
        const double size = std::pow(10, 1 + draw.decades(9));
        if (i + 1 < draw.n && draw.random.below(3) == 0)
            a(i + 1, i) *= draw.coin() ? size : 1 / size;
        else
            a(i, i) = size;
    }
    return a;
}

// Graded on both sides or by rows, with so many diagonals above the main one and one below it.
Dense graded_band(Draw &draw, size_t above) {
    const double drift = draw.coin() ? 1 : draw.factor(4), power = draw.coin() ? 1 : 0;
    const Dense a = weighted(draw.normals(), [&](size_t i, size_t j) {
        return i == j + 1 ? drift : i <= j && j <= i + above ? 1 : 0;
    });
    return graded(draw, a, power);
}

// A graded block, whose small eigenvalues need its grading, and a chain, which needs balancing.
Dense graded_and_chain(Draw &draw, bool irreducible) {
    if (draw.n == 1)
        return draw.normals();
    const size_t size = 1 + draw.random.below(std::min<size_t>(draw.n / 2, 12));
    Draw head{draw.p, size, Random(draw.random.below(SIZE_MAX))};
    Draw tail{draw.p, draw.n - size, Random(draw.random.below(SIZE_MAX))};
    const Dense block = graded_band(head, draw.coin() ? 1 : size), chain = random_toeplitz(tail).a;
    const double unit = draw.coin() ? 1 : 1 / spectral_radius(block.values);
    const double link = draw.coin() ? 1 : std::pow(10, -draw.decades(24));
    const Dense a = joined(weighted(block, [&](size_t, size_t) { return unit; }), chain,
                           draw.coin() ? 1 : link, irreducible ? link : 0);
    return draw.random.below(4) == 0 ? randomly_permuted(a, draw.random) : a;
}

// Jordan blocks with small integer eigenvalues, hidden by similarities that are exact: shears by
// integers, and powers of 2.
Specimen defective(Draw &draw) {
    const size_t n = draw.n, longest = 2 + draw.random.below(n);
    Dense a(draw.p, n, n);
    for (size_t i = 0; i < n; ++i) {
        const bool continues = i > 0 && draw.random.below(longest) > 0;
        a(i, i) = continues ? a(i - 1, i - 1) : static_cast<double>(draw.random.below(7)) - 3;
        if (continues)
            a(i - 1, i) = 1;
    }
    const bool neighbours = draw.coin();
    for (size_t count = n; count > 0 && n > 1; --count) {
        const size_t i = draw.random.below(n - 1);
        const size_t j = i + 1 + (neighbours ? 0 : draw.random.below(n - 1 - i));
        for (size_t k = 0; k < n; ++k)
            a(j, k) += a(i, k);
        for (size_t k = 0; k < n; ++k)
            a(k, i) -= a(k, j);
    }
    std::vector<int64_t> exponent(n);
    if (draw.coin())
        std::ranges::transform(draw.grades(24), exponent.begin(),
                               [](double d) { return std::ilogb(d); });
    return similar(a, exponent);
}

struct Family {
    const char *name;
    Specimen (*make)(Draw &);
};

constexpr std::array families{
    Family{"dense", [](Draw &d) -> Specimen { return d.normals(); }},
    Family{"wild_entries", wild_entries},
    Family{"graded_both", [](Draw &d) -> Specimen { return graded(d, d.normals(), 1); }},
    Family{"graded_similar", [](Draw &d) -> Specimen { return graded(d, d.normals(), -1); }},
    Family{"graded_rows", [](Draw &d) -> Specimen { return graded(d, d.normals(), 0); }},
    Family{"sparse", sparse},
    Family{"hessenberg", hessenberg},
    Family{"hessenberg_form",
           [](Draw &d) -> Specimen { return lapack::hessenberg_form(d.normals()); }},
    Family{"nearly_triangular", nearly_triangular},
    Family{"companion", companion},
    Family{"banded", [](Draw &d) -> Specimen { return band(d, d.normals()); }},
    Family{"banded_toeplitz", banded_toeplitz},
    Family{"reducible", reducible},
    Family{"toeplitz", random_toeplitz},
    Family{"clement", [](Draw &d) { return clement(d.p, d.n); }},
    Family{"birth_death", [](Draw &d) -> Specimen { return random_birth_death(d); }},
    Family{"hatano_nelson", random_hatano_nelson},
    Family{"impurities", impurities},
    Family{"jordan_corner", random_jordan},
    Family{"frank", [](Draw &d) { return d.either_way(frank(d.p, d.n)); }},
    Family{"grcar", grcar},
    Family{"kahan", kahan},
    Family{"hessenberg_toeplitz", hessenberg_toeplitz},
    Family{"queue", queue},
    Family{"outliers", outliers},
    Family{"graded_tridiagonal", [](Draw &d) -> Specimen { return graded_band(d, 1); }},
    Family{"graded_hessenberg", [](Draw &d) -> Specimen { return graded_band(d, d.n); }},
    Family{"graded_beside_chain", [](Draw &d) -> Specimen { return graded_and_chain(d, false); }},
    Family{"graded_in_chain", [](Draw &d) -> Specimen { return graded_and_chain(d, true); }},
    Family{"defective", defective},
};

// Each family has a stream of its own, which does not depend on its place in the list.
uint64_t stream(const std::string &family, uint64_t seed) {
    for (const char letter : family)
        seed = seed * 1099511628211U + static_cast<uint64_t>(letter);
    return seed;
}

size_t random_order(Random &random) {
    const size_t percentile = random.below(100);
    const auto [low, high] = percentile < 8    ? std::pair(2U, 4U)
                             : percentile < 40 ? std::pair(5U, 16U)
                             : percentile < 70 ? std::pair(17U, 36U)
                             : percentile < 96 ? std::pair(37U, 64U)
                                               : std::pair(65U, 200U);
    return low + random.below(high - low + 1);
}

// A similarity by powers of i is exact, and makes a real matrix complex.
Dense with_phases(const Dense &a, Random &random) {
    constexpr std::array<Complex, 4> powers{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    Spectrum phase(a.rows);
    std::ranges::generate(phase, [&] { return powers[random.below(4)]; });
    return tabulate(a.precision, a.rows,
                    [&](size_t i, size_t j) { return std::conj(phase[i]) * a(i, j) * phase[j]; });
}

} // namespace

std::vector<std::string> family_names() {
    std::vector<std::string> names;
    for (const Family &family : families)
        names.emplace_back(family.name);
    return names;
}

Specimen seeded(const std::string &family, uint64_t seed, Precision p, size_t n) {
    const auto found = std::ranges::find(families, family, &Family::name);
    if (found == families.end())
        throw std::runtime_error("there is no family " + family);
    Draw draw{p, n, Random(stream(family, seed))};
    Specimen specimen = found->make(draw);
    specimen.a = rounded(is_complex(p) ? with_phases(specimen.a, draw.random) : specimen.a, p);
    return specimen;
}

Specimen seeded(const std::string &family, uint64_t seed) {
    Random random(~stream(family, seed));
    return seeded(family, seed, static_cast<Precision>("ddzdsdzc"[seed % 8]), random_order(random));
}

} // namespace cbalance::testing
