#include "sums.hpp"

#include "vocabulary.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

namespace cbalance::io {
namespace {

using Places = std::vector<std::size_t>;

constexpr double single_precision = 1e-6;
constexpr double named_slack = 0.01;             // published totals are often rounded on their own
constexpr std::size_t most_for_subtotals = 2000; // the search is quadratic in the lines
constexpr int most_tries = 4;

class Search {
  public:
    explicit Search(const Side &side) : side_(side), plain_(side.count) {
        std::iota(plain_.begin(), plain_.end(), 0);
    }

    // Subtotals that follow their parts, and then those that precede them.
    void find_subtotals(bool unnamed_too) {
        const double enough =
            5.5 + std::log10(std::max(1.0, static_cast<double>(side_.count) / 10));
        for (int direction = 0; direction < 2; ++direction) {
            Places passed;
            const std::size_t before = sums_.size(), lines = plain_.size();
            for (const std::size_t line : plain_) {
                const std::size_t others = lines - (sums_.size() - before) - 1;
                const auto sum =
                    unnamed_too || is_named(line) ? sum_of_run(line, passed, others) : std::nullopt;
                if (sum && (sum->named || (!sum->grand && sum->digits >= enough)))
                    sums_.push_back(*sum);
                else
                    passed.push_back(line);
            }
            plain_.assign(passed.rbegin(), passed.rend());
        }
    }

    void find_grand_total() {
        if (plain_.size() < 2 || std::ranges::any_of(sums_, &Sum::grand))
            return;
        const auto size = [&](std::size_t line) { return std::abs(side_.at(line, peak(line))); };
        for (const std::size_t line :
             {plain_.back(), plain_.front(), *std::ranges::max_element(plain_, {}, size)}) {
            Places parts = plain_;
            std::erase(parts, line);
            if (const auto digits = agreement(line, parts)) {
                sums_.push_back({line, *digits, is_named(line), true});
                return;
            }
        }
    }

    std::vector<Sum> sums() && { return std::move(sums_); }

  private:
    bool is_named(std::size_t line) const {
        return !side_.labels.empty() && mentions_total(side_.labels[line]);
    }

    std::size_t peak(std::size_t line) const {
        std::size_t best = 0;
        for (std::size_t cell = 1; cell < side_.length; ++cell)
            if (std::abs(side_.at(line, cell)) > std::abs(side_.at(line, best)))
                best = cell;
        return best;
    }

    // A total may be rounded to fewer decimals than its parts.
    double unit_of(std::size_t line) const {
        std::vector<double> cells(side_.length);
        for (std::size_t cell = 0; cell < side_.length; ++cell)
            cells[cell] = side_.at(line, cell);
        return std::max(side_.unit, std::min(last_digit(cells), 1.0));
    }

    // The rounding errors of many parts add like a random walk.
    double slack(double total, double total_unit, std::size_t parts, bool named) const {
        const auto count = static_cast<double>(parts);
        return side_.unit * std::min(count / 2, 1.5 * std::sqrt(count)) + total_unit / 2 +
               (named ? named_slack : single_precision) * std::abs(total);
    }

    // The run that ends with the last of `passed`. One cell rules out most runs.
    std::optional<Sum> sum_of_run(std::size_t line, std::span<const std::size_t> passed,
                                  std::size_t others) const {
        const std::size_t cell = peak(line);
        const double total = side_.at(line, cell), unit = unit_of(line);
        const bool named = is_named(line);
        double sum = 0;
        int tries = 0;
        for (std::size_t count = 1; count <= passed.size() && tries < most_tries; ++count) {
            sum += side_.at(passed[passed.size() - count], cell);
            if (!(std::abs(sum - total) <= slack(total, unit, count, named)))
                continue;
            ++tries;
            if (const auto digits = agreement(line, passed.last(count)))
                return Sum{line, *digits, named, count == others};
        }
        return std::nullopt;
    }

    // Nothing if the line is not the sum of the parts.
    std::optional<double> agreement(std::size_t line, std::span<const std::size_t> parts) const {
        const bool named = is_named(line);
        const double unit = unit_of(line);
        std::vector<double> totals, slacks;
        bool exact = true;
        for (std::size_t cell = 0; cell < side_.length; ++cell) {
            const double total = side_.at(line, cell);
            double sum = 0;
            for (const std::size_t part : parts)
                sum += side_.at(part, cell);
            totals.push_back(std::abs(total));
            slacks.push_back(slack(total, unit, parts.size(), named));
            // Where two totals cross, the cell is often left blank.
            if (total == 0 && side_.length > 2 && (cell == 0 || cell + 1 == side_.length))
                continue;
            if (!(std::abs(sum - total) <= slacks.back()))
                return std::nullopt;
            exact = exact && std::abs(sum - total) <= single_precision * std::abs(total);
        }
        const auto is_copy = [&](std::size_t part) { return is_multiple(line, part, 1, slacks); };
        if (!named && std::ranges::any_of(parts, is_copy))
            return std::nullopt;
        double digits = 0, most = 0;
        for (std::size_t cell = 0; cell < side_.length; ++cell) {
            const double step =
                exact ? std::max(unit, single_precision * totals[cell]) : 2 * slacks[cell];
            const double own = totals[cell] > step ? std::log10(totals[cell] / step) : 0;
            digits += own;
            most = std::max(most, own);
        }
        // Among proportional lines, one cell that adds up makes all of them do so.
        return are_proportional(line, parts) ? std::min(most, 2.0) : digits;
    }

    bool is_multiple(std::size_t line, std::size_t part, double factor,
                     std::span<const double> slacks) const {
        for (std::size_t cell = 0; cell < side_.length; ++cell)
            if (!(std::abs(side_.at(line, cell) - factor * side_.at(part, cell)) <= slacks[cell]))
                return false;
        return true;
    }

    bool are_proportional(std::size_t line, std::span<const std::size_t> parts) const {
        const std::size_t cell = peak(line);
        const double total = side_.at(line, cell);
        const std::vector<double> slacks(side_.length, single_precision * std::abs(total));
        return std::ranges::all_of(parts, [&](std::size_t part) {
            return total == 0 || is_multiple(part, line, side_.at(part, cell) / total, slacks);
        });
    }

    const Side &side_;
    Places plain_; // the lines that are no sums, so far
    std::vector<Sum> sums_;
};

} // namespace

double last_digit(std::span<const double> values) {
    for (int exponent = 6; exponent >= -6; --exponent) {
        const double unit = std::pow(10.0, exponent);
        if (std::ranges::all_of(values, [&](double value) {
                const double units = value / unit;
                return std::abs(units - std::round(units)) <= 1e-13 * std::abs(units);
            }))
            return unit;
    }
    return 0;
}

std::vector<Sum> find_sums(const Side &side, bool unnamed_subtotals) {
    if (side.values.empty())
        return {};
    Search search(side);
    if (!side.labels.empty() && side.count <= most_for_subtotals)
        search.find_subtotals(unnamed_subtotals);
    search.find_grand_total();
    return std::move(search).sums();
}

} // namespace cbalance::io
