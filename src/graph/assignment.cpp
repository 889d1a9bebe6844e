#include "graph/assignment.hpp"

#include "support/random.hpp"

#include <numeric>

namespace cbalance {
namespace {

// A row that is outbid bids again at once, but no chain of bids gets longer than this.
constexpr int most_bids = 8;
// The searches may cost this many passes over the matrix before an auction is held to shorten them.
constexpr Offset passes_before_auction = 8;
// From one round of the auction to the next, the margin of a bid shrinks by this factor.
constexpr double shrinking = 4;
// A round ends with one row in few_left still free, since the last take the longest, or after this many passes.
constexpr Offset rounds = 6, few_left = 1000, passes_in_round = 20;

} // namespace

Assignment::Assignment(Context &context, const Rows &weights)
    : context_(context), weights_(weights), cols_(context.scratch, weights.cols),
      col_of_(context.scratch, weights.count, none), weight_of_(context.scratch, weights.count),
      step_(context.scratch, weights.cols), settled_(context.scratch, weights.cols),
      heap_(context.scratch, weights.cols), work_(context.statistics.flow_scans) {}

// A column that stays free must have the lowest price. So prices start equal, unless none is to stay free.
bool Assignment::solve(Cover cover) {
    const Buffer<Vertex> rows(context_.scratch, weights_.count);
    std::iota(rows.begin(), rows.end(), 0);
    try {
        context_.monitor.report("matching", 0, infinity);
        Offset count = rows.size();
        if (cover == Cover::columns_too) {
            guess_prices();
            if (!match_all(rows, passes_before_auction))
                match_all(auction(rows));
            if (std::ranges::count(col_of_, none) == 0)
                return true;
            count = 0;
            for (Column &col : cols_) {
                if (col.distance == -infinity)
                    continue;
                if (col.row != none)
                    col_of_[rows[count++] = col.row] = none;
                col = {};
            }
        }
        return match_all(rows.slice(0, count));
    } catch (const Interrupted &) {
        release_rows(rows, 1e-9);
        return false;
    }
}

// These make each column the best choice of some row, once the rows are scaled to a largest entry of 1.
void Assignment::guess_prices() {
    for (Column &col : cols_)
        col.price = -infinity;
    for (Vertex row = 0; row < weights_.count; ++row) {
        double top = -infinity;
        weights_.for_each_in(row,
                             [&](Vertex, Offset k) { top = std::max(top, weights_.value[k]); });
        weights_.for_each_in(row, [&](Vertex col, Offset k) {
            cols_[col].price = std::max(cols_[col].price, weights_.value[k] - top);
        });
    }
    for (Column &col : cols_)
        col.price = col.price > -infinity ? col.price : 0;
}

// False if it gave up after that many passes. A singular matrix would gain nothing by that.
bool Assignment::match_all(Span<Vertex> rows, Offset passes) {
    rows = bid(rows, 0);
    const Offset start = work_;
    bool singular = false;
    // In their own order, the rows of a band could each push the whole matching along.
    Random random(1);
    for (Offset left = rows.size(); left > 0; --left) {
        if (passes > 0 && !singular && left > 10 && work_ - start > passes * weights_.entries())
            return false;
        const auto drawn = static_cast<Offset>(random.uniform() * static_cast<double>(left));
        const Offset before = work_;
        singular |= !augment(std::exchange(rows[drawn], rows[left - 1]));
        context_.monitor.poll(work_ - before);
    }
    return true;
}

// Bertsekas's auction with a shrinking margin. It only finds prices, close to the final ones, from which the
// searches are short. Returns the rows that they must then match.
Span<Vertex> Assignment::auction(Span<Vertex> rows) {
    double margin = 0;
    for (Vertex row = 0; row < weights_.count; ++row)
        weights_.for_each_in(row, [&, best = best_choice(row).profit](Vertex col, Offset k) {
            margin += best - (weights_.value[k] - cols_[col].price);
        });
    margin /= static_cast<double>(weights_.entries());
    for (int round = 0; round < rounds && margin > 0; ++round, margin /= shrinking) {
        Span<Vertex> left = release_rows(rows, margin);
        const Offset limit = work_ + passes_in_round * weights_.entries();
        while (left.size() > weights_.count / few_left && work_ < limit)
            left = bid(left, margin);
    }
    return release_rows(rows, 0);
}

// Frees the rows that have a choice which is better by more than the margin, and lists all free rows.
Span<Vertex> Assignment::release_rows(Span<Vertex> rows, double margin) {
    Offset count = 0;
    for (Vertex row = 0; row < weights_.count; ++row) {
        const Vertex own = col_of_[row];
        if (own != none && !contested(own) &&
            weight_of_[row] - cols_[own].price < best_choice(row).profit - margin)
            cols_[own].row = col_of_[row] = none;
        if (col_of_[row] == none)
            rows[count++] = row;
    }
    return rows.slice(0, count);
}

// Of equal choices, a free column is the better.
Assignment::Choice Assignment::best_choice(Vertex row) const {
    Choice best;
    weights_.for_each_in(row, [&](Vertex col, Offset k) {
        const double profit = weights_.value[k] - cols_[col].price;
        if (contested(col))
            return;
        best.second_profit = std::max(best.second_profit, std::min(profit, best.profit));
        if (profit > best.profit || (profit == best.profit && cols_[best.col].row != none))
            best = {col, weights_.value[k], profit, best.second_profit};
    });
    return best;
}

// Returns the row that had the column.
Vertex Assignment::take(Vertex row, Vertex col, double weight) {
    col_of_[row] = col;
    weight_of_[row] = weight;
    return std::exchange(cols_[col].row, row);
}

// Each row takes its best column, and if that was taken raises the price until its second choice is as good.
// With a margin it always raises the price, and by that much more. Returns the rows that are left free.
Span<Vertex> Assignment::bid(Span<Vertex> rows, double margin) {
    Offset left = 0;
    for (Vertex row : rows) {
        for (int bids = 0; row != none && bids < most_bids; ++bids) {
            const Offset length = weights_.last(row) - weights_.first(row) + 1;
            work_ += length;
            context_.monitor.poll(length);
            const Choice best = best_choice(row);
            const double gap = best.profit - best.second_profit;
            const double rise = margin > 0 ? margin + std::min(gap, 64 * margin) : gap;
            if (best.col == none || (cols_[best.col].row != none && !(rise > 0 && rise < infinity)))
                break;
            row = take(row, best.col, best.weight);
            if (row != none)
                col_of_[row] = none;
            if (row != none || margin > 0)
                cols_[best.col].price += rise;
        }
        if (row != none)
            rows[left++] = row;
    }
    return rows.slice(0, left);
}

// Dijkstra's search from a free row to the nearest free column. The length of an entry is the profit that its
// row would lose by taking it. False if there is no path.
bool Assignment::augment(Vertex root) {
    goal_ = {infinity, none};
    scan(root, 0, best_choice(root).profit);
    for (Vertex next = 0;; ++next) {
        if (next == settled_count_) {
            if (heap_size_ == 0 || heap_[0].distance >= goal_.distance)
                break;
            settled_[settled_count_++] = pop();
        }
        const Column &col = cols_[settled_[next]];
        if (col.distance >= goal_.distance)
            break;
        scan(col.row, col.distance, weight_of_[col.row] - col.price);
    }
    for (const Queued &item : heap_.slice(0, std::exchange(heap_size_, 0)))
        cols_[item.col].distance = infinity, cols_[item.col].place = none;
    // No later path can leave a set of columns that this search could not.
    const bool found = goal_.col != none;
    for (const Vertex j : settled_.slice(0, std::exchange(settled_count_, 0))) {
        cols_[j].price += found ? goal_.distance - cols_[j].distance : 0;
        cols_[j].distance = found ? infinity : -infinity;
    }
    for (Vertex col = goal_.col; col != none;) {
        const Step step = step_[col];
        take(step.row, std::exchange(col, col_of_[step.row]), step.weight);
    }
    return found;
}

void Assignment::scan(Vertex row, double distance, double profit) {
    work_ += weights_.last(row) - weights_.first(row) + 1;
    weights_.for_each_in(row, [&](Vertex j, Offset k) {
        Column &col = cols_[j];
        const double weight = weights_.value[k];
        const double reach = distance + std::max(profit - (weight - col.price), 0.0);
        if (!(reach < std::min(col.distance, goal_.distance)))
            return;
        step_[j] = {weight, row};
        if (col.row == none) {
            goal_ = {reach, j};
            return;
        }
        col.distance = reach;
        // Ties are common, and need no heap.
        if (reach == distance && col.place == none)
            settled_[settled_count_++] = j;
        else
            sift_up(col.place != none ? col.place : heap_size_++, {reach, j});
    });
}

void Assignment::sift_up(Vertex place, Queued item) {
    for (; place > 0 && heap_[(place - 1) / 2].distance > item.distance; place = (place - 1) / 2) {
        heap_[place] = heap_[(place - 1) / 2];
        cols_[heap_[place].col].place = place;
    }
    heap_[place] = item;
    cols_[item.col].place = place;
}

Vertex Assignment::pop() {
    const Vertex nearest = heap_[0].col;
    const Queued last = heap_[--heap_size_];
    Vertex place = 0;
    for (Offset child = 1; child < heap_size_; child = 2 * Offset{place} + 1) {
        // The last item is still there, so a second child can always be read.
        child +=
            heap_[child + 1].distance < heap_[child].distance && child + 1 < heap_size_ ? 1 : 0;
        heap_[place] = heap_[child];
        cols_[heap_[place].col].place = place;
        place = static_cast<Vertex>(child);
    }
    sift_up(place, last);
    cols_[nearest].place = none;
    return nearest;
}

} // namespace cbalance
