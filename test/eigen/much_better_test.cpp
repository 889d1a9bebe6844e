// Matrices on which LAPACK loses most digits of the eigenvalues, or of the vectors.
#include "eigen/expect.hpp"
#include "eigen/sparse.hpp"

#include <map>
#include <set>

using namespace cbalance::testing;

namespace {

constexpr Precision d = Precision::d;
using Maker = std::function<Specimen()>;

Specimen generator(double birth, double death, double spread) {
    Random random(1);
    return birth_death(d, 150, birth, death, spread, random);
}

Specimen transposed(const Specimen &specimen) {
    return {transposed(specimen.a), specimen.truth};
}

void expect_accurate(const Specimen &specimen, const Eigensystem &system) {
    const Truth truth = specimen.best_truth();
    assert_at_most(truth.doubt, 1e-13 * spectral_radius(truth.w));
    assert_int_equal(system.status, CBALANCE_OK);
    assert_at_most(eigenvalue_error(system.w, truth.w), 1e-12);
}

void add_gebal_test(const std::string &name, const Maker &make, bool vectors) {
    add_test((vectors ? "gebal_" : "gebal_without_vectors_") + name, [=] {
        const Specimen specimen = make();
        const Handle without{{"vectors", 0}};
        const Balanced balanced =
            vectors ? gebal(nullptr, 'B', specimen.a) : gebal(without, 'B', specimen.a);
        expect_similar(specimen.a, balanced);
        expect_accurate(specimen, lapack::solve_balanced('N', 'N', balanced));
    });
}

// The scaling that the eigenvalues need ruins a right eigenvector. With vectors=1 gebal must then
// hold back, and say why.
void add_conflict_test(const std::string &name, const Maker &make) {
    add_test("gebal_protects_the_vectors_of_" + name, [=] {
        const Dense a = make().a;
        const auto residual = [&](const Handle &h) {
            const Eigensystem system = lapack::solve_balanced('N', 'V', gebal(h, 'B', a));
            return right_residual(a, system.w, system.right);
        };
        const Handle h, without{{"vectors", 0}};
        assert_at_most(1e-6, residual(without));
        const Eigensystem theirs = lapack::geev('N', 'V', a);
        assert_at_most(residual(h),
                       std::max(error_floor(a), 2 * right_residual(a, theirs.w, theirs.right)));
        assert_contains(h.message(), "vectors=0");
    });
}

void add_geev_test(const std::string &name, const Maker &make) {
    add_test("geev_" + name, [=] {
        const Specimen specimen = make();
        const Eigensystem system = geev(nullptr, 'V', 'V', specimen.a);
        expect_accurate(specimen, system);
        expect_eigenvectors(specimen.a, system);
    });
}

TEST_FAMILY(gebal_and_geev) {
    std::map<std::string, Maker> makers{
        {"toeplitz_1_0_3", [] { return toeplitz(d, 200, 1, 0, 3); }},
        {"toeplitz_complex",
         [] {
             return toeplitz(Precision::z, 100, {0.5, 0.25}, {0, 1}, 2);
         }},
        {"clement", [] { return clement(d, 200); }},
        {"clement_transposed", [] { return transposed(clement(d, 200)); }},
        {"birth_death", [] { return generator(1, 3, 0); }},
        {"birth_death_transposed", [] { return transposed(generator(1, 3, 0)); }},
        {"birth_death_rising", [] { return generator(3, 1, 0); }},
        {"birth_death_uneven", [] { return generator(1, 3, 0.3); }},
        {"jordan_corner", [] { return jordan_with_corner(d, 50, 0, 1e-40); }},
        {"jordan_corner_shifted", [] { return transposed(jordan_with_corner(d, 30, 1, 1e-60)); }},
    };
    for (const char *name : {"toeplitz_100", "toeplitz_200", "toeplitz_200_transposed"})
        makers[name] = [=] { return load_case(name); };
    const std::set<std::string> conflicting{"clement_transposed", "birth_death",
                                            "birth_death_rising", "birth_death_uneven"};
    for (const auto &[name, make] : makers) {
        if (conflicting.contains(name))
            add_conflict_test(name, make);
        else
            add_gebal_test(name, make, true);
        add_gebal_test(name, make, false);
        add_geev_test(name, make);
    }
}

// The exact balancing of the Clement matrix suits its right eigenvectors only, and that of its
// transpose the left ones.
TEST(left_vectors_are_protected_on_request) {
    const Dense a = clement(d, 100).a;
    const auto residual = [&](const Handle &h) {
        const Eigensystem system = lapack::solve_balanced('V', 'N', gebal(h, 'B', a));
        return left_residual(a, system.w, system.left);
    };
    const Handle plain, left{{"vectors", 0}, {"left_vectors", 1}};
    const Eigensystem theirs = lapack::geev('V', 'N', a);
    assert_at_most(1e-8, residual(plain));
    assert_at_most(residual(left),
                   std::max(error_floor(a), 2 * left_residual(a, theirs.w, theirs.left)));
    csrbal(left, 'B', sparse_of(a));
    assert_near(left.get("exact_share"), 0, 0);
    csrbal(left, 'B', sparse_of(transposed(a)));
    assert_near(left.get("exact_share"), 1, 0);
}

TEST_FAMILY(geev_alone) {
    for (const char *name :
         {"toeplitz_1100_range", "dimer_chain_10", "companion_tiny_corner", "huge_tiny_2"})
        add_geev_test(name, [=] { return load_case(name); });
    for (const int disorder : {1, 3})
        add_geev_test("hatano_nelson_" + std::to_string(disorder), [=] {
            Random random(2);
            return Specimen(hatano_nelson(d, 200, 2, disorder, random));
        });
}

TEST_PRECISIONS(toeplitz_in_every_precision) {
    const Specimen specimen = toeplitz(p, 60, 1, 0, 4);
    const Spectrum truth = specimen.best_truth().w;
    const Eigensystem balanced = lapack::solve_balanced('N', 'N', gebal(nullptr, 'B', specimen.a));
    assert_at_most(eigenvalue_error(balanced.w, truth), error_floor(specimen.a));
    const Eigensystem system = geev(nullptr, 'V', 'V', specimen.a);
    assert_at_most(eigenvalue_error(system.w, truth), error_floor(specimen.a));
    expect_eigenvectors(specimen.a, system);
}

} // namespace
