// A line of progress on a terminal, and Ctrl-C as a request to cancel.
#pragma once

#include "handle.hpp"

#include <chrono>

namespace cbalance::tool {

// From the first Progress on, a SIGINT or SIGTERM only makes this true. A second one kills.
bool interrupted();

// Watches the calls on a handle for as long as it lives.
class Progress {
  public:
    explicit Progress(const Handle &handle);
    Progress(const Progress &) = delete;
    Progress &operator=(const Progress &) = delete;
    ~Progress();

  private:
    double seconds() const;
    static int report(void *self, const char *phase, std::int64_t step, double residual);

    const Handle &handle_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    bool on_terminal_;
    double next_update_ = 0;
};

} // namespace cbalance::tool
