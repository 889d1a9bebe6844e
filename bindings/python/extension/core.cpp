// The module cbalance._core: the C interface, with buffers for pointers. It checks each argument
// against the header's prototype. The lengths of the buffers are the Python code's to check.
#include "call.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace {

constexpr const char *capsule_name = "cbalance_handle";

using Routine = PyObject *(*)(cbalance_handle *h, PyObject *progress, PyObject *arguments);

template <auto function>
PyObject *routine(cbalance_handle *h, PyObject *progress, PyObject *arguments) {
    return Call(h, progress).run(function, arguments);
}

// clang-format off
#define ONE(name) {#name, routine<cbalance_##name>}
#define REAL(name) ONE(s##name), ONE(d##name)
#define DENSE(name) REAL(name), ONE(c##name), ONE(z##name)
#define SPARSE(name) DENSE(name), DENSE(name##_64)

Routine find_routine(std::string_view name) {
    static constexpr std::pair<std::string_view, Routine> table[]{
        SPARSE(balance), SPARSE(ipm_balance), SPARSE(scale), SPARSE(ipm_scale), DENSE(gescale),
        SPARSE(apply_scale), SPARSE(equilibrate), SPARSE(match), REAL(flow), REAL(flow_64),
        DENSE(gebal), DENSE(geev), DENSE(ggbal), SPARSE(csrbal), SPARSE(csrbak),
        REAL(sdd_factor), REAL(sdd_factor_64), ONE(sdd_solve), ONE(sdd_oracle),
        {"dminimize_64", routine<minimize>}};
    static const std::unordered_map routines(std::begin(table), std::end(table));
    const auto found = routines.find(name);
    return found != routines.end() ? found->second : nullptr;
}
// clang-format on

cbalance_handle *handle_in(PyObject *capsule) {
    return static_cast<cbalance_handle *>(PyCapsule_GetPointer(capsule, capsule_name));
}

// Takes over value, which may be null after a failure.
bool insert(PyObject *dictionary, const char *key, PyObject *value) {
    const Owned owned(value);
    return owned && PyDict_SetItemString(dictionary, key, value) == 0;
}

// The library is asked once, since its refusal of the other options is slow.
bool takes_words(std::string_view option) {
    static const auto names = [] {
        std::vector<std::string_view> found;
        const char *word = nullptr;
        for (int k = 0; cbalance_option_name(k) != nullptr; ++k)
            if (cbalance_get_string(nullptr, cbalance_option_name(k), &word) == CBALANCE_OK)
                found.emplace_back(cbalance_option_name(k));
        return found;
    }();
    return std::find(names.begin(), names.end(), option) != names.end();
}

bool set_option(cbalance_handle *h, PyObject *key, PyObject *value) {
    const char *name = nullptr, *word = nullptr;
    if (!PyArg_Parse(key, "s", &name))
        return false;
    int status = CBALANCE_OK;
    if (takes_words(name)) {
        if (!PyUnicode_Check(value))
            return PyErr_Format(PyExc_TypeError, "%s must be a string, not %R", name, value);
        if (!PyArg_Parse(value, "s", &word))
            return false;
        status = cbalance_set_string(h, name, word);
    } else {
        const double number = PyFloat_AsDouble(value);
        if (PyErr_Occurred()) {
            PyErr_Clear();
            return PyErr_Format(PyExc_TypeError, "%s must be a number, not %R", name, value);
        }
        status = cbalance_set(h, name, number);
    }
    return status == CBALANCE_OK || PyErr_Format(PyExc_ValueError, "%s", cbalance_message(h));
}

PyObject *create(PyObject *, PyObject *) {
    cbalance_handle *h = nullptr;
    if (cbalance_create(&h) != CBALANCE_OK)
        return PyErr_NoMemory();
    PyObject *capsule =
        PyCapsule_New(h, capsule_name, [](PyObject *self) { cbalance_destroy(handle_in(self)); });
    if (capsule == nullptr)
        cbalance_destroy(h);
    return capsule;
}

PyObject *set_options(PyObject *, PyObject *arguments) {
    PyObject *capsule = nullptr, *options = nullptr, *key = nullptr, *value = nullptr;
    if (!PyArg_ParseTuple(arguments, "OO!", &capsule, &PyDict_Type, &options))
        return nullptr;
    cbalance_handle *h = handle_in(capsule);
    if (h == nullptr)
        return nullptr;
    for (Py_ssize_t place = 0; PyDict_Next(options, &place, &key, &value);)
        if (!set_option(h, key, value))
            return nullptr;
    return Py_NewRef(Py_None);
}

