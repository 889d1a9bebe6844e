// What the readers and writers throw.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace cbalance::io {

enum class Fault { bad_data, no_input, cannot_create, input_output };

class Error : public std::runtime_error {
  public:
    Error(Fault fault, const std::string &message) : std::runtime_error(message), fault_(fault) {}
    Fault fault() const { return fault_; }

  private:
    Fault fault_;
};

[[noreturn]] inline void refuse(const std::string &cause) {
    throw Error(Fault::bad_data, cause);
}

[[noreturn]] inline void refuse(std::int64_t line, const std::string &cause) {
    refuse("line " + std::to_string(line) + ": " + cause);
}

// Runs read(), and puts the file's name before the message of any Error.
template <class Read>
auto naming_file(std::string_view path, Read read) {
    try {
        return read();
    } catch (const Error &error) {
        const std::string name(path == "-" ? "standard input" : path);
        throw Error(error.fault(), name + ": " + error.what());
    }
}

} // namespace cbalance::io
