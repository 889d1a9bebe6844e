// Turns the caller's matrix into weights: sorted, with duplicates summed.
#pragma once

#include "api/sparse.hpp"
#include "graph/entries.hpp"
#include "kernels/kernels.hpp"
#include "support/scalar.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

namespace cbalance {

// Which real entries are read. The others count as absent, unless they are refused.
enum class Signs { refuse_negative, both, positive, negative };

template <class Index, class Scalar>
class EntryReader {
  public:
    // The weights are |a_ij|^p. Complex values and logarithms count as positive.
    EntryReader(Context &context, const Sparse<Index, Scalar> &input, double p, Signs signs,
                const char *refusal = "is negative (abs=1 takes magnitudes)")
        : context_(context), input_(input), p_(p), signs_(signs), refusal_(refusal),
          logs_(context.options.log_input) {}

    Entries read(const Inspection &found) {
        matrix_ = {input_.rows,
                   input_.cols,
                   input_.by_columns,
                   Rows::Form::logarithm,
                   {context_.scratch, Offset{input_.lines()} + 1},
                   {},
                   {}};
        if (!take_as_it_is(found))
            copy();
        matrix_.full = matrix_.size() == Offset{input_.rows} * input_.cols &&
                       (matrix_.lines().logs() || !any_zero_);
        return std::move(matrix_);
    }

  private:
    using Wide = std::conditional_t<is_complex<Scalar>, std::complex<double>, double>;

    // Says whether values of this range can do without logarithms, and if so how they are to be read.
    bool stays_plain(const ValueRange &range) {
        const Extent &sizes = range.nonzero_sizes;
        const bool logs = p_ == 1 ? sizes.high >= 0x1p800
                                  : p_ != 2 || sizes.low <= 0x1p-400 || sizes.high >= 0x1p400;
        matrix_.form = logs                 ? Rows::Form::logarithm
                       : p_ == 2            ? Rows::Form::root
                       : range.any_negative ? Rows::Form::magnitude
                                            : Rows::Form::weight;
        matrix_.sizes = sizes;
        any_zero_ = range.any_zero;
        return !logs;
    }

    template <class To, class From>
    const To *as(const From *given, Buffer<To> &own) const {
        if constexpr (std::is_same_v<To, From>) {
            return given;
        } else {
            own = Buffer<To>(context_.scratch, input_.entries);
            std::transform(given, given + input_.entries, own.begin(),
                           [](From item) { return static_cast<To>(item); });
            return own.data();
        }
    }

    // Only arrays of another type are copied.
    bool take_as_it_is(const Inspection &found) {
        if constexpr (is_complex<Scalar>) {
            return false;
        } else {
            if (!found.canonical || !input_.contiguous() || (p_ != 1 && (logs_ || p_ != 2)) ||
                input_.entries == 0 || signs_ == Signs::negative)
                return false;
            matrix_.value = as(input_.values(), matrix_.own_value);
            const ValueRange range =
                matrix_.own_value.empty() ? found.values : input_.range_of(matrix_.own_value);
            if (logs_ ? !range.finite || range.nonzero_sizes.high > Entries::largest_log
                      : (range.any_negative && signs_ != Signs::both) || !stays_plain(range))
                return false;
            take_indices();
            for (Vertex line = 0; line <= input_.lines(); ++line)
                matrix_.start[line] = input_.first(line);
            return true;
        }
    }

    void take_indices() {
        matrix_.dense = input_.dense();
        matrix_.base = input_.base;
        if (!input_.dense()) {
            matrix_.index = as(input_.indices(), matrix_.own_index);
            return;
        }
        matrix_.own_index = Buffer<Vertex>(context_.scratch, input_.rows);
        std::iota(matrix_.own_index.begin(), matrix_.own_index.end(), input_.base);
        matrix_.index = matrix_.own_index.data();
    }

    // Plain weights keep their zeros, as the caller's own arrays would, so that the sums round alike.
    void copy() {
        matrix_.own_value = {};
        matrix_.own_index = Buffer<Vertex>(context_.scratch, input_.entries);
        matrix_.own_value = Buffer<double>(context_.scratch, input_.entries);
        matrix_.index = matrix_.own_index.data();
        matrix_.value = matrix_.own_value.data();
        // Magnitudes are gathered first, for a vector logarithm, unless double cannot hold one.
        read_lines();
        if (std::exchange(scalar_logs_, out_of_range_) != out_of_range_)
            read_lines();
        matrix_.form = Rows::Form::logarithm;
        if (!logs_ && !scalar_logs_) {
            if (stays_plain(kernels().value_range(matrix_.value, count_)))
                return;
            drop_zeros();
            kernels().log(matrix_.own_value.data(), count_, 1);
        }
        for (double &value : matrix_.own_value.slice(0, count_))
            value = std::clamp(p_ * value, -Entries::largest_log, Entries::largest_log);
    }

    void drop_zeros() {
        count_ = 0;
        for (Offset line = 0, k = 0; line < input_.lines(); matrix_.start[++line] = count_)
            for (; k < matrix_.start[line + 1]; ++k)
                if (matrix_.value[k] != 0)
                    store(matrix_.index[k], matrix_.value[k]);
    }

