// A sparse or dense matrix in the caller's arrays: the last place where precision and index width matter.
#pragma once

#include "api/checks.hpp"
#include "kernels/kernels.hpp"
#include "support/context.hpp"
#include "support/scalar.hpp"

#include <cinttypes>
#include <cmath>
#include <complex>

namespace cbalance {

struct Inspection {
    bool canonical = true; // in each line the indices ascend, and are in range
    bool before = false,
         after = false;  // if so, whether one comes before the diagonal, and one after it
    ValueRange values{}; // all of it only for double
};

template <class Index, class Scalar>
class Sparse {
  public:
    // Checks rowptr, which is the argument at position. colind and a are the next two.
    Sparse(const Options &options, Vertex m, Vertex n, const Index *rowptr, const Index *colind,
           const Scalar *a, int position)
        : rows(m), cols(n), by_columns(options.layout == Layout::csc), rowptr_(rowptr),
          colind_(colind), a_(a), position_(position), logs_(options.log_input),
          team_(static_cast<int>(options.threads)) {
        if (lines() == 0 && rowptr == nullptr)
            return;
        const Offset origin = *require_pointer(rowptr, position, "rowptr");
        if (origin != 0 && origin != 1)
            refuse(position, "rowptr", "its first entry is %" PRId64 ", but must be 0 or 1",
                   origin);
        base = static_cast<int>(origin);
        for (Vertex line = 0; line < lines(); ++line)
            if (rowptr[line + 1] < rowptr[line])
                refuse(position, "rowptr",
                       "rowptr[%d] = %" PRId64 " is less than rowptr[%d] = %" PRId64,
                       line + 1 + base, Offset{rowptr[line + 1]}, line + base,
                       Offset{rowptr[line]});
        entries = first(lines());
        if (entries > most_entries)
            refuse(position, "rowptr", "%" PRId64 " entries are more than any memory holds",
                   entries);
    }

    // A dense matrix, by columns. a is the argument at position, and lda, which is checked, the next.
    Sparse(const Options &options, Vertex m, Vertex n, const Scalar *a, Offset lda, int position)
        : rows(m), cols(n), by_columns(true), base(1), entries(Offset{m} * n), rowptr_(nullptr),
          colind_(nullptr), a_(a), lda_(lda), position_(position - 2), logs_(options.log_input),
          team_(static_cast<int>(options.threads)) {
        if (lda < std::max(m, 1))
            refuse(position + 1, "lda", "%" PRId64 " is less than max(1, m) = %d", lda,
                   std::max(m, 1));
        if (entries > most_entries)
            refuse(position, "a", "%" PRId64 " entries are more than any memory holds", entries);
    }

    // Checks colind and a. Quick passes come first, and slow ones only to name the entry.
    Inspection check_entries() const {
        require_array(colind_, dense() ? 0 : entries, position_ + 1, "colind");
        Inspection found = dense() ? Inspection{true, true, true} : inspect_indices();
        const Offset most = Offset{by_columns ? rows : cols} - 1 + base;
        for (Offset k = 0; !found.canonical && k < entries; ++k)
            if (colind_[k] < base || colind_[k] > most)
                refuse(position_ + 1, "colind",
                       "colind[%" PRId64 "] = %" PRId64 " is outside %d to %" PRId64, k + base,
                       Offset{colind_[k]}, base, most);
        require_array(a_, entries, position_ + 2, "a");
        if (!contiguous())
            found.values.finite = false;
        else if constexpr (std::is_same_v<Scalar, double>)
            found.values = range_of({a_, entries});
        else
            found.values.finite =
                largest_magnitude(reinterpret_cast<const RealOf<Scalar> *>(a_),
                                  (is_complex<Scalar> ? 2 : 1) * entries) < infinity;
        if (!found.values.finite)
            refuse_what_is_not_finite();
        return found;
    }

    [[nodiscard]] ValueRange range_of(ConstVector values) const {
        if (entries == 0)
            return {{}, false, true};
        const auto part = [&](Range range) {
            return kernels().value_range(values.data() + first(range.begin),
                                         first(range.end) - first(range.begin));
        };
        return team_.reduce(loop(), part, [](const ValueRange &a, const ValueRange &b) {
            return ValueRange{merge(a.nonzero_sizes, b.nonzero_sizes),
                              a.any_negative || b.any_negative, a.finite && b.finite,
                              a.any_zero || b.any_zero};
        });
    }

