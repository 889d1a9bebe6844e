// Steps of each method against the condition number and the tolerance.
#include "common/calls.hpp"
#include "common/generators.hpp"

#include <cstdio>

using namespace cbalance::testing;

namespace {

void print_steps(const Matrix &a, double tol, const char *method) {
    const bool interior = std::string(method) == "ipm";
    const Handle h{
        {"tol", tol}, {"method", interior ? "auto" : method}, {"max_seconds", 10}, {"threads", 1}};
    const int status =
        balance(h, a, {}, interior ? cbalance_dipm_balance : cbalance_dbalance).status;
    std::printf(" %s%.0f |", status == CBALANCE_OK ? "" : "> ",
                h.get(std::string(method) == "sweeps" ? "sweeps" : "newton_steps"));
}

void print_row(size_t length, double log_kappa, double tol) {
    const Matrix a = drifting_strip(length, log_kappa, 1);
    std::printf("| %d | %g | %g |", a.rows, log_kappa, tol);
    for (const char *method : {"sweeps", "oracle", "newton", "ipm"})
        print_steps(a, tol, method);
    std::printf("\n");
    std::fflush(stdout);
}

} // namespace

int main() {
    std::printf("| n | log κ | tol | sweeps | oracle | newton | interior point "
                "|\n|---|---|---|---|---|---|---|\n");
    for (const double tol : {1e-4, 1e-8, 1e-12})
        print_row(20, 10, tol);
    for (const double log_kappa : {30.0, 100.0, 300.0})
        print_row(20, log_kappa, 1e-8);
    for (const double log_kappa : {1e1, 1e3, 1e5})
        print_row(10000, log_kappa, 1e-8);
}
