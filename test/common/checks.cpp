#include "common/checks.hpp"

#include "common/double_double.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace cbalance::testing {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr size_t none = std::numeric_limits<size_t>::max();

using Adjacency = std::vector<std::vector<size_t>>;

// A sum of exponentials, kept as exp(peak) * sum.
class LogSum {
  public:
    void add(DoubleDouble exponent) {
        if (exponent == -infinity)
            return;
        const double ratio = std::exp(-std::abs(static_cast<double>(exponent - peak_)));
        sum_ = exponent > peak_ ? sum_ * ratio + 1 : sum_ + ratio;
        peak_ = std::max(peak_, exponent);
    }
    bool empty() const { return sum_ == 0; }
    DoubleDouble logarithm() const { return peak_ + log(sum_); }

  private:
    DoubleDouble peak_ = -infinity;
    DoubleDouble sum_ = 0;
};

double worse(double worst, double error) {
    return std::isnan(error) ? infinity : std::max(worst, std::abs(error));
}

// The entries that are present, as log |a_ij|.
std::vector<Entry> log_entries(const Matrix &a, Measure measure) {
    std::vector<Entry> entries = entries_of(a);
    if (!measure.log_input)
        for (Entry &entry : entries)
            entry.value = std::log(std::abs(entry.value));
    std::erase_if(entries, [](const Entry &entry) { return entry.value == -infinity; });
    return entries;
}

Adjacency successors(size_t n, const std::vector<Entry> &entries) {
    Adjacency next(n);
    for (const Entry &entry : entries)
        next[entry.row].push_back(entry.col);
    return next;
}

// Appends what root reaches to finished, in postorder, and uses up the edges on the way.
void search(Adjacency &next, size_t root, std::vector<char> &seen, std::vector<size_t> &finished) {
    std::vector<size_t> path = {root};
    seen[root] = 1;
    while (!path.empty()) {
        std::vector<size_t> &edges = next[path.back()];
        if (edges.empty()) {
            finished.push_back(path.back());
            path.pop_back();
            continue;
        }
        const size_t vertex = edges.back();
        edges.pop_back();
        if (!std::exchange(seen[vertex], 1))
            path.push_back(vertex);
    }
}

// Kosaraju's two searches.
Components components_of(size_t n, const std::vector<Entry> &entries) {
    Adjacency forward = successors(n, entries);
    Adjacency backward(n);
    for (const Entry &entry : entries)
        backward[entry.col].push_back(entry.row);
    std::vector<char> seen(n);
    std::vector<size_t> order;
    for (size_t root = 0; root < n; ++root)
        if (!seen[root])
            search(forward, root, seen, order);

    Components components{0, std::vector<size_t>(n)};
    seen.assign(n, 0);
    for (auto root = order.rbegin(); root != order.rend(); ++root) {
        if (seen[*root])
            continue;
        std::vector<size_t> members;
        search(backward, *root, seen, members);
        for (const size_t member : members)
            components.label[member] = components.count;
        ++components.count;
    }
    return components;
}

// Grows a matching by one shortest augmenting path for each row.
class Matching {
  public:
    Matching(size_t n, const std::vector<Entry> &entries)
        : cols_(successors(n, entries)), row_of_(n, none), col_of_(n, none), parent_(n),
          seen_from_(n, none) {
        for (size_t row = 0; row < n && perfect_; ++row)
            perfect_ = augment(row);
    }
    bool perfect() const { return perfect_; }
    size_t row_of(size_t col) const { return row_of_[col]; }

  private:
    bool augment(size_t root) {
        std::vector<size_t> queue = {root};
        for (size_t head = 0; head < queue.size(); ++head) {
            for (const size_t col : cols_[queue[head]]) {
                if (std::exchange(seen_from_[col], root) == root)
                    continue;
                parent_[col] = queue[head];
                if (row_of_[col] == none) {
                    flip_path(col);
                    return true;
                }
                queue.push_back(row_of_[col]);
            }
        }
        return false;
    }
    void flip_path(size_t col) {
        while (col != none) {
            row_of_[col] = parent_[col];
            col = std::exchange(col_of_[parent_[col]], col);
        }
    }

    Adjacency cols_;
    std::vector<size_t> row_of_, col_of_, parent_, seen_from_;
    bool perfect_ = true;
};

