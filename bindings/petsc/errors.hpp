// PETSc's error codes as exceptions, faults that all ranks agree on, and the barrier that ends both.
#pragma once

#include "api/internal.hpp"

#include <petscsys.h>

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "cbalance needs a PETSc with real scalars in double precision"
#endif

namespace cbalance::petsc {

// An error that PETSc has raised already.
struct Raised {
    PetscErrorCode code;
};

// One that is yet to be raised. Unless comm is PETSC_COMM_SELF, all its ranks throw it.
struct Refusal {
    MPI_Comm comm;
    PetscErrorCode code;
    Message message;
};

inline void check(PetscErrorCode code) {
    if (code != 0)
        throw Raised{code};
}
void check_mpi(int code);

[[noreturn, gnu::format(printf, 3, 4)]] void raise_on(MPI_Comm comm, PetscErrorCode code,
                                                      const char *format, ...);

template <class T>
T *require(T *pointer, const char *name) {
    if (pointer == nullptr)
        raise_on(PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "%s is NULL", name);
    return pointer;
}

// The first fault that this rank has seen.
class Fault {
  public:
    explicit Fault(MPI_Comm comm) : found_{comm, static_cast<PetscErrorCode>(0), {}} {}

    [[gnu::format(printf, 3, 4)]] void note(PetscErrorCode code, const char *format, ...);
    // Collective. Takes over the fault of the lowest rank that has one, and says whether there is one.
    bool agree();
    // The same, but throws it.
    void raise_if_any() {
        if (agree())
            throw found_;
    }
    [[nodiscard]] const Message &message() const { return found_.message; }

  private:
    Refusal found_;
};

// Runs the body for the public routine of that name.
PetscErrorCode barrier(const char *routine, FunctionRef<void()> body) noexcept;

// Owns a PETSc object.
template <class Object, PetscErrorCode (*destroy)(Object *)>
class Owned {
  public:
    Owned() = default;
    Owned(const Owned &) = delete;
    Owned &operator=(const Owned &) = delete;
    ~Owned() { (void)destroy(&object_); }

    operator Object() const { return object_; }
    // For a routine that creates one.
    Object *anew() {
        check(destroy(&object_));
        return &object_;
    }

  private:
    Object object_ = nullptr;
};

template <class Object>
PetscObject as_object(Object object) {
    return reinterpret_cast<PetscObject>(object);
}

} // namespace cbalance::petsc
