// One call of xGEEV, xGEEVX or xGEBAL with all its arrays, to be made with or without the drop-in.
#pragma once

#include <complex>
#include <cstring>
#include <string>
#include <vector>

#include <dlfcn.h>

#include "common/unit.hpp"

namespace cbalance::testing {

enum class Library { lapack, drop_in };

inline void *find_routine(Library library, const std::string &symbol) {
    void *const global = dlsym(RTLD_DEFAULT, symbol.c_str());
    Dl_info lapack;
    assert_true(dladdr(dlsym(RTLD_DEFAULT, "dhseqr_"), &lapack) != 0);
    void *const own = dlsym(dlopen(lapack.dli_fname, RTLD_LAZY | RTLD_NOLOAD), symbol.c_str());
    assert_true(own != nullptr && own != global);
    return library == Library::lapack ? own : global;
}

template <class T>
struct Call {
    using Real = decltype(std::real(T{}));
    using Wide = std::complex<double>;
    static constexpr bool real = std::is_same_v<T, Real>;
    static constexpr char letter = "czsd"[2 * real + (sizeof(Real) == 8)];
    static constexpr Real unset = -77;

    std::string routine; // "geev", "geevx" or "gebal", whose JOB is balanc
    char balanc = 'B', jobvl = 'V', jobvr = 'V', sense = 'N';
    int n, lda = n + 1, ldvl = n + 2, ldvr = n + 3, lwork = n * (n + 40) + 1;
    int ilo = -7, ihi = -7, info = -99;
    std::vector<T> a = array<T>(n * lda), vl = array<T>(n * ldvl), vr = array<T>(n * ldvr),
                   w = array<T>(n), work = array<T>(lwork);
    std::vector<Real> wi = array<Real>(n), scale = wi, rconde = wi, rcondv = wi, abnrm = {unset};

    // entry(i, j) is complex, and its real part is taken in s and d.
    template <class Entry>
    Call(const std::string &name, int order, Entry entry) : routine(name), n(order) {
        for (int j = 0; j < n; ++j)
            for (int i = 0; i < n; ++i)
                a[index(i, j, lda)] = narrow(entry(i, j));
    }

    static std::size_t index(int i, int j, int ld) {
        return static_cast<std::size_t>(i + std::ptrdiff_t{j} * ld);
    }

    static T narrow(Wide z) {
        if constexpr (real)
            return static_cast<T>(z.real());
        else
            return static_cast<T>(z);
    }

    template <class Element>
    static std::vector<Element> array(int length) {
        return std::vector<Element>(static_cast<std::size_t>(length) + 1, unset);
    }

    // The drop-in is called as many programs in C call LAPACK, without the hidden lengths.
    template <class... Arguments>
    void invoke(Library library, Arguments... arguments) {
        using Length = std::size_t;
        void *const address = find_routine(library, letter + routine + "_");
        if (library == Library::drop_in)
            reinterpret_cast<void (*)(Arguments...)>(address)(arguments...);
        else
            reinterpret_cast<void (*)(Arguments..., Length, Length, Length, Length)>(address)(
                arguments..., 1, 1, 1, 1);
    }

    void run(Library library) {
        std::vector<double> scratch(2 * w.size()); // IWORK or RWORK
        const auto driver = [&](auto... values) {
            if (routine == "geevx")
                invoke(library, &balanc, &jobvl, &jobvr, &sense, &n, a.data(), &lda, values...,
                       vl.data(), &ldvl, vr.data(), &ldvr, &ilo, &ihi, scale.data(), abnrm.data(),
                       rconde.data(), rcondv.data(), work.data(), &lwork, scratch.data(), &info);
            else if (real)
                invoke(library, &jobvl, &jobvr, &n, a.data(), &lda, values..., vl.data(), &ldvl,
                       vr.data(), &ldvr, work.data(), &lwork, &info);
            else
                invoke(library, &jobvl, &jobvr, &n, a.data(), &lda, values..., vl.data(), &ldvl,
                       vr.data(), &ldvr, work.data(), &lwork, scratch.data(), &info);
        };
        if (routine == "gebal")
            invoke(library, &balanc, &n, a.data(), &lda, &ilo, &ihi, scale.data(), &info);
        else if (real)
            driver(w.data(), wi.data());
        else
            driver(w.data());
    }

