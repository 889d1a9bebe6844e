// What a reader tells the user about a file.
#pragma once

#include <string>
#include <vector>

namespace cbalance::io {

struct Reading {
    std::string format;                // such as "Matrix Market", "wide table" or "long table"
    std::vector<std::string> notes;    // how the file was understood
    std::vector<std::string> left_out; // what is in the file, and not in the result
    std::vector<std::string> warnings; // each a doubt, with the flag that settles it
};

} // namespace cbalance::io
