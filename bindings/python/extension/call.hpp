// One call of a routine: Python's arguments become C's, the GIL is released, and the callbacks take
// it back when they need it.
#pragma once

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <cbalance.h>

#include <array>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <memory>
#include <tuple>
#include <type_traits>
#include <utility>

struct Disown {
    void operator()(PyObject *object) const { Py_DecRef(object); }
};
using Owned = std::unique_ptr<PyObject, Disown>;

template <class T>
constexpr Py_ssize_t size_of = sizeof(T);

class Call;

// A Python callable among the arguments.
struct Function {
    Call *call;
    PyObject *object;
};

class Call {
  public:
    // progress is None, or takes the phase, the step and the residual, and cancels by returning true.
    Call(cbalance_handle *h, PyObject *progress) : h_(h), progress_(progress) {}
    Call(const Call &) = delete;
    [[gnu::noinline]] ~Call() {
        while (view_count_ > 0)
            PyBuffer_Release(&views_[--view_count_]);
    }

    // Returns (status, message), or null if an argument, a callback or a signal handler raised.
    template <class... Types>
    PyObject *run(int (*function)(cbalance_handle *, Types...), PyObject *arguments) {
        static_assert(sizeof...(Types) <= most_views);
        if (PyTuple_Size(arguments) != sizeof...(Types))
            return PyErr_Format(PyExc_TypeError, "expected %zu arguments", sizeof...(Types));
        // The braces fix the order of evaluation.
        const std::tuple<cbalance_handle *, Types...> values{h_, read_next<Types>(arguments)...};
        if (PyErr_Occurred())
            return nullptr;
        cbalance_set_progress(h_, on_progress, this);
        thread_ = PyEval_SaveThread();
        const int status = std::apply(function, values);
        PyEval_RestoreThread(thread_);
        return raised_ ? nullptr : Py_BuildValue("is", status, cbalance_message(h_));
    }

    // Runs body with the GIL. Returns what cancels the routine if body does, or if it raises.
    template <class Body>
    int in_python(Body body) {
        if (raised_)
            return 1;
        PyEval_RestoreThread(thread_);
        const bool cancels = PyErr_CheckSignals() != 0 || body();
        raised_ = PyErr_Occurred() != nullptr;
        thread_ = PyEval_SaveThread();
        return cancels || raised_;
    }

  private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::size_t most_views = 16;
    // Taking the GIL from a busy thread costs milliseconds, so it is not done at every step.
    static constexpr std::chrono::milliseconds between_signal_checks{50};

    // A copy in each routine would be slow to compile.
    template <class T>
    [[gnu::noinline]] T read_next(PyObject *arguments) {
        if (PyErr_Occurred())
            return {};
        PyObject *object = PyTuple_GetItem(arguments, read_count_++);
        if constexpr (std::is_same_v<T, Function>) {
            return {this, object};
        } else if constexpr (std::is_same_v<T, char>) {
            int letter = 0;
            PyArg_Parse(object, "C", &letter);
            return static_cast<char>(letter);
        } else if constexpr (std::is_integral_v<T>) {
            const long long value = PyLong_AsLongLong(object);
            if (!std::in_range<T>(value))
                PyErr_Format(PyExc_ValueError, "the dimension %lld is too large", value);
            return static_cast<T>(value);
        } else {
            using Item = std::remove_pointer_t<T>;
            using Sized = std::conditional_t<std::is_void_v<Item>, char, Item>;
            return static_cast<T>(view(object, !std::is_const_v<Item>, size_of<Sized>));
        }
    }

    // An item_size of 1 stands for the complex types, which the header passes as void pointers.
    void *view(PyObject *object, bool written, Py_ssize_t item_size) {
        Py_buffer &buffer = views_[view_count_];
        const int flags = PyBUF_ANY_CONTIGUOUS | (written ? PyBUF_WRITABLE : 0);
        if (object == Py_None || PyObject_GetBuffer(object, &buffer, flags) != 0)
            return nullptr;
        ++view_count_;
        if (item_size > 1 && buffer.itemsize != item_size)
            PyErr_Format(PyExc_TypeError, "expected an array with items of %zd bytes", item_size);
        return buffer.buf;
    }

    static int on_progress(void *user, const char *phase, int64_t step, double residual) {
        Call &call = *static_cast<Call *>(user);
        if (call.progress_ != Py_None)
            return call.in_python([&] {
                const Owned answer(PyObject_CallFunction(call.progress_, "sLd", phase,
                                                         static_cast<long long>(step), residual));
                return !answer || PyObject_IsTrue(answer.get()) != 0;
            });
        if (Clock::now() - call.last_check_ < between_signal_checks)
            return call.raised_;
        const int cancels = call.in_python([] { return false; });
        call.last_check_ = Clock::now();
        return cancels;
    }

    cbalance_handle *h_;
    PyObject *progress_;
    PyThreadState *thread_ = nullptr;
    bool raised_ = false;
    Clock::time_point last_check_ = Clock::now();
    std::array<Py_buffer, most_views> views_;
    std::size_t view_count_ = 0;
    Py_ssize_t read_count_ = 0;
};

// The function to minimise takes x as bytes, and whether the gradient and the Hessian are wanted. It
// returns f, and those two as bytes. Copies pass both ways, so Python keeps no pointer into the solver.
struct Objective {
    Function function;
    Py_ssize_t n, entries;

    static bool store(PyObject *bytes, double *array, Py_ssize_t count) {
        if (array == nullptr)
            return true;
        if (PyBytes_Size(bytes) != count * size_of<double>)
            return PyErr_Format(PyExc_ValueError, "expected %zd values", count);
        std::memcpy(array, PyBytes_AsString(bytes), static_cast<std::size_t>(PyBytes_Size(bytes)));
        return true;
    }

    static int evaluate(void *user, const double *x, double *f, double *gradient, double *hessian) {
        const auto &self = *static_cast<const Objective *>(user);
        return self.function.call->in_python([&] {
            const Owned answer(PyObject_CallFunction(
                self.function.object, "y#ii", self.n > 0 ? reinterpret_cast<const char *>(x) : "",
                self.n * size_of<double>, gradient != nullptr, hessian != nullptr));
            PyObject *first = nullptr, *second = nullptr;
            return !answer || !PyArg_ParseTuple(answer.get(), "dSS", f, &first, &second) ||
                   !store(first, gradient, self.n) || !store(second, hessian, self.entries);
        });
    }
};

inline int minimize(cbalance_handle *h, int64_t n, const int64_t *rowptr, const int64_t *colind,
                    Function function, double *x) {
    Objective objective{function, n, rowptr[n]};
    return cbalance_dminimize_64(h, n, rowptr, colind, Objective::evaluate, &objective, x);
}