    Call after(Library library) const {
        Call copy = *this;
        copy.run(library);
        return copy;
    }

    Wide entry(int i, int j) const { return a[index(i, j, lda)]; }
    double factor(int i) const { return scale[index(i, 0, 0)]; }
    double imaginary_part(int j) const { return real ? wi[index(j, 0, 0)] : 0; }
    Wide value(int j) const { return Wide(w[index(j, 0, 0)]) + Wide(0, imaginary_part(j)); }

    // Component i of eigenvector j, from LAPACK's packed pairs.
    Wide component(bool left, int i, int j) const {
        const auto at = [&](int column) {
            return Wide(left ? vl[index(i, column, ldvl)] : vr[index(i, column, ldvr)]);
        };
        if (imaginary_part(j) == 0)
            return at(j);
        return imaginary_part(j) > 0 ? at(j) + Wide(0, 1) * at(j + 1)
                                     : at(j - 1) - Wide(0, 1) * at(j);
    }

    std::string name() const {
        return letter + routine + " " + std::string{balanc, jobvl, jobvr, sense} +
               " n=" + std::to_string(n) + " lwork=" + std::to_string(lwork);
    }
};

// Every output, with the padding of the arrays.
template <class T>
void expect_same_bits(const Call<T> &ours, const Call<T> &theirs) {
    using C = Call<T>;
    assert_int_equal(ours.info, theirs.info);
    assert_int_equal(ours.ilo, theirs.ilo);
    assert_int_equal(ours.ihi, theirs.ihi);
    assert_memory_equal(ours.work.data(), theirs.work.data(), sizeof(T));
    for (const auto array : {&C::a, &C::w, &C::vl, &C::vr})
        assert_memory_equal((ours.*array).data(), (theirs.*array).data(),
                            (ours.*array).size() * sizeof(T));
    for (const auto array : {&C::wi, &C::scale, &C::abnrm, &C::rconde, &C::rcondv})
        assert_memory_equal((ours.*array).data(), (theirs.*array).data(),
                            (ours.*array).size() * sizeof(typename C::Real));
}

// Adds test(T{}) for the four precisions.
template <class Test>
void add_precisions(const std::string &name, Test test) {
    add_test("s_" + name, [=] { test(float{}); });
    add_test("d_" + name, [=] { test(double{}); });
    add_test("c_" + name, [=] { test(std::complex<float>{}); });
    add_test("z_" + name, [=] { test(std::complex<double>{}); });
}

// Calls visit(call) for the valid letters of the call's routine, some of them in lower case.
template <class T, class Visit>
void for_each_job(Call<T> call, const std::string &balancings, Visit visit) {
    const bool expert = call.routine == "geevx";
    for (const char balanc : expert ? balancings : "B")
        for (const std::string jobs : {"NNN", "nvn", "VNN", "vVN", "NNV", "NVv", "VVe", "VVB"}) {
            if (!expert && jobs[2] != 'N' && jobs[2] != 'n')
                continue;
            call.balanc = balanc;
            call.jobvl = jobs[0];
            call.jobvr = jobs[1];
            call.sense = jobs[2];
            note_case(call.name());
            visit(call);
        }
}

// A tridiagonal Toeplitz matrix whose eigenvalues LAPACK gets wrong, and an exact scaling does not.
// They are real for a positive sign, and imaginary for a negative one.
struct Toeplitz {
    static constexpr int order = 64;
    double sign = 1;

    std::complex<double> operator()(int i, int j) const {
        return i == j + 1 ? 1 : j == i + 1 ? sign / 4 : 0;
    }

    std::complex<double> eigenvalue(int k) const {
        return std::sqrt(std::complex(sign)) * std::cos((k + 1) * std::acos(-1.0) / (order + 1));
    }
};

} // namespace cbalance::testing
