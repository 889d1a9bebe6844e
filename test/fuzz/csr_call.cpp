#include "csr_call.hpp"

#include "common/double_double.hpp"

#include <algorithm>
#include <bit>
#include <complex>
#include <limits>
#include <map>

namespace cbalance::fuzz {
namespace {

constexpr int64_t most_entries = 256;

double draw_number(Input &input) {
    using Limits = std::numeric_limits<double>;
    const int code = input.byte();
    if (code < 160)
        return (code + 1) % 8;
    if (code < 224)
        return std::pow(10.0, code - 192);
    if (code < 240)
        return 223 - code;
    if (code < 248)
        return std::bit_cast<double>(input.word());
    return input.pick({Limits::max(), Limits::min(), Limits::denorm_min(), 1e300, 1e-300, -0.0,
                       -Limits::max(), Limits::infinity(), -Limits::infinity(),
                       Limits::quiet_NaN()});
}

// Mostly one of the range values from base on; now and then a small one, or any that fits an index.
int64_t perhaps_spoiled(Input &input, int64_t base, int64_t range, bool wide) {
    const int code = input.byte();
    if (code < 252)
        return base + code % std::max<int64_t>(range, 1);
    if (code < 254)
        return static_cast<int8_t>(input.byte());
    const auto bits = static_cast<int64_t>(input.word());
    return wide ? bits : bits >> 32;
}

void draw_options(Input &input, testing::Handle &handle) {
    unsigned bits = input.byte();
    bits |= unsigned{input.byte()} << 8;
    for (const char *name :
         {"layout", "abs", "log_input", "symmetric", "skip_empty", "rescale_cols", "warm_start",
          "measure_input", "ipm_finish", "vectors", "left_vectors", "guard"}) {
        if (bits % 2 != 0)
            handle.set({name, 1 - handle.get(name)});
        bits /= 2;
    }
    handle.set({"method", input.byte() % 4});
    // A library without CHOLMOD may refuse the last.
    cbalance_set(handle, "solver", input.byte() % 4);
    handle.set({"norm", input.pick({1.0, 2.0, 1.5, 40.0, 1e6, 1e300})});
    handle.set({"tol", input.pick({1e-8, 1e-2, 1e-13, 1e-300, 10.0})});
    handle.set({"max_steps", input.pick({20, 1, 60})});
    handle.set({"samples", 2});
}

int64_t draw_size(Input &input) {
    const int code = input.byte();
    return code < 224 ? code % 8 : code < 252 ? code - 216 : 251 - code;
}

// The number of entries, or 0 if rowptr must be refused before any is read.
int64_t entry_count(const Indices &rowptr) {
    const bool valid = (rowptr[0] == 0 || rowptr[0] == 1) && std::ranges::is_sorted(rowptr);
    return valid ? rowptr.back() - rowptr[0] : 0;
}

Indices draw_rowptr(Input &input, int64_t lines, bool wide) {
    Indices rowptr(static_cast<size_t>(std::max<int64_t>(lines, 0)) + 1);
    rowptr[0] = perhaps_spoiled(input, 0, 2, wide);
    for (size_t i = 1; i < rowptr.size(); ++i)
        rowptr[i] = perhaps_spoiled(input, std::min(rowptr[i - 1], most_entries), 8, wide);
    if (entry_count(rowptr) > most_entries)
        for (int64_t &start : rowptr)
            start = std::min(start, most_entries);
    return rowptr;
}

using testing::DoubleDouble;
using Terms = std::vector<std::complex<double>>;

// Divides the terms by about the largest, and returns its logarithm. Logarithms become numbers.
DoubleDouble normalize(Terms &terms, bool logarithms) {
    double top = -std::numeric_limits<double>::infinity();
    for (const std::complex<double> term : terms)
        top = std::max(top, logarithms ? term.real() : std::abs(term));
    if (logarithms) {
        for (std::complex<double> &term : terms)
            term = std::isinf(term.real()) ? 0 : std::exp(term - top);
        return top;
    }
    const double unit = top > 0 ? std::ldexp(1.0, std::ilogb(top)) : 1;
    for (std::complex<double> &term : terms)
        term /= unit;
    return log(DoubleDouble(unit));
}

// log |sum of the terms|, unless they nearly cancel.
std::optional<double> log_modulus(Terms terms, bool logarithms) {
    const DoubleDouble log_unit = normalize(terms, logarithms);
    DoubleDouble real, imaginary;
    double moduli = 0;
    for (const std::complex<double> term : terms) {
        real += term.real();
        imaginary += term.imag();
        moduli += std::abs(term);
    }
    const DoubleDouble modulus = sqrt(real * real + imaginary * imaginary);
    if (modulus < moduli / 64)
        return std::nullopt;
    return double(log_unit + log(modulus));
}

} // namespace

Vector draw_numbers(Input &input, int64_t count) {
    Vector numbers(static_cast<size_t>(std::max<int64_t>(count, 0)));
    std::ranges::generate(numbers, [&] { return draw_number(input); });
    return numbers;
}

Call::Call(Input &input, bool square, bool is_complex)
    : rows(draw_size(input)), cols(square ? rows : draw_size(input)), complex(is_complex) {
    draw_options(input, handle);
    rowptr = draw_rowptr(input, has("layout") ? cols : rows, complex);
    colind = Indices(static_cast<size_t>(entry_count(rowptr)));
    const int64_t range = has("layout") ? rows : cols;
    for (int64_t &index : colind)
        index = perhaps_spoiled(input, rowptr[0], range, complex);
    values = draw_numbers(input, std::ssize(colind) * (complex ? 2 : 1));
    if (complex)
        for (double &value : values)
            value = static_cast<float>(value);
}

bool Call::well_formed() const {
    const int64_t base = rowptr[0];
    const int64_t range = has("layout") ? rows : cols;
    const bool logarithms = has("log_input");
    return rows >= 0 && cols >= 0 && (base == 0 || base == 1) && std::ranges::is_sorted(rowptr) &&
           std::ranges::all_of(colind, [&](int64_t j) { return j >= base && j < base + range; }) &&
           std::ranges::all_of(values,
                               [&](double a) { return std::isfinite(a) || (logarithms && a < 0); });
}

std::optional<testing::Matrix> Call::log_moduli(bool mirror) const {
    const auto place = [&](int64_t index) { return static_cast<size_t>(index - rowptr[0]); };
    const bool by_columns = has("layout");
    const bool logarithms = has("log_input");
    std::map<std::pair<size_t, size_t>, Terms> sums;
    for (size_t i = 0; i + 1 < rowptr.size(); ++i) {
        for (size_t k = place(rowptr[i]); k < place(rowptr[i + 1]); ++k) {
            const size_t j = place(colind[k]);
            Terms &terms = by_columns ? sums[{j, i}] : sums[{i, j}];
            terms.emplace_back(values[complex ? 2 * k : k], complex ? values[2 * k + 1] : 0);
        }
    }
    std::vector<testing::Entry> entries;
    for (const auto &[position, terms] : sums) {
        const std::optional<double> value = log_modulus(terms, logarithms);
        if (!value)
            return std::nullopt;
        const auto [row, col] = position;
        entries.push_back({row, col, *value});
        if (mirror && row != col)
            entries.push_back({col, row, *value});
    }
    return testing::from_entries(static_cast<size_t>(rows), static_cast<size_t>(cols), entries);
}

} // namespace cbalance::fuzz