    // Refuses entry (row, col), as the argument at that distance from rowptr.
    [[noreturn]] void refuse_entry(int distance, Vertex row, Vertex col, const char *fault) const {
        distance = dense() ? 2 : distance;
        refuse(position_ + distance, distance == 1 ? "colind" : "a", "entry (%d, %d) %s",
               row + base, col + base, fault);
    }

    [[nodiscard]] const Index *indices() const { return colind_; }
    [[nodiscard]] const Scalar *values() const { return a_; }
    [[nodiscard]] Vertex lines() const { return by_columns ? cols : rows; }
    [[nodiscard]] bool dense() const { return lda_ > 0; }
    [[nodiscard]] bool contiguous() const { return !dense() || lda_ == rows; }
    // A line has the places from first up to last.
    [[nodiscard]] Offset first(Vertex line) const {
        return dense() ? line * lda_ : Offset{rowptr_[line]} - base;
    }
    [[nodiscard]] Offset last(Vertex line) const {
        return dense() ? first(line) + rows : first(line + 1);
    }
    [[nodiscard]] Vertex index(Vertex line, Offset k) const {
        return static_cast<Vertex>(dense() ? k - first(line) : colind_[k] - base);
    }
    [[nodiscard]] Scalar value(Offset k) const { return a_[k]; }
    [[nodiscard]] bool absent(Offset k) const {
        return logs_ ? std::isinf(std::real(a_[k])) : a_[k] == Scalar(0);
    }

    // Calls visit(row, column, k) for every stored entry.
    template <class Visit>
    void for_each(Visit visit) const {
        for (Vertex line = 0; line < lines(); ++line)
            for (Offset k = first(line), end = last(line); k < end; ++k)
                visit(by_columns ? index(line, k) : line, by_columns ? line : index(line, k), k);
    }

    Vertex rows, cols;
    bool by_columns;
    int base = 0;
    Offset entries = 0;

  private:
    static constexpr Offset most_entries = Offset{1} << 44;

    [[nodiscard]] Loop loop() const {
        return {.count = lines(), .cost = entries / std::max(lines(), 1) / 4 + 1};
    }

    [[nodiscard]] Inspection inspect_indices() const {
        const Offset width = by_columns ? rows : cols;
        const auto part = [&](Range range) {
            const Offset origin = first(range.begin);
            Offset falls = count_falls(colind_ + origin, first(range.end) - origin);
            Inspection found;
            for (Vertex line = range.begin; line < range.end; ++line) {
                const Offset begin = first(line), end = first(line + 1);
                if (begin == end)
                    continue;
                const Offset least = colind_[begin], most = colind_[end - 1];
                falls -= begin > origin && colind_[begin - 1] >= least ? 1 : 0;
                found.canonical &= least >= base && most < width + base;
                found.before |= least < line + base;
                found.after |= most > line + base;
            }
            found.canonical &= falls == 0;
            return found;
        };
        if (entries == 0)
            return {};
        return team_.reduce(loop(), part, [](const Inspection &a, const Inspection &b) {
            return Inspection{a.canonical && b.canonical, a.before || b.before, a.after || b.after};
        });
    }

    // With log_input, -infinity stands for 0.
    void refuse_what_is_not_finite() const {
        for_each([&](Vertex row, Vertex col, Offset k) {
            const auto real = std::real(a_[k]), imaginary = std::imag(a_[k]);
            if (!(std::isfinite(real) || (logs_ && real < 0)) || !std::isfinite(imaginary))
                refuse(position_ + 2, "a", "a[%" PRId64 "], entry (%d, %d), is %s", k + base,
                       row + base, col + base,
                       std::isnan(real) || std::isnan(imaginary) ? "NaN" : "infinite");
        });
    }

    const Index *rowptr_, *colind_;
    const Scalar *a_;
    Offset lda_ = 0;
    int position_;
    bool logs_;
    Team team_;
};

} // namespace cbalance
