#include "process.hpp"

#include <csignal>
#include <cstdlib>

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "files.hpp"

namespace cbalance::testing {
namespace {

const std::string command = "exec '" CBALANCE_COMMAND "' ";

int exit_code(int status) {
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

std::string take(const char *path) {
    std::string bytes = get(path);
    std::filesystem::remove(path);
    return bytes;
}

// The first terminal that a session's leader opens becomes its controlling terminal.
[[noreturn]] void become_command(const char *terminal_name, const std::string &line) {
    setsid();
    const int terminal = open(terminal_name, O_RDWR);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        dup2(terminal, stream);
    std::signal(SIGINT, SIG_DFL);
    execl("/bin/sh", "sh", "-c", line.c_str(), nullptr);
    _exit(127);
}

} // namespace

Run run_command(const std::string &arguments, const std::string &before) {
    const std::string line = "(" + before + command + arguments + ") </dev/null >.out 2>.err";
    const int status = std::system(line.c_str());
    return {exit_code(status), take(".out"), take(".err")};
}

Run interrupt_on_terminal(const std::string &arguments, const std::string &cue) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    const pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0)
        become_command(ptsname(terminal), command + arguments);
    std::string shown;
    bool typed = false;
    char chunk[256];
    for (ssize_t count; (count = read(terminal, chunk, sizeof chunk)) > 0;) {
        shown.append(chunk, static_cast<std::size_t>(count));
        if (!typed && shown.find(cue) != std::string::npos)
            typed = write(terminal, "\3", 1) == 1;
    }
    int status = 0;
    waitpid(child, &status, 0);
    close(terminal);
    return {exit_code(status), shown, ""};
}

void expect_failure(const std::string &arguments, int code, const std::string &part,
                    const std::string &before) {
    note_case(arguments);
    const Run run = run_command(arguments, before);
    assert_contains(run.err, part);
    assert_int_equal(run.code, code);
    assert_text(run.out, "");
}

} // namespace cbalance::testing
