#include "eigen/mutate.hpp"

#include <algorithm>
#include <numeric>

namespace cbalance::testing {
namespace {

// Near 1 as often as far from it.
double factor(Random &random) {
    constexpr std::array spreads{0.01, 0.3, 2.0, 10.0};
    return random.log_normal(spreads[random.below(spreads.size())]);
}

double signed_factor(Random &random) {
    const double size = factor(random);
    return random.below(4) == 0 ? -size : size;
}

Complex &any_entry(Dense &a, Random &random) {
    return a.values[random.below(a.values.size())];
}

Complex &any_nonzero(Dense &a, Random &random) {
    for (size_t attempt = 0; attempt < 8 * a.rows; ++attempt)
        if (Complex &x = any_entry(a, random); x != 0.0)
            return x;
    return a(0, 0);
}

Complex new_value(Dense &a, Random &random) {
    const Complex like = any_nonzero(a, random);
    return like * signed_factor(random);
}

// Calls change on each entry of one diagonal, mostly near the main one.
template <class Change>
void along_a_diagonal(Dense &a, Random &random, Change change) {
    const size_t offset = random.below(random.below(4) == 0 ? a.rows : std::min<size_t>(a.rows, 3));
    const bool above = random.below(2) == 0;
    for (size_t i = 0; i + offset < a.rows; ++i)
        change(above ? a(i, i + offset) : a(i + offset, i));
}

void scale_entry(Dense &a, Random &random) {
    const double by = signed_factor(random);
    any_nonzero(a, random) *= by;
}

void set_entry(Dense &a, Random &random) {
    const Complex value = new_value(a, random);
    any_entry(a, random) = value;
}

void clear_entry(Dense &a, Random &random) {
    any_nonzero(a, random) = 0;
}

void set_outlier(Dense &a, Random &random) {
    const size_t i = random.below(a.rows);
    a(i, i) = new_value(a, random);
}

void set_corner(Dense &a, Random &random) {
    const double tiny = std::pow(10, -40 * random.uniform() * random.uniform());
    const Complex value = tiny * new_value(a, random);
    (random.below(2) == 0 ? a(0, a.rows - 1) : a(a.rows - 1, 0)) = value;
}

void scale_diagonal(Dense &a, Random &random) {
    const double by = signed_factor(random);
    along_a_diagonal(a, random, [&](Complex &x) { x *= by; });
}

void set_diagonal(Dense &a, Random &random) {
    const Complex value = random.below(3) == 0 ? 0 : new_value(a, random);
    along_a_diagonal(a, random, [&](Complex &x) { x = value; });
}

void shift(Dense &a, Random &random) {
    const Complex by = new_value(a, random);
    for (size_t i = 0; i < a.rows; ++i)
        a(i, i) += by;
}

void perturb(Dense &a, Random &random) {
    const double sigma = std::pow(10, -8 * random.uniform());
    for (Complex &x : a.values)
        x *= random.log_normal(sigma);
}

// D A D^power, where D is a step or a geometric slope from some index on.
void grade(Dense &a, Random &random) {
    const double ratio = factor(random), power = static_cast<double>(random.below(3)) - 1;
    const size_t first = random.below(a.rows), steps = random.below(2) == 0 ? 1 : a.rows;
    Vector d(a.rows, 1);
    for (size_t i = first; i < a.rows; ++i)
        d[i] = std::pow(ratio, static_cast<double>(std::min(i - first + 1, steps)));
    a = tabulate(a.precision, a.rows,
                 [&](size_t i, size_t j) { return a(i, j) * (d[i] * std::pow(d[j], power)); });
}

void rearrange(Dense &a, Random &random) {
    std::vector<size_t> backwards(a.rows);
    std::iota(backwards.rbegin(), backwards.rend(), 0);
    const size_t kind = random.below(3);
    a = kind == 0   ? transposed(a)
        : kind == 1 ? submatrix(a, backwards)
                    : randomly_permuted(a, random);
}

void drop_index(Dense &a, Random &random) {
    std::vector<size_t> kept(a.rows);
    std::iota(kept.begin(), kept.end(), 0);
    kept.erase(kept.begin() + static_cast<ptrdiff_t>(random.below(a.rows)));
    a = submatrix(a, kept);
}

// Continues each diagonal by one entry.
void extend(Dense &a, Random &) {
    const size_t n = a.rows;
    a = tabulate(a.precision, n + 1, [&](size_t i, size_t j) -> Complex {
        return i < n && j < n ? a(i, j) : i > 0 && j > 0 ? a(i - 1, j - 1) : 0;
    });
}

void glue(Dense &a, Random &random) {
    const Dense other = random.below(4) == 0 ? a : random_specimen(12, random);
    const double above = factor(random), below = random.below(2) == 0 ? 0 : factor(random);
    a = joined(a, other, above, below);
}

void change_precision(Dense &a, Random &random) {
    a.precision = all_precisions[random.below(all_precisions.size())];
}

void turn_entry(Dense &a, Random &random) {
    const Complex phase = std::polar(1.0, 2 * random.normal());
    any_nonzero(a, random) *= phase;
}

constexpr std::array mutations{scale_entry, set_entry,      clear_entry,      set_outlier,
                               set_corner,  scale_diagonal, set_diagonal,     shift,
                               perturb,     grade,          rearrange,        drop_index,
                               extend,      glue,           change_precision, turn_entry};

} // namespace

Dense random_specimen(size_t largest, Random &random) {
    const std::vector<std::string> names = family_names();
    const std::string &family = names[random.below(names.size())];
    const Precision p = all_precisions[random.below(all_precisions.size())];
    const size_t n = 2 + random.below(largest - 1);
    return seeded(family, random.below(SIZE_MAX), p, n).a;
}

Dense mutated(const Dense &a, size_t largest, Random &random) {
    Dense b = a;
    mutations[random.below(mutations.size())](b, random);
    if (!is_complex(b.precision))
        for (Complex &x : b.values)
            x.imag(0);
    const double limit = is_single(b.precision) ? 0x1p63 : 0x1p511;
    const auto in_range = [&](Complex x) {
        return x == 0.0 || (std::abs(x) < limit && std::abs(x) > 1 / limit);
    };
    const bool valid = b.rows >= 2 && b.rows <= largest && std::ranges::all_of(b.values, in_range);
    return valid ? rounded(b, b.precision) : a;
}

} // namespace cbalance::testing
