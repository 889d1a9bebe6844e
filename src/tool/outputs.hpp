// The files that the flags ask for, and the printed report.
#pragma once

#include "arguments.hpp"

#include "io/output_file.hpp"

#include <list>

namespace cbalance::tool {

// Before any work: refuses an output that is also an input or another output, or has no folder.
void check_output_paths(const Arguments &arguments);

// No file is replaced until all are written.
class Outputs {
  public:
    io::OutputFile &open(const std::string &path) { return files_.emplace_back(path); }

    // Gives false, and replaces nothing, if the user has interrupted the run.
    bool commit();

  private:
    std::list<io::OutputFile> files_;
};

// To standard output, with a write error thrown.
void print(std::string_view text);

// As print, but to standard error if standard output carries a file.
void print_report(const Arguments &arguments, const std::string &text);

} // namespace cbalance::tool
