// The one definition of every option and statistic: name, type, range, default and meaning.
#pragma once

#include "support/context.hpp"

namespace cbalance {

Options default_options();

// These throw BadArgument: 2 for the name, 3 for the value.
void set_option(Options &options, const char *name, double value);
void set_option(Options &options, const char *name, const char *value);
double get_number(const Options &options, const Statistics &statistics, const char *name);
const char *get_word(const Options &options, const char *name);

// Null when there is no such entry.
const char *option_name(int index);
const char *statistic_name(int index);
const char *describe(const char *name);

} // namespace cbalance
