#include "eigen/survey.hpp"

#include "eigen/errors.hpp"

#include <cstdio>

namespace cbalance::testing {
namespace {

struct Errors {
    double eigenvalues = INFINITY, right = INFINITY, left = INFINITY;
};

Errors errors_of(const Dense &a, const Truth &truth, const Eigensystem &system) {
    if (system.status != 0)
        return {};
    return {eigenvalue_error(system.w, truth.w), right_residual(a, system.w, system.right),
            left_residual(a, system.w, system.left)};
}

} // namespace

std::string Comparison::text() const {
    std::array<char, 160> line{};
    std::snprintf(line.data(), line.size(), "%-15s %-11s cbalance %.1e  LAPACK %.1e  floor %.1e",
                  routine.c_str(), measure.c_str(), ours, lapack, floor);
    return line.data();
}

std::vector<Comparison> compare_with_lapack(const Specimen &specimen) {
    const Dense &a = specimen.a;
    const Truth truth = specimen.best_truth();
    const double floor = error_floor(a);
    const double doubt = truth.doubt == 0 ? 0 : truth.doubt / spectral_radius(truth.w);
    const auto errors = [&](const Eigensystem &system) { return errors_of(a, truth, system); };
    const auto trusted = [&](const Errors &theirs) {
        return doubt < floor / 4 || (doubt < theirs.eigenvalues / 100 && doubt < 1e-3);
    };

    std::vector<Comparison> result;
    const Errors theirs = errors(lapack::geev('V', 'V', a));
    const auto add = [&](const char *routine, const Errors &ours) {
        if (trusted(theirs))
            result.push_back({routine, "eigenvalues", ours.eigenvalues, theirs.eigenvalues, floor});
        result.push_back({routine, "right", ours.right, theirs.right, floor});
        result.push_back({routine, "left", ours.left, theirs.left, floor});
    };
    add("gebal", errors(lapack::solve_balanced('V', 'V', gebal(nullptr, 'B', a))));
    if (trusted(theirs)) {
        // LAPACK's eigenvalues depend on whether vectors are asked for.
        const Errors alone = errors(lapack::geev('N', 'N', a));
        const Errors ours =
            errors(lapack::solve_balanced('N', 'N', gebal(Handle{{"vectors", 0}}, 'B', a)));
        if (trusted(alone))
            result.push_back(
                {"gebal vectors=0", "eigenvalues", ours.eigenvalues, alone.eigenvalues, floor});
    }
    add("geev", errors(geev(nullptr, 'V', 'V', a)));
    return result;
}

Specimen find_specimen(const std::string &family, const std::string &member) {
    if (family == "cases")
        return load_case(member);
    return family == "collection" ? load_from_collection(member)
                                  : seeded(family, std::stoull(member));
}

} // namespace cbalance::testing
