// Binary formats that are not read, but named.
#pragma once

#include <string_view>

namespace cbalance::io {

// Refuses bytes that have the signature of such a format, and says how to convert them.
void refuse_foreign_format(std::string_view bytes);

} // namespace cbalance::io
