#include "support/status.hpp"

#include <algorithm>
#include <cstdarg>
#include <cstdio>

namespace cbalance {

void Message::append(const char *format, ...) {
    std::va_list arguments;
    va_start(arguments, format);
    const int written = std::vsnprintf(&text_[length_], text_.size() - length_, format, arguments);
    va_end(arguments);
    length_ = std::min(length_ + static_cast<std::size_t>(std::max(written, 0)), text_.size() - 1);
}

void refuse(int position, const char *name, const char *format, ...) {
    std::array<char, 512> reason{};
    std::va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(reason.data(), reason.size(), format, arguments);
    va_end(arguments);
    Message message;
    message.append("argument %d (%s): %s", position, name, reason.data());
    throw BadArgument{position, message};
}

} // namespace cbalance
