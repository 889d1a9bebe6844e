// The library's handle, owned.
#pragma once

#include <cbalance.h>

#include <memory>
#include <string>
#include <vector>

namespace cbalance::tool {

class Handle {
  public:
    Handle();

    cbalance_handle *get() const { return handle_.get(); }
    double number(const char *option_or_statistic) const;
    bool is_on(const char *option) const { return number(option) != 0; }
    std::vector<std::int64_t> indices(const char *list) const;
    std::string message() const { return cbalance_message(get()); }

    void set(const char *option, double value);

    // Throws if the status leaves nothing to report: a refused argument, or no memory.
    int check(int status) const;

  private:
    std::unique_ptr<cbalance_handle, void (*)(cbalance_handle *)> handle_;
};

std::vector<const char *> option_names();
std::vector<const char *> statistic_names();

// Whether the option takes 0 or 1 only.
bool is_switch(const char *option);

} // namespace cbalance::tool
