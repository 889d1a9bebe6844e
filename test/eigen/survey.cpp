#include "eigen/survey.hpp"

#include "eigen/errors.hpp"
#include "eigen/sparse.hpp"

#include <algorithm>
#include <cstdio>

namespace cbalance::testing {
namespace {

double relative_doubt(const Truth &truth) {
    return truth.doubt == 0 ? 0 : truth.doubt / spectral_radius(truth.w);
}

double value_error(const Eigensystem &system, const Truth &truth) {
    return system.status == 0 ? eigenvalue_error(system.w, truth.w) : INFINITY;
}

// One run of xGEEV, against which our routines are measured.
class Baseline {
  public:
    Baseline(const Dense &a, const Truth &truth, char jobvl, char jobvr)
        : a_(a), truth_(truth), theirs_(lapack::geev(jobvl, jobvr, a)), floor_(error_floor(a)),
          values_(value_error(theirs_, truth)), right_(right(theirs_)), left_(left(theirs_)) {}

    void compare(const char *routine, const Eigensystem &ours, std::vector<Comparison> &out) const {
        const double doubt = relative_doubt(truth_);
        if (doubt < floor_ / 4 || (doubt < values_ / 100 && doubt < 1e-3))
            out.push_back({routine, "eigenvalues", value_error(ours, truth_), values_, floor_});
        if (const std::optional<Comparison> c = relative(routine, ours))
            out.push_back(*c);
        if (ours.right.cols > 0)
            out.push_back({routine, "right", right(ours), right_, floor_});
        if (ours.left.cols > 0)
            out.push_back({routine, "left", left(ours), left_, floor_});
    }

    // xGEBAL's own scaling counts as xGEEV's result. Solved apart it would round otherwise, since
    // xGEEV scales a matrix of extreme norm before it balances.
    Eigensystem solve(const Balanced &ours, bool with_left) const {
        const char jobvl = with_left ? 'V' : 'N', jobvr = theirs_.right.cols > 0 ? 'V' : 'N';
        Eigensystem system = ours.status == 0 && ours.scale == lapack::gebal('B', a_).scale
                                 ? theirs_
                                 : lapack::solve_balanced(jobvl, jobvr, ours);
        if (!with_left)
            system.left = {};
        return system;
    }

    Comparison reconstruction(const Eigensystem &ours) const {
        const auto error = [&](const Eigensystem &system) {
            return system.status == 0 ? reconstruction_error(a_, system) : INFINITY;
        };
        return {"geev", "V W V^-1", error(ours), error(theirs_), floor_};
    }

  private:
    double right(const Eigensystem &system) const {
        return system.status == 0 ? right_residual(a_, system.w, system.right) : INFINITY;
    }
    double left(const Eigensystem &system) const {
        return system.status == 0 ? left_residual(a_, system.w, system.left) : INFINITY;
    }

    // A rounding error is now and then tiny by chance, and a search would find every such chance.
    // LAPACK has high relative accuracy only if it has it for a multiple of the matrix too.
    double error_with_other_rounding(Complex w) const {
        constexpr double factor = 0.75;
        const Dense other = rounded(
            tabulate(a_.precision, a_.rows, [&](size_t i, size_t j) { return factor * a_(i, j); }),
            a_.precision);
        return relative_error(lapack::geev('N', 'N', other).w, factor * w);
    }

    std::optional<Comparison> relative(const char *routine, const Eigensystem &ours) const {
        std::optional<Comparison> worst;
        const bool only_small = !std::string(routine).starts_with("geev");
        const double limit = only_small ? spectral_radius(truth_.w) / 20 : INFINITY;
        for (const Complex w : truth_.w) {
            if (w == 0.0 || std::abs(w) >= limit ||
                !(truth_.exact || truth_.doubt < floor_ * std::abs(w)))
                continue;
            // The nearest computed value says nothing of the other members of a multiple eigenvalue.
            const auto coincides = [&](Complex other) {
                return std::abs(other - w) <= 10 * floor_ * std::abs(w);
            };
            if (std::ranges::count_if(truth_.w, coincides) > 1)
                continue;
            Comparison c{routine, "relative", relative_error(ours.w, w),
                         relative_error(theirs_.w, w), 10 * floor_};
            if (c.worse() && c.lapack <= c.floor)
                c.lapack = std::max(c.lapack, error_with_other_rounding(w));
            if (theirs_.status == 0 && c.lapack <= c.floor &&
                (!worst || c.ratio() > worst->ratio()))
                worst = c;
        }
        return worst;
    }

