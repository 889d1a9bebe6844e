#include "handle.hpp"

#include "io/error.hpp"

namespace cbalance::tool {
namespace {

std::vector<const char *> names(const char *(*name_at)(int)) {
    std::vector<const char *> all;
    while (const char *name = name_at(static_cast<int>(all.size())))
        all.push_back(name);
    return all;
}

void require_known(int status, const char *name) {
    if (status != CBALANCE_OK)
        throw std::logic_error(std::string("the library does not know ") + name);
}

} // namespace

Handle::Handle() : handle_(nullptr, cbalance_destroy) {
    cbalance_handle *created = nullptr;
    if (cbalance_create(&created) != CBALANCE_OK)
        throw std::bad_alloc();
    handle_.reset(created);
}

double Handle::number(const char *option_or_statistic) const {
    double value = 0;
    require_known(cbalance_get(get(), option_or_statistic, &value), option_or_statistic);
    return value;
}

std::vector<std::int64_t> Handle::indices(const char *list) const {
    std::int64_t count = 0;
    require_known(cbalance_get_indices(get(), list, nullptr, 0, &count), list);
    std::vector<std::int64_t> indices(static_cast<std::size_t>(count));
    require_known(cbalance_get_indices(get(), list, indices.data(), count, &count), list);
    return indices;
}

void Handle::set(const char *option, double value) {
    require_known(cbalance_set(get(), option, value), option);
}

int Handle::check(int status) const {
    if (status < 0)
        io::refuse(message());
    if (status == CBALANCE_OUT_OF_MEMORY)
        throw std::bad_alloc();
    return status;
}

std::vector<const char *> option_names() {
    return names(cbalance_option_name);
}

std::vector<const char *> statistic_names() {
    return names(cbalance_statistic_name);
}

bool is_switch(const char *option) {
    return std::string_view(cbalance_describe(option)).starts_with("0 or 1:");
}

} // namespace cbalance::tool
