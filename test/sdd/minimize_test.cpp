// The general minimiser, on functions made from their answer.
#include "sdd/reference.hpp"

#include "common/checks.hpp"
#include "common/unit.hpp"

namespace cbalance::testing {
namespace {

// offset + the sum over edges of w cosh(d_u - d_v) + that over vertices of ground log cosh(d_v),
// where d = x - answer.
struct Springs {
    Springs(Shape shape, size_t n, double decades, double grounded, double spread)
        : m(network(shape, n, decades, grounded, 1)), pattern(m.matrix()),
          places(entries_of(pattern)), answer(Random(2).normals(m.size(), spread)), x(m.size()) {}

    void evaluate(const double *at, double *f, double *gradient, double *hessian) const {
        *f += offset;
        double stiffness = 0; // each row ends with its diagonal
        for (size_t k = 0; k < places.size(); ++k) {
            const auto [u, v, entry] = places[k];
            const double d = at[u] - answer[u] - (u == v ? 0 : at[v] - answer[v]);
            const double ground = u == v ? m.ground[u] : 0,
                         c = u != v || ground > 0 ? std::cosh(d) : 1;
            *f += u == v ? ground * std::log(c) : -entry * c / 2;
            gradient[u] += u == v ? ground * std::tanh(d) : -entry * std::sinh(d);
            if (hessian != nullptr)
                hessian[k] = u == v ? stiffness + ground / (c * c) : entry * c;
            stiffness = u == v ? 0 : stiffness - entry * c;
        }
    }

    static int callback(void *user, const double *at, double *f, double *g, double *hessian) {
        Springs &self = *static_cast<Springs *>(user);
        self.evaluate(at, f, g, hessian);
        return ++self.calls >= self.first_fault ? self.fault(f, g, hessian) : 0;
    }

    int minimize(cbalance_handle *h) {
        return cbalance_dminimize(h, pattern.rows, pattern.rowptr.data(), pattern.colind.data(),
                                  callback, this, x.data());
    }

    double residual() const {
        double f = 0;
        Vector g(x.size()), hessian(places.size());
        evaluate(x.data(), &f, g.data(), hessian.data());
        for (size_t k = 0; k < places.size(); ++k)
            g[places[k].row] /= places[k].row == places[k].col ? hessian[k] : 1;
        return max_difference(g, Vector(g.size()));
    }