PyObject *call(PyObject *, PyObject *arguments) {
    PyObject *capsule = nullptr, *passed = nullptr, *progress = nullptr;
    const char *name = nullptr;
    if (!PyArg_ParseTuple(arguments, "OsO!O", &capsule, &name, &PyTuple_Type, &passed, &progress))
        return nullptr;
    cbalance_handle *h = handle_in(capsule);
    if (h == nullptr)
        return nullptr;
    const Routine found = find_routine(name);
    if (found == nullptr)
        return PyErr_Format(PyExc_LookupError, "there is no routine cbalance_%s", name);
    return found(h, progress, passed);
}

// Bytes that hold a double for each statistic. A dictionary would cost as much as a small solve.
PyObject *packed_statistics(PyObject *, PyObject *capsule) {
    const cbalance_handle *h = handle_in(capsule);
    int count = 0;
    while (cbalance_statistic_name(count) != nullptr)
        ++count;
    PyObject *bytes = h ? PyBytes_FromStringAndSize(nullptr, count * size_of<double>) : nullptr;
    for (int k = 0; bytes != nullptr && k < count; ++k)
        cbalance_get(h, cbalance_statistic_name(k),
                     reinterpret_cast<double *>(PyBytes_AsString(bytes)) + k);
    return bytes;
}

PyObject *statistic_name(PyObject *, PyObject *place) {
    int k = 0;
    return PyArg_Parse(place, "i", &k) ? Py_BuildValue("z", cbalance_statistic_name(k)) : nullptr;
}

PyObject *defaults(PyObject *, PyObject *) {
    Owned table(PyDict_New());
    for (int k = 0; table && cbalance_option_name(k) != nullptr; ++k) {
        const char *name = cbalance_option_name(k), *word = nullptr;
        double number = 0;
        cbalance_get(nullptr, name, &number);
        if (takes_words(name))
            cbalance_get_string(nullptr, name, &word);
        if (!insert(table.get(), name,
                    word != nullptr ? PyUnicode_FromString(word) : PyFloat_FromDouble(number)))
            return nullptr;
    }
    return table.release();
}

// The lists that are not empty, as bytes that hold int64_t.
PyObject *lists(PyObject *, PyObject *capsule) {
    const cbalance_handle *h = handle_in(capsule);
    Owned table(h != nullptr ? PyDict_New() : nullptr);
    if (!table)
        return nullptr;
    for (const char *name : {"witness_rows", "witness_cols", "unsolved_rows", "unsolved_cols",
                             "vanishing_rows", "vanishing_cols", "row_blocks", "col_blocks"}) {
        int64_t count = 0;
        cbalance_get_indices(h, name, nullptr, 0, &count);
        if (count == 0)
            continue;
        PyObject *bytes = PyByteArray_FromStringAndSize(nullptr, count * size_of<int64_t>);
        if (!insert(table.get(), name, bytes))
            return nullptr;
        cbalance_get_indices(h, name, reinterpret_cast<int64_t *>(PyByteArray_AsString(bytes)),
                             count, &count);
    }
    return table.release();
}

PyObject *describe(PyObject *, PyObject *key) {
    const char *name = nullptr;
    return PyArg_Parse(key, "s", &name) ? Py_BuildValue("z", cbalance_describe(name)) : nullptr;
}

PyObject *version(PyObject *, PyObject *) {
    return PyUnicode_FromString(cbalance_version());
}

PyMethodDef methods[] = {{"create", create, METH_NOARGS, nullptr},
                         {"set_options", set_options, METH_VARARGS, nullptr},
                         {"call", call, METH_VARARGS, nullptr},
                         {"packed_statistics", packed_statistics, METH_O, nullptr},
                         {"statistic_name", statistic_name, METH_O, nullptr},
                         {"lists", lists, METH_O, nullptr},
                         {"defaults", defaults, METH_NOARGS, nullptr},
                         {"describe", describe, METH_O, nullptr},
                         {"version", version, METH_NOARGS, nullptr},
                         {}};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "_core", nullptr, 0, methods, nullptr, nullptr, nullptr, nullptr};

} // namespace

PyMODINIT_FUNC PyInit__core() {
    return PyModuleDef_Init(&definition);
}