    const Dense &a_;
    const Truth &truth_;
    Eigensystem theirs_;
    double floor_, values_, right_, left_;
};

Eigensystem solve_after_csrbal(const Dense &a) {
    const SparseBalanced balanced = csrbal(nullptr, 'B', sparse_of(a));
    if (balanced.status != 0)
        return {balanced.status, {}, {}, identity(a.precision, a.rows), {}};
    Eigensystem system =
        lapack::geev_unbalanced('N', 'V', dense_of({a.precision, a.rows, balanced.b}));
    if (system.status == 0)
        system.status = csrbak(nullptr, 'R', balanced, system.right, system.w);
    return system;
}

} // namespace

std::string Comparison::text() const {
    std::array<char, 160> line{};
    std::snprintf(line.data(), line.size(), "%-16s %-11s cbalance %.1e  LAPACK %.1e  floor %.1e",
                  routine.c_str(), measure.c_str(), ours, lapack, floor);
    return line.data();
}

std::string Diagnosis::text() const {
    std::array<char, 160> line{};
    std::snprintf(line.data(), line.size(),
                  "geev's error %.1e  with guard=0 %.1e  value_error %.1e", error, unguarded,
                  bound);
    return line.data();
}

std::vector<Comparison> compare_with_lapack(const Specimen &specimen, bool promised_only) {
    const Dense &a = specimen.a;
    const Truth truth = specimen.best_truth();
    // LAPACK's eigenvalues depend on whether vectors are asked for.
    const Baseline both(a, truth, 'V', 'V'), none(a, truth, 'N', 'N');
    std::vector<Comparison> result;
    const Eigensystem ours = geev(nullptr, 'V', 'V', a);
    both.compare("geev", ours, result);
    both.compare("geev, right only", geev(nullptr, 'N', 'V', a), result);
    none.compare("geev, no vectors", geev(nullptr, 'N', 'N', a), result);
    both.compare("gebal", both.solve(gebal(nullptr, 'B', a), !promised_only), result);
    none.compare("gebal vectors=0", none.solve(gebal(Handle{{"vectors", 0}}, 'B', a), false),
                 result);
    if (!promised_only) {
        result.push_back(both.reconstruction(ours));
        both.compare("csrbal", solve_after_csrbal(a), result);
    }
    return result;
}

std::optional<Diagnosis> diagnose(const Specimen &specimen) {
    const Dense &a = specimen.a;
    const Truth truth = specimen.best_truth();
    const double floor = error_floor(a), doubt = relative_doubt(truth);
    if (!(doubt < floor / 4))
        return {};
    const Handle h{{"measure_error", 1}};
    const double error = value_error(geev(h, 'N', 'N', a), truth);
    const double unguarded = value_error(geev(Handle{{"guard", 0}}, 'N', 'N', a), truth);
    return Diagnosis{error, unguarded, h.get("value_error"), floor, doubt};
}

Specimen find_specimen(const std::string &family, const std::string &member) {
    if (member.ends_with("^T")) {
        const Specimen specimen = find_specimen(family, member.substr(0, member.size() - 2));
        return {transposed(specimen.a), specimen.truth};
    }
    if (family == "file" || family == "finds")
        return read_specimen(family == "file" ? member : find_path(member));
    if (family == "cases")
        return load_case(member);
    return family == "collection" ? load_from_collection(member)
                                  : seeded(family, std::stoull(member));
}

} // namespace cbalance::testing
