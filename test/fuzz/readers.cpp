// Any bytes give a well-formed matrix or list of targets, or an io::Error with a cause.
// An input is a byte for the options, a byte for the targets' axis and long tables, and the file.
#include "harness.hpp"

#include "io/read_matrix.hpp"
#include "io/read_targets.hpp"
#include "io/text.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace cbalance::fuzz {
namespace {

io::ReadOptions options_from(unsigned code, unsigned more) {
    return {.log_values = code / 15 % 2 != 0,
            .require_finite = code / 30 % 2 != 0,
            .labels = static_cast<io::Labels>(code % 5),
            .decimal = static_cast<io::Decimal>(code / 5 % 3),
            .form = more / 32 % 2 != 0 ? io::Form::long_form : io::Form::detect,
            .mirror = more / 64 % 2 != 0 ? io::Mirror::yes : io::Mirror::detect,
            .square = more / 128 != 0,
            .max_bytes = 1 << 22};
}

const char *file_name_from(unsigned code) {
    return std::array{"a.txt", "a.csv", "a.mtx"}[code / 60 % 3];
}

io::Axis axis_from(unsigned code) {
    io::Axis axis{"row", code % 8, {}, code / 8 % 2 != 0};
    if (code / 16 % 2 == 0)
        for (std::size_t k = 0; k < axis.size; ++k)
            axis.labels.emplace_back(1, static_cast<char>('a' + k));
    return axis;
}

void check_labels(const std::vector<std::string> &labels, std::size_t count) {
    require(labels.empty() || labels.size() == count, "each line has a label, or none has");
    for (const std::string &label : labels)
        require(io::to_utf8(label) == label, "labels are UTF-8");
}

void check_matrix(const io::Matrix &a, const io::ReadOptions &options) {
    require(a.rows >= 0 && a.cols >= 0 && std::ssize(a.rowptr) == a.rows + 1, "the sizes agree");
    require(a.rowptr.front() == 0 && std::ranges::is_sorted(a.rowptr) &&
                a.rowptr.back() == std::ssize(a.colind),
            "rowptr ascends from 0 to the number of entries");
    require(a.values.size() == a.colind.size() * a.values_per_entry(), "each entry has a value");
    a.for_each_entry([&](std::size_t row, std::size_t, std::size_t entry) {
        const std::int64_t previous = entry == a.row_begin(row) ? -1 : a.colind[entry - 1];
        require(previous < a.colind[entry] && a.colind[entry] < a.cols, "columns ascend in range");
    });
    if (options.require_finite)
        for (const double value : a.values)
            require(std::isfinite(value) || (options.log_values && value < 0), "values are finite");
    check_labels(a.row_labels, static_cast<std::size_t>(a.rows));
    check_labels(a.col_labels, static_cast<std::size_t>(a.cols));
}

void check_targets(const io::Targets &targets, const io::Axis &axis) {
    require(targets.values.size() == axis.size, "each line has a target");
    for (const double value : targets.values)
        require(std::isfinite(value) && (axis.any_sign || value >= 0), "targets are in range");
    check_labels(targets.labels, axis.size);
}

template <class Read>
void accepting_refusal(Read read) {
    try {
        read();
    } catch (const io::Error &error) {
        require(error.fault() == io::Fault::bad_data && *error.what() != '\0',
                "a refusal blames the data, and gives a cause");
    }
}

void read_both_ways(Input input) {
    const unsigned code = input.byte();
    const unsigned more = input.byte();
    const io::ReadOptions options = options_from(code, more);
    const io::Axis axis = axis_from(more);
    accepting_refusal([&] {
        check_matrix(io::parse_matrix(input.rest(), options, file_name_from(code)), options);
    });
    accepting_refusal([&] { check_targets(io::parse_targets(input.rest(), axis, options), axis); });
}

} // namespace
} // namespace cbalance::fuzz

int LLVMFuzzerTestOneInput(const std::uint8_t *data, std::size_t size) {
    cbalance::fuzz::read_both_ways(cbalance::fuzz::Input({data, size}));
    return 0;
}
