#include "read_options.hpp"

#include "error.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include <sys/resource.h>
#include <unistd.h>

namespace cbalance::io {
namespace {

std::string megabytes(double bytes) {
    return std::to_string(std::llround(std::ceil(bytes / 1e6))) + " MB";
}

} // namespace

std::uint64_t memory_limit() {
    std::uint64_t limit = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                          static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
    if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0)
        limit = std::min<std::uint64_t>(limit, address_space.rlim_cur);
    for (const char *path :
         {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
        if (std::uint64_t group = 0; std::ifstream(path) >> group)
            limit = std::min(limit, group);
    return limit;
}

void require_memory(double bytes, const char *what, const ReadOptions &options) {
    const auto limit = static_cast<double>(options.max_bytes);
    if (bytes > limit)
        refuse(std::string(what) + " would take at least " + megabytes(bytes) +
               " of memory, and the limit is " + megabytes(limit));
}

} // namespace cbalance::io
