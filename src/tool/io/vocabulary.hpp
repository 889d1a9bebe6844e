// What the words of a label suggest. They add to the evidence of the numbers, in any letter case.
#pragma once

#include <string_view>

namespace cbalance::io {

// The whole label says total: "Total", "All", "Insgesamt".
bool is_total(std::string_view label);

// The label is a total, or one of its words is: "Row total", "Subtotal north".
bool mentions_total(std::string_view label);

// The heading of a column that names things: "zone", "origin_id", "Year".
bool names_key(std::string_view heading);

// The heading of a key that names a matrix's column wherever it stands: "to", "destination".
bool names_second_key(std::string_view heading);

// The heading of a column of amounts: "count", "Freq", "value".
bool names_value(std::string_view heading);

// The heading that pandas and R give to their line numbers: none, "Unnamed: 0", "X".
bool names_index(std::string_view heading);

} // namespace cbalance::io