double margin_error(const std::vector<LogSum> &sums, const Vector &targets, const Vector &logs,
                    double norm, double penalty) {
    double worst = 0;
    for (size_t i = 0; i < sums.size(); ++i) {
        const bool soft = penalty < infinity;
        if (penalty == 0) {
            worst = logs[i] == 0 ? worst : infinity;
        } else if (!sums[i].empty() || (targets[i] != 0 && !soft)) {
            const DoubleDouble wanted =
                log(DoubleDouble(targets[i])) - (soft ? norm * logs[i] / penalty : 0);
            worst = worse(worst, std::expm1(double(sums[i].logarithm() - wanted)));
        }
    }
    return worst;
}

} // namespace

Components strong_components(const Matrix &a, Measure measure) {
    return components_of(a.row_count(), log_entries(a, measure));
}

bool has_perfect_matching(const Matrix &a) {
    return a.rows == a.cols && Matching(a.row_count(), log_entries(a, {})).perfect();
}

size_t count_unmatchable_entries(const Matrix &a) {
    std::vector<Entry> entries = log_entries(a, {});
    const Matching matching(a.row_count(), entries);
    for (Entry &entry : entries)
        entry.col = matching.row_of(entry.col);
    const std::vector<size_t> label = components_of(a.row_count(), entries).label;
    return std::erase_if(entries, [&](const Entry &e) { return label[e.row] != label[e.col]; });
}

BalanceCheck check_balance(const Matrix &a, const Vector &logd, Measure measure) {
    const std::vector<Entry> entries = log_entries(a, measure);
    const Components components = components_of(a.row_count(), entries);
    BalanceCheck check{0, 0, 0, components.count};
    std::vector<LogSum> rows(a.row_count()), cols(a.row_count());
    LogSum vanishing, remaining;
    double largest = -infinity;
    for (const auto &[row, col, log_value] : entries) {
        const DoubleDouble exponent =
            measure.norm * (DoubleDouble(logd[col]) - logd[row] + log_value);
        const bool inside = components.label[row] == components.label[col];
        largest = std::max(largest, measure.norm * log_value);
        (inside ? remaining : vanishing).add(exponent);
        check.vanishing += inside ? 0 : 1;
        if (inside && row != col) {
            rows[row].add(exponent);
            cols[col].add(exponent);
        }
    }
    for (size_t i = 0; i < rows.size(); ++i) {
        // (r - c) / (r + c) = tanh((log r - log c) / 2)
        if (!std::isfinite(logd[i]))
            check.residual = infinity;
        else if (!rows[i].empty())
            check.residual = worse(
                check.residual, std::tanh(double(rows[i].logarithm() - cols[i].logarithm()) / 2));
    }
    const DoubleDouble reference = remaining.empty() ? largest : remaining.logarithm();
    if (!vanishing.empty())
        check.vanishing_share = worse(0, std::exp(double(vanishing.logarithm() - reference)));
    return check;
}

double scale_residual(const Matrix &a, const Targets &targets, const Vector &logx,
                      const Vector &logy, Measure measure) {
    std::vector<LogSum> rows(a.row_count()), cols(a.col_count());
    for (const auto &[row, col, log_value] : log_entries(a, measure)) {
        const DoubleDouble exponent =
            measure.norm * (DoubleDouble(logx[row]) + logy[col] + log_value);
        rows[row].add(exponent);
        cols[col].add(exponent);
    }
    const auto [r, c] = targets_or_default(a, targets);
    return std::max(margin_error(rows, r, logx, measure.norm, measure.row_penalty),
                    margin_error(cols, c, logy, measure.norm, measure.col_penalty));
}

