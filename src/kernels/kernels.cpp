// Highway compiles this file once for each instruction set.
#include "kernels/kernels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace cbalance::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#include "kernels/lanes-inl.hpp"

#include "kernels/flows-inl.hpp"

#include "kernels/barrier-inl.hpp"
#include "kernels/maxima-inl.hpp"
#include "kernels/passes-inl.hpp"
#include "kernels/products-inl.hpp"
#include "kernels/vectors-inl.hpp"

const Kernels *table() {
    static const Kernels all{hwy::TargetName(HWY_TARGET),
                             exp_in_place,
                             log_in_place,
                             evaluate,
                             vertex_flows,
                             excess,
                             barrier,
                             sweep,
                             sweep_side,
                             exponentiate,
                             pass_over,
                             secant,
                             turn_sweep,
                             ruiz_step,
                             multiply,
                             value_range,
                             dot,
                             turn,
                             advance};
    return &all;
}

} // namespace cbalance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cbalance {

HWY_EXPORT(table);
HWY_EXPORT(largest_float);
HWY_EXPORT(largest_double);
HWY_EXPORT(narrow_falls);
HWY_EXPORT(wide_falls);

Offset count_falls(const std::int32_t *values, Offset count) {
    return HWY_DYNAMIC_DISPATCH(narrow_falls)(values, count);
}

Offset count_falls(const std::int64_t *values, Offset count) {
    return HWY_DYNAMIC_DISPATCH(wide_falls)(values, count);
}

double largest_magnitude(const float *values, Offset count) {
    return HWY_DYNAMIC_DISPATCH(largest_float)(values, count);
}

double largest_magnitude(const double *values, Offset count) {
    return HWY_DYNAMIC_DISPATCH(largest_double)(values, count);
}

const Kernels &kernels() {
    return *HWY_DYNAMIC_DISPATCH(table)();
}

} // namespace cbalance
#endif
