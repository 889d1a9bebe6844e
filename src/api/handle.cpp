#include "api/handle.hpp"

#include "api/checks.hpp"

#include <new>
#include <string_view>

namespace cbalance {

int barrier(const cbalance_handle *h, FunctionRef<Status()> body) noexcept {
    Message unread;
    Message &message = h != nullptr ? h->message : unread;
    try {
        return static_cast<int>(body());
    } catch (const BadArgument &bad) {
        message = bad.message;
        return -bad.position;
    } catch (const OutOfMemory &failure) {
        message.clear();
        message.append("out of memory: could not get %zu bytes", failure.bytes);
        return CBALANCE_OUT_OF_MEMORY;
    }
}

int follow_up(const cbalance_handle *h, FunctionRef<Status(const Options &)> body) noexcept {
    return barrier(h, [&] { return body(h != nullptr ? h->options : default_options()); });
}

int routine(cbalance_handle *h, FunctionRef<Status(const Options &)> body) noexcept {
    if (h != nullptr) {
        h->statistics = {};
        h->findings = {};
        h->message.clear();
    }
    return follow_up(h, body);
}

Status with_call(cbalance_handle *h, const Options &options, Vector workspace, int base,
                 FunctionRef<Status(const Call &)> body, Margins margins) {
    if (margins == Margins::hard && options.has_soft_margins())
        refuse(1, "h", "%s is finite, but only scale and gescale take soft margins",
               options.row_penalty < infinity ? "row_penalty" : "col_penalty");
    const Team team(static_cast<int>(options.threads));
    if (h == nullptr) {
        Arena scratch({}, workspace);
        Statistics statistics;
        Message message;
        PatternCache cache(false);
        Context context{options, statistics, message, scratch, scratch, {{}, 0}, team};
        return body({context, cache, nullptr, base});
    }
    Arena scratch(h->heap.allocator(), workspace);
    const Monitor monitor(h->progress, options.max_seconds);
    Context context{options, h->statistics, h->message, scratch, h->heap, monitor, team};
    h->findings.base = base;
    const Status status = body({context, h->cache, &h->findings, base});
    h->statistics.seconds = monitor.seconds();
    return status;
}

namespace {

int change(cbalance_handle *h, FunctionRef<void()> body) {
    return barrier(h, [&] {
        require_pointer(h, 1, "h");
        h->message.clear();
        body();
        return Status::ok;
    });
}

int inquire(const cbalance_handle *h, FunctionRef<void(const Options &)> body) {
    return follow_up(h, [&](const Options &options) {
        body(options);
        return Status::ok;
    });
}

Span<const Vertex> find_list(const Findings &findings, const char *name) {
    require_pointer(name, 2, "list");
    const std::array<std::pair<std::string_view, Span<const Vertex>>, 8> lists{{
        {"witness_rows", findings.witness.rows},
        {"witness_cols", findings.witness.cols},
        {"unsolved_rows", findings.unsolved.rows},
        {"unsolved_cols", findings.unsolved.cols},
        {"vanishing_rows", findings.vanishing.rows},
        {"vanishing_cols", findings.vanishing.cols},
        {"row_blocks", findings.blocks.rows},
        {"col_blocks", findings.blocks.cols},
    }};
    for (const auto &[known, list] : lists)
        if (known == name)
            return list;
    refuse(2, "list", "unknown name '%.80s'", name);
}

int create(cbalance_handle **h, const Allocator &allocator) {
    return barrier(nullptr, [&] {
        require_pointer(h, 1, "h");
        *h = nullptr;
        *h = new (Arena(allocator).allocate(sizeof(cbalance_handle))) cbalance_handle(allocator);
        return Status::ok;
    });
}

} // namespace
} // namespace cbalance

using namespace cbalance;

int cbalance_create(cbalance_handle **h) {
    return create(h, {});
}

int cbalance_create_with_allocator(cbalance_handle **h, cbalance_allocate_fn allocate,
                                   cbalance_release_fn release, void *user) {
    if (h != nullptr && (allocate == nullptr || release == nullptr)) {
        *h = nullptr;
        return allocate == nullptr ? -2 : -3;
    }
    return create(h, {allocate, release, user});
}

void cbalance_destroy(cbalance_handle *h) {
    if (h == nullptr)
        return;
    Arena heap(h->heap.allocator());
    h->~cbalance_handle();
    heap.release(h);
}

int cbalance_set(cbalance_handle *h, const char *option, double value) {
    return change(h, [&] { set_option(h->options, option, value); });
}

int cbalance_set_string(cbalance_handle *h, const char *option, const char *value) {
    return change(h, [&] { set_option(h->options, option, value); });
}

int cbalance_set_progress(cbalance_handle *h, cbalance_progress_fn progress, void *user) {
    return change(h, [&] { h->progress = {progress, user}; });
}

int cbalance_get(const cbalance_handle *h, const char *option_or_statistic, double *value) {
    return inquire(h, [&](const Options &options) {
        const double found =
            get_number(options, h != nullptr ? h->statistics : Statistics{}, option_or_statistic);
        *require_pointer(value, 3, "value") = found;
    });
}

int cbalance_get_string(const cbalance_handle *h, const char *option, const char **value) {
    return inquire(h, [&](const Options &options) {
        const char *found = get_word(options, option);
        *require_pointer(value, 3, "value") = found;
    });
}

int cbalance_get_indices(const cbalance_handle *h, const char *list, int64_t *indices,
                         int64_t capacity, int64_t *count) {
    return inquire(h, [&](const Options &) {
        const Span<const Vertex> found = find_list(require_pointer(h, 1, "h")->findings, list);
        require_array(indices, capacity, 3, "indices");
        require_size(capacity, 4, "capacity", std::numeric_limits<Offset>::max());
        *require_pointer(count, 5, "count") = found.size();
        for (Offset k = 0; k < std::min(capacity, found.size()); ++k)
            indices[k] = found[k] + h->findings.base;
    });
}

const char *cbalance_message(const cbalance_handle *h) {
    return h != nullptr ? h->message.text() : "";
}

const char *cbalance_option_name(int index) {
    return option_name(index);
}

const char *cbalance_statistic_name(int index) {
    return statistic_name(index);
}

const char *cbalance_describe(const char *option_or_statistic) {
    return describe(option_or_statistic);
}

const char *cbalance_status_string(int status) {
    constexpr std::array words{"ok", "not converged", "infeasible", "cancelled", "out of memory"};
    if (status < 0)
        return "bad argument";
    return status < std::ssize(words) ? words[static_cast<std::size_t>(status)] : "unknown status";
}

const char *cbalance_version(void) {
    return CBALANCE_VERSION_TEXT;
}