double flow_residual(const Matrix &a, const Vector &demand, const Vector &x, Measure measure) {
    std::vector<LogSum> out(x.size()), in(x.size());
    for (const auto &[row, col, log_value] : log_entries(a, measure)) {
        const DoubleDouble exponent = DoubleDouble(x[row]) - x[col] + log_value;
        if (row != col)
            out[row].add(exponent), in[col].add(exponent);
    }
    double worst = 0;
    for (size_t v = 0; v < x.size(); ++v) {
        if (demand[v] == 0)
            continue;
        DoubleDouble unit = std::log(std::abs(demand[v]));
        for (const LogSum &sum : {out[v], in[v]})
            unit = sum.empty() ? unit : std::max(unit, sum.logarithm());
        const auto size = [&](const LogSum &sum) {
            return sum.empty() ? 0 : std::exp(static_cast<double>(sum.logarithm() - unit));
        };
        const double wanted =
            std::exp(static_cast<double>(log(DoubleDouble(std::abs(demand[v]))) - unit));
        worst = worse(worst, (size(out[v]) - size(in[v]) - std::copysign(wanted, demand[v])) /
                                 std::max(size(out[v]) + size(in[v]), wanted));
    }
    return worst;
}

double max_norm_residual(const Matrix &a, const Vector &logx, const Vector &logy, Measure measure) {
    Vector tops(a.row_count() + a.col_count(), -HUGE_VAL);
    for (const auto &[row, col, value] : entries_of(a)) {
        const double log =
            (measure.log_input ? value : std::log(std::abs(value))) + logx[row] + logy[col];
        if (!std::isfinite(logx[row] + logy[col]))
            return HUGE_VAL;
        for (const size_t line : {row, a.row_count() + col})
            tops[line] = std::max(tops[line], log);
    }
    double worst = 0;
    for (const double top : tops)
        worst = std::max(worst, top > -HUGE_VAL ? std::abs(std::expm1(top)) : 0);
    return worst;
}

double matching_residual(const Matrix &a, const std::vector<int32_t> &match, const Vector &logx,
                         const Vector &logy, Measure measure) {
    std::vector<bool> taken(a.col_count());
    double worst = 0;
    for (const auto &[row, col, value] : entries_of(a)) {
        const double log =
            (measure.log_input ? value : std::log(std::abs(value))) + logx[row] + logy[col];
        const bool matched = match[row] == static_cast<int32_t>(col);
        if (!std::isfinite(logx[row] + logy[col]))
            return HUGE_VAL;
        worst = std::max(worst, std::expm1(matched ? std::abs(log) : log));
        taken[col] = taken[col] || matched;
    }
    const auto rows = std::ranges::count_if(match, [](int32_t col) { return col != -1; });
    return rows == std::count(taken.begin(), taken.end(), true) ? worst : HUGE_VAL;
}

bool witness_holds(const Handle &h, const Matrix &a, const Targets &targets, int base) {
    const auto [r, c] = targets_or_default(a, targets);
    std::vector<char> rows(r.size()), cols(c.size());
    const auto total = [&](const char *list, const Vector &all, std::vector<char> &chosen) {
        double sum = 0;
        for (const int64_t index : h.list(list)) {
            const auto i = static_cast<size_t>(index - base);
            sum += i < all.size() && !std::exchange(chosen[i], 1) ? all[i] : std::nan("");
        }
        return sum;
    };
    const double supply = total("witness_rows", r, rows), need = total("witness_cols", c, cols);
    const double deficit = supply - need, rounding = 1e-11 * (supply + need);
    for (const auto &[row, col, value] : log_entries(a, {1, h.get("log_input") != 0}))
        if (rows[row] != cols[col] && !(deficit > 0 ? cols[col] : rows[row]))
            return false;
    return std::abs(deficit) > rounding && std::abs(h.get("deficit") - deficit) <= rounding;
}

Targets targets_or_default(const Matrix &a, const Targets &targets) {
    if (!targets.r.empty() || a.cols == 0)
        return targets;
    return {Vector(a.row_count(), 1), Vector(a.col_count(), static_cast<double>(a.rows) / a.cols)};
}

double max_difference(const Vector &x, const Vector &y) {
    if (x.size() != y.size())
        return infinity;
    double worst = 0;
    for (size_t i = 0; i < x.size(); ++i)
        if (x[i] != y[i])
            worst = worse(worst, x[i] - y[i]);
    return worst;
}

double difference_up_to_constant(const Vector &x, const Vector &y) {
    if (max_difference(x, y) == infinity)
        return infinity;
    double low = infinity;
    double high = -infinity;
    for (size_t i = 0; i < x.size(); ++i) {
        low = std::min(low, x[i] - y[i]);
        high = std::max(high, x[i] - y[i]);
    }
    return std::max((high - low) / 2, 0.0);
}

} // namespace cbalance::testing
