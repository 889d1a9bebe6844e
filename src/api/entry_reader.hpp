// Turns the caller's matrix into weights: sorted, duplicates summed, zeros dropped.
#pragma once

#include "api/sparse.hpp"
#include "graph/entries.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace cbalance {

template <class Index, class Scalar>
class EntryReader {
  public:
    // The weights are |a_ij|^p. Unless any_sign, a negative real entry is refused.
    EntryReader(Context &context, const Sparse<Index, Scalar> &input, double p, bool any_sign)
        : context_(context), input_(input), p_(p), any_sign_(any_sign || is_complex<Scalar>),
          logs_(context.options.log_input) {}

    Entries read() {
        Arena &scratch = context_.scratch;
        const Offset entries = input_.entries;
        Buffer<Offset> start(scratch, Offset{input_.lines()} + 1, 0);
        if constexpr (std::is_same_v<Index, Vertex> && std::is_same_v<Scalar, double>) {
            if (entries > 0 && usable_in_place()) {
                for (Vertex line = 0; line <= input_.lines(); ++line)
                    start[line] = input_.first(line);
                return {
                    input_.rows, input_.cols, input_.by_columns, plain_form(),    std::move(start),
                    {},          {},          input_.indices(),  input_.values(), input_.base};
            }
        }
        matrix_ = {
            input_.rows,      input_.cols,        input_.by_columns, Entries::Form::logarithm,
            std::move(start), {scratch, entries}, {scratch, entries}};
        // Magnitudes are gathered first, for a vector logarithm, unless double cannot hold one.
        read_lines();
        if (std::exchange(scalar_logs_, out_of_range_) != out_of_range_)
            read_lines();
        const Vector values = matrix_.own_value.slice(0, count_);
        if (!logs_ && !scalar_logs_) {
            if (stays_plain(extent_of(values))) {
                matrix_.form = plain_form();
                return std::move(matrix_);
            }
            kernels().log(values.data(), count_, 1);
        }
        for (double &value : values)
            value = std::clamp(p_ * value, -Entries::largest_log, Entries::largest_log);
        return std::move(matrix_);
    }

  private:
    using Wide = std::conditional_t<is_complex<Scalar>, std::complex<long double>, long double>;

    [[nodiscard]] Entries::Form plain_form() const {
        return p_ == 1 ? Entries::Form::magnitude : Entries::Form::root;
    }

    // Whether nonzero magnitudes of this extent can do without logarithms.
    [[nodiscard]] bool stays_plain(const Extent &sizes) const {
        return p_ == 1 ? sizes.high < 0x1p800
                       : p_ == 2 && sizes.low > 0x1p-400 && sizes.high < 0x1p400;
    }

    [[nodiscard]] bool usable_in_place() const {
        if (logs_ || p_ > 2)
            return false;
        const auto inspect = [&](Range lines) {
            const Offset first = input_.first(lines.begin), last = input_.first(lines.end);
            const Index *index = input_.indices();
            const Scalar *value = input_.values();
            // Indices may fall only where a line begins.
            Offset faults = 0;
            for (Offset k = first + 1; k < last; ++k)
                faults += index[k - 1] >= index[k] ? 1 : 0;
            for (Vertex line = lines.begin; line < lines.end; ++line)
                if (const Offset k = input_.first(line); k > first && k < input_.first(line + 1))
                    faults -= index[k - 1] >= index[k] ? 1 : 0;
            const ValueRange range = kernels().value_range(value + first, last - first);
            return faults == 0 && (any_sign_ || !range.any_negative) &&
                   stays_plain(range.nonzero_sizes);
        };
        return context_.team.reduce({input_.lines()}, inspect, std::logical_and<>());
    }

    void read_lines() {
        count_ = matrix_.start[0] = 0;
        for (line_ = 0; line_ < input_.lines(); ++line_) {
            const Offset first = input_.first(line_), last = input_.first(line_ + 1);
            bool ascending = true;
            for (Offset k = first + 1; k < last; ++k)
                ascending &= input_.index(k - 1) < input_.index(k);
            if (ascending)
                for (Offset k = first; k < last; ++k)
                    read_single(k);
            else
                read_unsorted(first, last);
            matrix_.start[line_ + 1] = count_;
        }
    }

    void read_single(Offset k) {
        if (input_.absent(k))
            return;
        if (logs_)
            store(input_.index(k), std::real(input_.value(k)));
        else if (is_complex<Scalar> || scalar_logs_)
            store_sum(input_.index(k), Wide(input_.value(k)));
        else
            store_real<double>(input_.index(k), std::real(input_.value(k)));
    }

    void read_unsorted(Offset first, Offset last) {
        const Buffer<Offset> order(context_.scratch, last - first);
        std::iota(order.begin(), order.end(), first);
        // Duplicates are added in an order that does not depend on how they were stored.
        const auto key = [&](Offset k) {
            return std::tuple(input_.index(k), std::real(input_.value(k)),
                              std::imag(input_.value(k)));
        };
        std::sort(order.begin(), order.end(), [&](Offset a, Offset b) { return key(a) < key(b); });
        for (Offset begin = 0, end = 0; begin < order.size(); begin = end) {
            while (end < order.size() && input_.index(order[end]) == input_.index(order[begin]))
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
        const long double top = std::real(input_.value(last));
        Wide sum = 0;
        for (const Offset k : places)
            if (!input_.absent(k))
                sum += logs_ ? std::exp(Wide(input_.value(k)) - top) : Wide(input_.value(k));
        if (sum == Wide(0))
            return;
        if (logs_)
            store(input_.index(last), static_cast<double>(top + std::log(std::abs(sum))));
        else
            store_sum(input_.index(last), sum);
    }

    void store_sum(Vertex index, Wide sum) {
        if constexpr (is_complex<Scalar>)
            store_real(index, std::abs(sum));
        else
            store_real(index, sum);
    }

    template <class Real>
    void store_real(Vertex index, Real value) {
        if (!any_sign_ && value < 0)
            input_.refuse_entry(2, input_.by_columns ? index : line_,
                                input_.by_columns ? line_ : index,
                                "is negative (abs=1 takes magnitudes)");
        const auto magnitude = static_cast<double>(std::abs(value));
        if constexpr (std::is_same_v<Real, long double>) {
            out_of_range_ |= !std::isnormal(magnitude);
            if (scalar_logs_)
                return store(index, static_cast<double>(std::log(std::abs(value))));
        }
        store(index, magnitude);
    }

    void store(Vertex index, double value) {
        matrix_.own_index[count_] = index;
        matrix_.own_value[count_++] = value;
    }

    Context &context_;
    const Sparse<Index, Scalar> &input_;
    double p_;
    bool any_sign_, logs_, out_of_range_ = false, scalar_logs_ = false;
    Entries matrix_;
    Vertex line_ = 0;
    Offset count_ = 0;
};

} // namespace cbalance
