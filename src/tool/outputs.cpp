#include "outputs.hpp"

#include "progress.hpp"

#include "io/error.hpp"

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include <sys/stat.h>
#include <unistd.h>

namespace cbalance::tool {
namespace {

namespace fs = std::filesystem;

// "-" stands for the stream, which the shell may have redirected to a file.
bool find_regular_file(const std::string &path, int stream, struct stat &status) {
    return (path == "-" ? fstat(stream, &status) : stat(path.c_str(), &status)) == 0 &&
           S_ISREG(status.st_mode);
}

bool overwrites(const std::string &output, const std::string &other, int others_stream) {
    struct stat a {};
    struct stat b {};
    return find_regular_file(output, STDOUT_FILENO, a) &&
           find_regular_file(other, others_stream, b) && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

bool is_device(const std::string &path) {
    std::error_code ignored;
    return fs::is_other(path, ignored);
}

bool same_destination(const std::string &a, const std::string &b) {
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(a, error), error);
    return !is_device(a) &&
           (overwrites(a, b, STDOUT_FILENO) ||
            (!error && resolved == fs::weakly_canonical(fs::absolute(b, error), error)));
}

} // namespace

void check_output_paths(const Arguments &arguments) {
    std::vector<std::string> inputs = arguments.paths(Flag::input_file);
    inputs.push_back(arguments.file());
    const std::vector<std::string> outputs = arguments.paths(Flag::output_file);
    for (auto output = outputs.begin(); output != outputs.end(); ++output) {
        for (const std::string &input : inputs)
            if (overwrites(*output, input, STDIN_FILENO))
                throw UsageError(*output + " is an input, and will not be overwritten");
        for (auto earlier = outputs.begin(); earlier != output; ++earlier)
            if (same_destination(*output, *earlier))
                throw UsageError("two outputs go to " + *output);
        // Opening a pipe twice would end it for its reader.
        if (*output != "-" && !is_device(*output))
            io::OutputFile trial(*output);
    }
}

bool Outputs::commit() {
    for (io::OutputFile &file : files_)
        file.finish();
    if (interrupted())
        return false;
    for (io::OutputFile &file : files_)
        file.commit();
    return true;
}

void print(std::string_view text) {
    io::OutputFile out("-");
    out.write(text);
    out.commit();
}

void print_report(const Arguments &arguments, const std::string &text) {
    if (std::ranges::count(arguments.paths(Flag::output_file), "-") > 0)
        std::fputs(text.c_str(), stderr);
    else
        print(text);
}

} // namespace cbalance::tool
