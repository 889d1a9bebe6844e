#include "sdd/user_function.hpp"

#include <algorithm>
#include <cinttypes>
#include <cmath>

namespace cbalance {

UserFunction::UserFunction(Arena &arena, const SddPattern &pattern,
                           const FunctionCallback &callback)
    : gradient(arena, pattern.size), hessian(arena, pattern), pattern_(pattern),
      callback_(callback), entries_(arena, pattern.places.size()) {}

// The arrays start at 0, so that the callback can add up its terms.
bool UserFunction::call(ConstVector x, double *hessian_values) {
    value = 0;
    gradient.fill(0);
    if (callback_.function(callback_.user, x.data(), &value, gradient.data(), hessian_values) != 0)
        throw CancelledByFunction{};
    const double *bad =
        std::find_if(gradient.begin(), gradient.end(), [](double g) { return !std::isfinite(g); });
    if (std::isfinite(value) && bad == gradient.end())
        return true;
    fault_.clear();
    if (std::isfinite(value))
        fault_.append("gradient[%td] is %s", bad - gradient.begin() + pattern_.base,
                      std::isnan(*bad) ? "NaN" : "infinite");
    else
        fault_.append("f is %s", std::isnan(value) ? "NaN" : "infinite");
    return false;
}

bool UserFunction::probe(ConstVector x) {
    return call(x, nullptr);
}

void UserFunction::evaluate(ConstVector x, Offset step) {
    entries_.fill(0);
    if (!call(x, entries_.data()))
        blame(step);
    Message fault;
    fault.append("the Hessian's ");
    if (!hessian.assemble(pattern_, entries_, epsilon, fault)) {
        fault_ = fault;
        blame(step);
    }
}

void UserFunction::blame(Offset step) const {
    if (step == 0)
        refuse(callback_.position, "function", "at the start, %s", fault_.text());
    refuse(callback_.position, "function", "in step %" PRId64 ", %s", step, fault_.text());
}

} // namespace cbalance
