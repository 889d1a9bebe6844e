#include "commands.hpp"
#include "outputs.hpp"

#include "io/error.hpp"

#include <csignal>
#include <cstdio>

#include <sysexits.h>

namespace cbalance::tool {
namespace {

int run(std::span<char *const> words) {
    Handle handle;
    const Arguments arguments(words, handle);
    if (arguments.has("help") || arguments.has("version")) {
        print(arguments.has("help") ? help_text()
                                    : std::string("cbalance ") + cbalance_version() + "\n");
        return EX_OK;
    }
    const Command &command = find_command(arguments);
    arguments.check_for(command.name);
    check_output_paths(arguments);
    return command.run(arguments, handle);
}

int exit_code(io::Fault fault) {
    switch (fault) {
    case io::Fault::bad_data:
        return EX_DATAERR;
    case io::Fault::no_input:
        return EX_NOINPUT;
    case io::Fault::cannot_create:
        return EX_CANTCREAT;
    default:
        return EX_IOERR;
    }
}

int fail(int code, const char *cause, const char *advice = "") {
    std::fprintf(stderr, "cbalance: %s\n%s", cause, advice);
    return code;
}

} // namespace
} // namespace cbalance::tool

int main(int argc, char **argv) {
    using namespace cbalance::tool;
    // Ignored, these become write errors, after which the temporary files are removed.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return run({argv + (argc > 0 ? 1 : 0), argv + argc});
    } catch (const UsageError &error) {
        return fail(EX_USAGE, error.what(), "See cbalance --help.\n");
    } catch (const cbalance::io::Error &error) {
        return fail(exit_code(error.fault()), error.what());
    } catch (const std::bad_alloc &) {
        return fail(CBALANCE_OUT_OF_MEMORY, "out of memory");
    } catch (const std::exception &error) {
        return fail(EX_SOFTWARE, error.what());
    }
}
