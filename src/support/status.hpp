// How a call ends: its status, and the words that explain it.
#pragma once

#include <array>
#include <cstddef>

namespace cbalance {

enum class Status { ok = 0, not_converged = 1, infeasible = 2, cancelled = 3, out_of_memory = 4 };

// Text of bounded length, so that explaining a failure never allocates.
class Message {
  public:
    Message() { clear(); }
    void clear() {
        length_ = 0;
        text_[0] = '\0';
    }
    [[gnu::format(printf, 2, 3)]] void append(const char *format, ...);
    // Separates what follows from an earlier remark, if there is one.
    Message &next() {
        append("%s", length_ > 0 ? "; " : "");
        return *this;
    }
    [[nodiscard]] const char *text() const { return text_.data(); }

  private:
    std::array<char, 768> text_;
    std::size_t length_;
};

// The exceptions of the library. None passes the barrier in api/.
struct BadArgument {
    int position;
    Message message;
};
struct OutOfMemory {
    std::size_t bytes;
};
struct Interrupted {};

// Throws BadArgument for the argument of that position and name.
[[noreturn, gnu::format(printf, 3, 4)]] void refuse(int position, const char *name,
                                                    const char *format, ...);

} // namespace cbalance
