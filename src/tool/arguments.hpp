// The command line.
#pragma once

#include "handle.hpp"

#include <map>
#include <set>
#include <span>
#include <stdexcept>
#include <string_view>

namespace cbalance::tool {

struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// An option of the command itself, as opposed to one of the library.
struct Flag {
    enum Kind { plain, word, input_file, output_file };

    std::string_view name;
    Kind kind;
    std::string_view commands; // those that take it, separated by spaces; empty for all
    std::string_view description;
};

std::span<const Flag> flags();

class Arguments {
  public:
    // Sets the library's options on the handle, and keeps the rest.
    Arguments(std::span<char *const> words, Handle &handle);

    const std::vector<std::string> &operands() const { return operands_; }
    const std::string &file() const { return operands_.at(1); }
    bool has(std::string_view flag) const { return given_.contains(flag); }
    const std::string &value(std::string_view flag) const { return given_.at(flag); }

    // Whether the user gave this option of the library, with any value.
    bool sets(std::string_view option) const { return library_options_.contains(option); }

    // The paths given to flags of one kind.
    std::vector<std::string> paths(Flag::Kind kind) const;

    // Refuses flags meant for another command, and anything but one FILE.
    void check_for(std::string_view command) const;

  private:
    std::vector<std::string> operands_;
    std::map<std::string_view, std::string> given_;
    std::set<std::string_view> library_options_;
};

// "max-steps" for the library's "max_steps".
std::string flag_spelling(std::string name);

} // namespace cbalance::tool