    using Fault = int (*)(double *f, double *gradient, double *hessian);
    Network m;
    Matrix pattern;
    std::vector<Entry> places;
    Vector answer, x;
    double offset = 0;
    int calls = 0, first_fault = INT32_MAX;
    Fault fault = nullptr;
};

TEST(newton_finds_the_minimiser) {
    for (const Shape shape : shapes) {
        for (const double grounded : {0.0, 0.3}) {
            // With the offset, f says nothing in the last steps.
            for (const double offset : {0.0, 1e15}) {
                note_case(name_of(shape) + (" grounded " + std::to_string(grounded)));
                Springs springs(shape, 200, 6, grounded, 4);
                springs.offset = offset;
                const Handle h{{"tol", 1e-12}};
                assert_int_equal(springs.minimize(h), CBALANCE_OK);
                assert_at_most(springs.residual(), 1e-12);
                assert_at_most(difference_up_to_constant(springs.x, springs.answer), 1e-5);
                assert_at_most(h.get("newton_steps"), 40);
            }
        }
    }
}

TEST(the_papers_iteration_finds_the_minimiser) {
    for (const Shape shape : shapes) {
        for (const double grounded : {0.0, 0.3}) {
            note_case(name_of(shape));
            Springs springs(shape, 48, 2, grounded, 2);
            const Handle h{{"method", "oracle"}};
            assert_int_equal(springs.minimize(h), CBALANCE_OK);
            assert_at_most(springs.residual(), 1e-8);
            assert_at_most(difference_up_to_constant(springs.x, springs.answer), 1e-5);
            assert_near(h.get("chain_builds"), h.get("newton_steps"), 0);
        }
    }
}

// exp(x) - x, from where its Hessian underflows; long steps from there overflow.
TEST(a_far_start_needs_few_steps) {
    const auto function = [](void *, const double *x, double *f, double *g, double *hessian) {
        *f = std::exp(*x) - *x;
        *g = std::expm1(*x);
        if (hessian != nullptr)
            *hessian = std::exp(*x);
        return 0;
    };
    const Indices rowptr{1, 2}, colind{1};
    const Handle h{{"max_steps", 40}};
    for (double x : {-1e6, 700.0}) {
        assert_int_equal(
            cbalance_dminimize_64(h, 1, rowptr.data(), colind.data(), function, nullptr, &x), 0);
        assert_near(x, 0, 1e-8);
    }
}

TEST(limits_end_the_minimiser_at_its_best_point) {
    for (const char *method : {"newton", "oracle"}) {
        Springs springs(Shape::grid, 25, 2, 0, 1);
        const Handle brief{{"method", method}, {"max_steps", 2}};
        assert_int_equal(springs.minimize(brief), CBALANCE_NOT_CONVERGED);
        assert_contains(brief.message(), "max_steps after 2 steps");
        assert_near(brief.get("residual"), springs.residual(), 1e-14);
        const Handle strict{{"method", method}, {"tol", 1e-30}};
        assert_int_equal(springs.minimize(strict), CBALANCE_NOT_CONVERGED);
        assert_contains(strict.message(), "stalled");
        assert_at_most(springs.residual(), 1e-13);
    }
}

TEST(the_function_may_cancel_at_any_call) {
    Springs whole(Shape::grid, 25, 2, 0.3, 3);
    assert_int_equal(whole.minimize(nullptr), CBALANCE_OK);
    const Handle h;
    for (int call = 1; call <= whole.calls; ++call) {
        note_case("call " + std::to_string(call));
        Springs springs(Shape::grid, 25, 2, 0.3, 3);
        springs.first_fault = call;
        springs.fault = [](double *, double *, double *) { return 1; };
        assert_int_equal(springs.minimize(h), CBALANCE_CANCELLED);
        assert_int_equal(springs.calls, call);
        assert_contains(h.message(), "cancelled by the function");
        if (call > 1)
            assert_near(h.get("residual"), springs.residual(), 1e-14);
        if (call == 1 || call >= 10)
            assert_true((springs.x == Vector(25)) == (call == 1));
    }
}

TEST(a_faulty_function_is_named) {
    const std::vector<std::pair<Springs::Fault, std::string>> faults{
        {[](double *f, double *, double *) { return *f = std::nan(""), 0; }, "f is NaN"},
        {[](double *, double *g, double *) { return g[3] = HUGE_VAL, 0; },
         "gradient[3] is infinite"},
        {[](double *, double *, double *a) { return a ? a[0] = std::nan("") : 0, 0; },
         "(0, 1) is NaN"},
        {[](double *, double *, double *a) { return a ? a[0] = 1 : 0, 0; },
         "(0, 1) = 1 is positive"},
        {[](double *, double *, double *a) { return a ? a[1] = 0 : 0, 0; }, "(0, 0) = 0 is less"}};
    for (const auto &[fault, words] : faults) {
        for (const char *method : {"newton", "oracle"}) {
            for (const int call : {1, 6}) {
                Springs springs(Shape::path, 10, 2, 0.3, 3);
                springs.first_fault = call;
                springs.fault = fault;
                const Handle h{{"method", method}};
                assert_int_equal(springs.minimize(h), -5);
                assert_contains(h.message(), call == 1 ? "at the start" : "in step");
                assert_contains(h.message(), words);
                assert_true(springs.x == Vector(10));
            }
        }
    }
}

TEST(sweeps_cannot_minimise) {
    Springs springs(Shape::path, 10, 2, 0.3, 3);
    const Handle h{{"method", "sweeps"}};
    assert_int_equal(springs.minimize(h), -1);
    assert_contains(h.message(), "method=sweeps");
    assert_int_equal(springs.calls, 0);
}

} // namespace
} // namespace cbalance::testing
