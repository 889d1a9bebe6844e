// The seeded families of pencils.
#include "eigen/ggbal_survey.hpp"

#include <map>

namespace cbalance::testing {
namespace {

// One draw of a pencil.
struct Draw {
    Precision p;
    size_t n;
    Random random;
    // How badly it is scaled, in bits: up to about 2/3 of those of the precision.
    double bits = (is_single(p) ? 16 : 36) * (0.15 + 0.85 * random.uniform());

    double factor() { return std::exp2(bits * (2 * random.uniform() - 1)); }
    // Gaussian entries times size(i, j).
    template <class Size>
    Dense matrix(Size size) {
        const Dense g = gaussian(p, n, random);
        return tabulate(
            p, n, [&](size_t i, size_t j) { return g(i, j) * static_cast<double>(size(i, j)); });
    }
    Dense full(double size = 1) {
        return matrix([=](size_t, size_t) { return size; });
    }
    Pencil in_random_units(Pencil pencil) {
        for (size_t k = 0; k < n; ++k) {
            const double row = factor(), col = factor();
            for (Dense *m : {&pencil.a, &pencil.b})
                for (size_t l = 0; l < n; ++l)
                    (*m)(k, l) *= row, (*m)(l, k) *= col;
        }
        return pencil;
    }
};

double offset(size_t i, size_t j) {
    return static_cast<double>(i) - static_cast<double>(j);
}

Pencil dense(Draw &d) {
    return {d.full(), d.full()};
}

Pencil different_norms(Draw &d) {
    const double size = d.factor();
    return {d.full(size), d.full(1 / size)};
}

// A falls off from its first corner, and B by another rate or not at all.
Pencil graded(Draw &d) {
    const auto falling = [&](double bits) {
        return d.matrix([&](size_t i, size_t j) {
            return std::exp2(-bits * static_cast<double>(i + j) / static_cast<double>(d.n));
        });
    };
    return {falling(d.bits), falling(d.bits * static_cast<double>(d.random.below(3)) / 2)};
}

// Sizes that no scaling explains.
Pencil wild_entries(Draw &d) {
    const auto size = [&](size_t, size_t) { return d.factor(); };
    return {d.matrix(size), d.matrix(size)};
}

// A few entries are noise where a zero should be, which misleads a fit of logarithms.
Pencil tiny_entries(Draw &d) {
    const auto size = [&](size_t, size_t) {
        return d.random.below(4) == 0 ? std::exp2(-3 * d.bits) : 1;
    };
    return {d.matrix(size), d.matrix(size)};
}

Pencil sparse(Draw &d) {
    const auto kept = [&](size_t i, size_t j) { return i == j || d.random.below(d.n) == 0; };
    return {d.matrix(kept), d.matrix(kept)};
}

Pencil near_triangular(Draw &d) {
    const double below = std::exp2(-2 * d.bits);
    return {d.matrix([&](size_t i, size_t j) { return i <= j ? 1 : below; }),
            d.matrix([](size_t i, size_t j) { return i <= j; })};
}

// No total support, and nothing for the permutation to isolate.
Pencil block_triangular(Draw &d) {
    const size_t width = 2 + d.random.below(2);
    const auto kept = [&](size_t i, size_t j) { return i / width <= j / width; };
    return {d.matrix(kept), d.matrix(kept)};
}

Pencil hessenberg(Draw &d) {
    return {d.matrix([](size_t i, size_t j) { return i <= j + 1; }),
            d.matrix([](size_t i, size_t j) { return i <= j; })};
}

Pencil standard(Draw &d) {
    return {d.full(d.factor()), identity(d.p, d.n)};
}

Pencil singular_b(Draw &d) {
    const size_t rank = 1 + d.random.below(d.n - 1);
    return {d.full(), d.matrix([&](size_t i, size_t) { return i < rank; })};
}

// E x' = A x with algebraic constraints, of index 1 or 2, and time in any unit.
Pencil descriptor(Draw &d) {
    const size_t states = d.n - 1 - d.random.below(d.n / 2 - 1);
    const bool index_two = d.random.below(2) == 0;
    const double time = d.factor();
    return {d.matrix([&](size_t i, size_t j) { return !index_two || i < states || j < states; }),
            d.matrix([&](size_t i, size_t j) { return i == j && i < states ? time : 0; })};
}

// The companion form [0 I; K C] - lambda [I 0; 0 M] of a quadratic problem.
Pencil quadratic(Draw &d) {
    const size_t m = d.n / 2;
    const double stiffness = d.factor(), mass = d.factor();
    const double damping = std::sqrt(stiffness * mass * d.factor());
    Pencil pencil{d.matrix([&](size_t i, size_t j) {
                      return i < m ? 0 : j < m ? stiffness : damping;
                  }),
                  d.matrix([&](size_t i, size_t j) { return i >= m && j >= m ? mass : 0; })};
    for (size_t i = 0; i < m; ++i)
        pencil.a(i, m + i) = pencil.b(i, i) = 1;
    return pencil;
}

// Linear finite elements for convection and diffusion, on a mesh whose cells differ in size.
Pencil finite_elements(Draw &d) {
    const double wind = d.random.uniform();
    Pencil pencil{d.full(0), d.full(0)};
    for (size_t cell = 0; cell <= d.n; ++cell) {
        const double width = std::sqrt(d.factor());
        for (size_t i = std::max<size_t>(cell, 1) - 1; i <= std::min(cell, d.n - 1); ++i)
            for (size_t j = std::max<size_t>(cell, 1) - 1; j <= std::min(cell, d.n - 1); ++j) {
                pencil.a(i, j) += (i == j ? 1 : wind * offset(j, i) - 1) / width;
                pencil.b(i, j) += width / (i == j ? 3 : 6);
            }
    }
    return pencil;
}

using Family = Pencil (*)(Draw &);

// Each also comes with its rows and columns in random units.
const std::map<std::string, Family> &families() {
    static const std::map<std::string, Family> table{{"block_triangular", block_triangular},
                                                     {"dense", dense},
                                                     {"descriptor", descriptor},
                                                     {"different_norms", different_norms},
                                                     {"finite_elements", finite_elements},
                                                     {"graded", graded},
                                                     {"hessenberg", hessenberg},
                                                     {"near_triangular", near_triangular},
                                                     {"quadratic", quadratic},
                                                     {"singular_b", singular_b},
                                                     {"sparse", sparse},
                                                     {"standard", standard},
                                                     {"tiny_entries", tiny_entries},
                                                     {"wild_entries", wild_entries}};
    return table;
}

} // namespace

std::vector<std::string> pencil_families() {
    std::vector<std::string> names;
    for (const char *suffix : {"", "+units"})
        for (const auto &[name, family] : families())
            names.push_back(name + suffix);
    return names;
}

Pencil seeded_pencil(const std::string &family, uint64_t seed) {
    return seeded_pencil(family, seed, all_precisions.at(seed % 4), 4 + 2 * Random(~seed).below(7));
}

Pencil seeded_pencil(const std::string &family, uint64_t seed, Precision p, size_t n) {
    const size_t plus = family.find('+');
    Draw draw{p, n, Random(seed)};
    Pencil pencil = families().at(family.substr(0, plus))(draw);
    if (plus != std::string::npos)
        pencil = draw.in_random_units(pencil);
    return {rounded(pencil.a, p), rounded(pencil.b, p)};
}

} // namespace cbalance::testing
