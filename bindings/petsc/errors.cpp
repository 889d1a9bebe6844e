#include "errors.hpp"

#include <array>
#include <climits>
#include <cstdarg>
#include <cstdio>
#include <new>

namespace cbalance::petsc {
namespace {

[[gnu::format(printf, 1, 0)]] Message formatted(const char *format, std::va_list arguments) {
    std::array<char, sizeof(Message)> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    Message message;
    message.append("%s", text.data());
    return message;
}

} // namespace

void check_mpi(int code) {
    if (code != MPI_SUCCESS)
        raise_on(PETSC_COMM_SELF, PETSC_ERR_MPI, "MPI error %d", code);
}

void raise_on(MPI_Comm comm, PetscErrorCode code, const char *format, ...) {
    std::va_list arguments;
    va_start(arguments, format);
    const Message message = formatted(format, arguments);
    va_end(arguments);
    throw Refusal{comm, code, message};
}

void Fault::note(PetscErrorCode code, const char *format, ...) {
    if (found_.code != 0)
        return;
    std::va_list arguments;
    va_start(arguments, format);
    found_ = {found_.comm, code, formatted(format, arguments)};
    va_end(arguments);
}

bool Fault::agree() {
    int rank = 0;
    check_mpi(MPI_Comm_rank(found_.comm, &rank));
    int first = found_.code != 0 ? rank : INT_MAX;
    check_mpi(MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, found_.comm));
    if (first == INT_MAX)
        return false;
    check_mpi(MPI_Bcast(&found_.code, sizeof found_.code, MPI_BYTE, first, found_.comm));
    check_mpi(MPI_Bcast(&found_.message, sizeof found_.message, MPI_BYTE, first, found_.comm));
    return true;
}

PetscErrorCode barrier(const char *routine, FunctionRef<void()> body) noexcept {
    // A handler may return 0 for an error that it has dealt with, but the call has failed all the same.
    const auto raise = [&](MPI_Comm comm, PetscErrorCode code, PetscErrorType type,
                           const char *text) {
        (void)PetscError(comm, __LINE__, routine, "cbalance_petsc", code, type, "%s", text);
        return code;
    };
    try {
        body();
        return static_cast<PetscErrorCode>(0);
    } catch (const Raised &error) {
        return raise(PETSC_COMM_SELF, error.code, PETSC_ERROR_REPEAT, " ");
    } catch (const Refusal &error) {
        return raise(error.comm, error.code, PETSC_ERROR_INITIAL, error.message.text());
    } catch (const BadArgument &error) {
        return raise(PETSC_COMM_SELF, PETSC_ERR_ARG_WRONG, PETSC_ERROR_INITIAL,
                     error.message.text());
    } catch (const OutOfMemory &) {
        return raise(PETSC_COMM_SELF, PETSC_ERR_MEM, PETSC_ERROR_INITIAL, "out of memory");
    } catch (const std::bad_alloc &) {
        return raise(PETSC_COMM_SELF, PETSC_ERR_MEM, PETSC_ERROR_INITIAL, "out of memory");
    }
}

} // namespace cbalance::petsc
