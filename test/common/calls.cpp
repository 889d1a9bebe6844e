#include "common/calls.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

namespace cbalance::testing {
namespace {

constexpr double unwritten = std::numeric_limits<double>::quiet_NaN();

void require_success(int status, const std::string &what) {
    if (status != CBALANCE_OK)
        throw std::runtime_error(what + ": status " + std::to_string(status));
}

const double *data_or_null(const Vector &x) {
    return x.empty() ? nullptr : x.data();
}

} // namespace

Handle::Handle() {
    require_success(cbalance_create(&handle_), "cbalance_create");
}

Handle::Handle(std::initializer_list<Option> options) : Handle() {
    for (const Option &option : options)
        set(option);
}

void Handle::set(const Option &option) {
    require_success(option.word ? cbalance_set_string(handle_, option.name, option.word)
                                : cbalance_set(handle_, option.name, option.number),
                    option.name);
}

double Handle::get(const char *option_or_statistic) const {
    double value = unwritten;
    require_success(cbalance_get(handle_, option_or_statistic, &value), option_or_statistic);
    return value;
}

Indices Handle::list(const char *name) const {
    int64_t count = 0;
    require_success(cbalance_get_indices(handle_, name, nullptr, 0, &count), name);
    Indices indices(static_cast<size_t>(count));
    require_success(cbalance_get_indices(handle_, name, indices.data(), count, &count), name);
    return indices;
}

Balancing balance(cbalance_handle *h, const Matrix &a, Vector start,
                  decltype(&cbalance_dbalance) routine) {
    start.resize(a.row_count(), unwritten);
    const int status = routine(h, a.rows, a.rowptr.data(), a.colind.data(), a.values.data(),
                               start.data(), nullptr, 0);
    return {status, std::move(start)};
}

Scaling scale(cbalance_handle *h, const Matrix &a, const Targets &targets, Scaling start,
              decltype(&cbalance_dscale) routine) {
    start.logx.resize(a.row_count(), unwritten);
    start.logy.resize(a.col_count(), unwritten);
    start.status = routine(h, a.rows, a.cols, a.rowptr.data(), a.colind.data(), a.values.data(),
                           data_or_null(targets.r), data_or_null(targets.c), start.logx.data(),
                           start.logy.data(), nullptr, 0);
    return start;
}

Scaling equilibrate(cbalance_handle *h, const Matrix &a, Scaling start) {
    start.logx.resize(a.row_count(), NAN);
    start.logy.resize(a.col_count(), NAN);
    start.status =
        cbalance_dequilibrate(h, a.rows, a.cols, a.rowptr.data(), a.colind.data(), a.values.data(),
                              start.logx.data(), start.logy.data(), nullptr, 0);
    return start;
}

Matched match(cbalance_handle *h, const Matrix &a) {
    Matched result{0, std::vector<int32_t>(a.row_count(), -7), Vector(a.row_count(), NAN),
                   Vector(a.col_count(), NAN)};
    result.status =
        cbalance_dmatch(h, a.rows, a.cols, a.rowptr.data(), a.colind.data(), a.values.data(),
                        result.match.data(), result.logx.data(), result.logy.data(), nullptr, 0);
    return result;
}

Flow flow(cbalance_handle *h, const Matrix &a, const Vector &demand, Vector start) {
    start.resize(a.row_count(), unwritten);
    const int status = cbalance_dflow(h, a.rows, a.rowptr.data(), a.colind.data(), a.values.data(),
                                      demand.data(), start.data(), nullptr, 0);
    return {status, std::move(start)};
}

} // namespace cbalance::testing
