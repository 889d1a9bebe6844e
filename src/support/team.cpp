#include "support/team.hpp"

#include <cstdint>
#include <cstdio>
#include <cstring>

#include <unistd.h>
#ifdef __linux__
#include <fcntl.h>
#include <link.h>
#endif
#ifdef _OPENMP
#include <omp.h>
#endif

namespace cbalance {
namespace {

const pid_t loading_process = getpid();

#ifdef __linux__
bool holds_this_library(const dl_phdr_info &object) {
    const auto address = reinterpret_cast<std::uintptr_t>(&loading_process) - object.dlpi_addr;
    return std::any_of(object.dlpi_phdr, object.dlpi_phdr + object.dlpi_phnum, [&](auto &segment) {
        return segment.p_type == PT_LOAD && address - segment.p_vaddr < segment.p_memsz;
    });
}

// Objects are listed in the order of loading, so a runtime that came with this library follows it.
bool gnu_openmp_was_loaded_first() {
    enum { go_on, found_runtime, found_library };
    const auto visit = [](dl_phdr_info *object, std::size_t, void *) -> int {
        if (holds_this_library(*object))
            return found_library;
        return std::strstr(object->dlpi_name, "libgomp") != nullptr ? found_runtime : go_on;
    };
    return dl_iterate_phdr(visit, nullptr) == found_runtime;
}

// The kernel's flag PF_FORKNOEXEC. The flags are the seventh field after the program's name, which
// is in parentheses and may hold any character.
bool forked_without_exec() {
    constexpr unsigned fork_no_exec = 0x40;
    const int file = open("/proc/self/stat", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    std::array<char, 256> line{};
    const bool has_line = read(file, line.data(), line.size() - 1) > 0;
    close(file);
    const char *const name_end = has_line ? std::strrchr(line.data(), ')') : nullptr;
    unsigned flags = 0;
    return name_end != nullptr &&
           std::sscanf(name_end, ") %*s %*s %*s %*s %*s %*s %u", &flags) == 1 &&
           (flags & fork_no_exec) != 0;
}

// The runtime may then be the parent's, and count on threads that the fork left behind.
const bool loaded_after_fork = gnu_openmp_was_loaded_first() && forked_without_exec();
#else
constexpr bool loaded_after_fork = false;
#endif

} // namespace

bool in_forked_child() {
    return loaded_after_fork || getpid() != loading_process;
}

Range Loop::part(int index, int parts) const {
    const auto boundary = [&](int k) {
        if (offset == nullptr)
            return first + static_cast<Vertex>(Offset{count} * k / parts);
        const Offset work = work_before(count) * k / parts;
        Vertex low = 0;
        for (Vertex high = count; low < high;) {
            const Vertex middle = low + (high - low) / 2;
            if (work_before(middle) < work)
                low = middle + 1;
            else
                high = middle;
        }
        return first + low;
    };
    return {boundary(index), boundary(index + 1)};
}

void Team::run(int count, FunctionRef<void(int)> task) const {
#ifdef _OPENMP
    const int threads = std::min(requested_ > 0 ? requested_ : omp_get_max_threads(), count);
    if (threads > 1 && !in_forked_child()) {
#pragma omp parallel for num_threads(threads) schedule(static)
        for (int index = 0; index < count; ++index)
            task(index);
        return;
    }
#endif
    for (int index = 0; index < count; ++index)
        task(index);
}

} // namespace cbalance
