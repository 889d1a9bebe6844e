// The C interface, for std::vector and Matrix.
#pragma once

#include "common/matrix.hpp"

#include <cbalance.h>

#include <string>

namespace cbalance::testing {

using Indices = std::vector<int64_t>;

// An option and its value, as in {"tol", 1e-6} or {"method", "newton"}.
struct Option {
    Option(const char *option, double value) : name(option), number(value) {}
    Option(const char *option, int value) : name(option), number(value) {}
    Option(const char *option, const char *value) : name(option), word(value) {}

    const char *name;
    double number = 0;
    const char *word = nullptr;
};

// Owns a cbalance_handle. Members throw std::runtime_error if the library refuses them.
class Handle {
  public:
    Handle();
    Handle(std::initializer_list<Option> options);
    Handle(const Handle &) = delete;
    Handle &operator=(const Handle &) = delete;
    ~Handle() { cbalance_destroy(handle_); }

    operator cbalance_handle *() const { return handle_; }

    void set(const Option &option);
    double get(const char *option_or_statistic) const;
    Indices list(const char *name) const;
    std::string message() const { return cbalance_message(handle_); }

  private:
    cbalance_handle *handle_ = nullptr;
};

struct Balancing {
    int status;
    Vector logd;
    bool operator==(const Balancing &) const = default;
};

struct Scaling {
    int status;
    Vector logx, logy;
    bool operator==(const Scaling &) const = default;
};

struct Flow {
    int status;
    Vector x;
};

struct Matched {
    int status;
    std::vector<int32_t> match;
    Vector logx, logy;
    bool operator==(const Matched &) const = default;
};

// Empty vectors are passed as NULL.
struct Targets {
    Vector r, c;
};

// Without a start, the outputs hold NaN on entry, so that a factor that is not written shows.
Balancing balance(cbalance_handle *h, const Matrix &a, Vector start = {},
                  decltype(&cbalance_dbalance) routine = cbalance_dbalance);
Scaling scale(cbalance_handle *h, const Matrix &a, const Targets &targets = {}, Scaling start = {},
              decltype(&cbalance_dscale) routine = cbalance_dscale);
Scaling equilibrate(cbalance_handle *h, const Matrix &a, Scaling start = {});
Matched match(cbalance_handle *h, const Matrix &a);
Flow flow(cbalance_handle *h, const Matrix &a, const Vector &demand, Vector start = {});

} // namespace cbalance::testing