    void read_lines() {
        count_ = matrix_.start[0] = 0;
        for (line_ = 0; line_ < input_.lines(); ++line_) {
            const Offset first = input_.first(line_), last = input_.last(line_);
            bool ascending = true;
            for (Offset k = first + 1; k < last; ++k)
                ascending &= input_.index(line_, k - 1) < input_.index(line_, k);
            if (ascending)
                for (Offset k = first; k < last; ++k)
                    read_single(k);
            else
                read_unsorted(first, last);
            matrix_.start[line_ + 1] = count_;
        }
    }

    void read_single(Offset k) {
        const Vertex index = input_.index(line_, k);
        const double real = std::real(input_.value(k)), imaginary = std::imag(input_.value(k));
        const double square = real * real + imaginary * imaginary;
        if (input_.absent(k) || !takes(index, real))
            store_zero(index);
        else if (logs_)
            store(index, real);
        else if (scalar_logs_ || (is_complex<Scalar> && !(square > 0x1p-900 && square < infinity)))
            store_scaled(index, Wide(input_.value(k)), 0);
        else
            store(index, is_complex<Scalar> ? std::sqrt(square) : std::abs(real));
    }

    void read_unsorted(Offset first, Offset last) {
        const Buffer<Offset> order(context_.scratch, last - first);
        std::iota(order.begin(), order.end(), first);
        // Duplicates are added in an order that does not depend on how they were stored.
        const auto key = [&](Offset k) {
            return std::tuple(input_.index(line_, k), std::real(input_.value(k)),
                              std::imag(input_.value(k)));
        };
        std::sort(order.begin(), order.end(), [&](Offset a, Offset b) { return key(a) < key(b); });
        for (Offset begin = 0, end = 0; begin < order.size(); begin = end) {
            while (end < order.size() &&
                   input_.index(line_, order[end]) == input_.index(line_, order[begin]))
                ++end;
            if (end - begin == 1)
                read_single(order[begin]);
            else
                read_duplicates(order.slice(begin, end));
        }
    }

    // With log_input the last has the largest modulus.
    void read_duplicates(Span<const Offset> places) {
        const auto present = [&](Offset k) { return !input_.absent(k); };
        if (std::ranges::count_if(places, present) == 1)
            return read_single(*std::ranges::find_if(places, present));
        const Offset last = places[places.size() - 1];
        const Vertex index = input_.index(line_, last);
        const double top = std::real(input_.value(last));
        const auto huge = [&](Offset k) { return larger_part(Wide(input_.value(k))) > 0x1p950; };
        const int exponent = std::ranges::any_of(places, huge) ? 64 : 0;
        CompensatedSum real, imaginary;
        for (const Offset k : places) {
            if (input_.absent(k))
                continue;
            const Wide value = input_.value(k);
            const Wide term = logs_ ? std::exp(value - top) : times_power_of_two(value, -exponent);
            real.add(std::real(term));
            imaginary.add(std::imag(term));
        }
        Wide sum = real.value();
        if constexpr (is_complex<Scalar>)
            sum.imag(imaginary.value());
        if (sum == Wide(0) || !takes(index, std::real(sum)))
            store_zero(index);
        else if (logs_)
            store(index, top + std::log(std::abs(sum)));
        else
            store_scaled(index, sum, exponent);
    }

    // The entry is value * 2^exponent. It is not 0, and its modulus may be beyond double's range.
    void store_scaled(Vertex index, Wide value, Offset exponent) {
        const Offset own_exponent = exponent_of(value);
        value = times_power_of_two(value, -own_exponent);
        exponent += own_exponent;
        const double mantissa = std::abs(value);
        const double magnitude = times_power_of_two(mantissa, exponent);
        out_of_range_ |= !std::isnormal(magnitude);
        if (!scalar_logs_)
            store(index, magnitude);
        else if (std::isnormal(magnitude))
            store(index, std::log(magnitude));
        else
            store(index,
                  std::fma(static_cast<double>(exponent), std::numbers::ln2, std::log(mantissa)));
    }

    // Whether an entry that is not 0, and has this real part, is to be read.
    [[nodiscard]] bool takes(Vertex index, double real) const {
        const bool negative = !is_complex<Scalar> && !logs_ && real < 0;
        if (negative && signs_ == Signs::refuse_negative)
            input_.refuse_entry(2, input_.by_columns ? index : line_,
                                input_.by_columns ? line_ : index, refusal_);
        return signs_ == Signs::both || negative == (signs_ == Signs::negative);
    }

    void store_zero(Vertex index) {
        if (!logs_ && !scalar_logs_)
            store(index, 0);
    }

    void store(Vertex index, double value) {
        matrix_.own_index[count_] = index;
        matrix_.own_value[count_++] = value;
    }

    Context &context_;
    const Sparse<Index, Scalar> &input_;
    double p_;
    Signs signs_;
    const char *refusal_;
    bool logs_, out_of_range_ = false, scalar_logs_ = false, any_zero_ = false;
    Entries matrix_;
    Vertex line_ = 0;
    Offset count_ = 0;
};

} // namespace cbalance
