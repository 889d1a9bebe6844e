#include "routines.hpp"

#include "common/generators.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace cbalance::testing {
namespace {

int springs(void *user, const double *x, double *f, double *gradient, double *hessian) {
    const Arguments &in = *static_cast<const Arguments *>(user);
    const Vector &rowptr = in.at("rowptr"), &colind = in.at("colind"), &rest = in.at("demand");
    for (size_t i = 0; i < rest.size(); ++i) {
        double stiffness = 0;
        size_t diagonal = 0;
        for (auto k = static_cast<size_t>(rowptr[i]); k < static_cast<size_t>(rowptr[i + 1]); ++k) {
            const auto j = static_cast<size_t>(colind[k]);
            const double stretch = x[i] - (i == j ? rest[i] : x[j]);
            *f += std::cosh(stretch) / (i == j ? 1 : 2);
            gradient[i] += std::sinh(stretch);
            stiffness += std::cosh(stretch);
            diagonal = i == j ? k : diagonal;
            if (hessian != nullptr)
                hessian[k] = -std::cosh(stretch);
        }
        if (hessian != nullptr)
            hessian[diagonal] = stiffness;
    }
    return 0;
}

// How an array's numbers lie in memory.
struct Format {
    size_t bytes;
    void (*store)(double value, void *place);
    double (*load)(const void *place);
};

template <class Number, size_t parts = 1>
constexpr Format format{parts * sizeof(Number),
                        [](double value, void *place) {
                            const auto number = static_cast<Number>(value);
                            std::memcpy(place, &number, sizeof number);
                        },
                        [](const void *place) {
                            Number number = 0;
                            std::memcpy(&number, place, sizeof number);
                            return static_cast<double>(number);
                        }};

// The arguments of one call, in the routine's own types.
class Frame {
  public:
    Frame(const Names &names, const Arguments &in, const Format &complex)
        : names_(names), in_(in), complex_(complex), arrays_(names.size()) {}

    template <class Parameter>
    Parameter pass(size_t k) {
        using Element = std::remove_const_t<std::remove_pointer_t<Parameter>>;
        if constexpr (std::is_function_v<Element>)
            return given(k).empty() ? nullptr : springs;
        else if constexpr (std::is_void_v<Element>)
            return names_[k] == "user" ? &in_ : pack(k, complex_);
        else if constexpr (std::is_pointer_v<Parameter>)
            return static_cast<Parameter>(pack(k, format<Element>));
        else
            return static_cast<Parameter>(given(k).front());
    }

    Reply reply(int status) {
        Names written;
        for (size_t k = 0; k < arrays_.size(); ++k) {
            const auto &[layout, before, after] = arrays_[k];
            if (before == after)
                continue;
            written.push_back(names_[k]);
            for (size_t i = 0; i < given(k).size(); ++i)
                given(k)[i] = layout.load(&after[i * layout.bytes]);
        }
        return {status, std::move(in_), written};
    }

  private:
    struct Array {
        Format layout;
        std::vector<unsigned char> before, after;
    };

    Vector &given(size_t k) { return in_.at(names_[k]); }

    void *pack(size_t k, const Format &layout) {
        Array &array = arrays_[k];
        const Vector &values = given(k);
        array.layout = layout;
        array.before.resize(values.size() * layout.bytes);
        for (size_t i = 0; i < values.size(); ++i)
            layout.store(values[i], &array.before[i * layout.bytes]);
        array.after = array.before;
        return values.empty() ? nullptr : array.after.data();
    }

    const Names &names_;
    Arguments in_;
    Format complex_;
    std::vector<Array> arrays_;
};

// The type of the function is erased, so that each signature costs one small instance of invoke.
using Erased = void (*)();

template <class... Parameters>
int invoke(Erased function, cbalance_handle *h, Frame &frame) {
    return [&]<size_t... k>(std::index_sequence<k...>) {
        return reinterpret_cast<int (*)(cbalance_handle *, Parameters...)>(function)(
            h, frame.pass<Parameters>(k)...);
    }
    (std::index_sequence_for<Parameters...>{});
}

struct Listing {
    template <class... Parameters>
    constexpr Listing(int (*routine)(cbalance_handle *, Parameters...), const char *full_name,
                      const char *stem, const char *words)
        : function(reinterpret_cast<Erased>(routine)), caller(invoke<Parameters...>),
          name(full_name), family(stem), arguments(words) {}

    Erased function;
    int (*caller)(Erased, cbalance_handle *, Frame &);
    const char *name, *family, *arguments;
};

Routine routine_of(const Listing &listing) {
    Names names;
    std::istringstream words(listing.arguments);
    for (std::string word; words >> word;)
        names.push_back(word);
    const Format complex = listing.name[0] == 'c' ? format<float, 2> : format<double, 2>;
    return {listing.name, listing.family, names, [=](cbalance_handle *h, const Arguments &in) {
                Frame frame(names, in, complex);
                return frame.reply(listing.caller(listing.function, h, frame));
            }};
}

#define ONE(x, family, width, words)                                                               \
    Listing(cbalance_##x##family##width, #x #family #width, #family, words)
#define REAL(family, width, words) ONE(s, family, width, words), ONE(d, family, width, words)
#define COMPLEX(family, width, words) ONE(c, family, width, words), ONE(z, family, width, words)
#define ALL(family, width, words) REAL(family, width, words), COMPLEX(family, width, words)
#define WIDTHS(precisions, family, words)                                                          \
    precisions(family, , words), precisions(family, _64, words)

std::vector<Routine> list_routines() {
    const Listing listings[] = {
        WIDTHS(ALL, balance, "n rowptr colind a logd work lwork"),
        WIDTHS(ALL, ipm_balance, "n rowptr colind a logd work lwork"),
        WIDTHS(ALL, scale, "m n rowptr colind a r c logx logy work lwork"),
        WIDTHS(ALL, ipm_scale, "m n rowptr colind a r c logx logy work lwork"),
        ALL(gescale, , "m n a lda r c logx logy work lwork"),
        WIDTHS(ALL, equilibrate, "m n rowptr colind a logx logy work lwork"),
        WIDTHS(ALL, match, "m n rowptr colind a match logx logy work lwork"),
        WIDTHS(REAL, flow, "n rowptr colind a demand x work lwork"),
        WIDTHS(REAL, sdd_factor, "n rowptr colind a"),
        ONE(, sdd_solve, , "nrhs b ldb x ldx"),
        ONE(, sdd_oracle, , "nrhs b ldb z ldz"),
        ONE(d, minimize, , "n rowptr colind function user x"),
        ONE(d, minimize, _64, "n rowptr colind function user x"),
        WIDTHS(ALL, apply_balance, "n rowptr colind a logd b"),
        WIDTHS(ALL, apply_scale, "m n rowptr colind a logx logy b"),
        ALL(gebal, , "job n a lda ilo ihi scale work lwork"),
        ALL(ggbal, , "job n a lda b ldb ilo ihi lscale rscale work lwork"),
        REAL(geev, , "jobvl jobvr n a lda wr wi vl ldvl vr ldvr work lwork"),
        COMPLEX(geev, , "jobvl jobvr n a lda w vl ldvl vr ldvr work lwork"),
        WIDTHS(ALL, csrbal,
               "job n rowptr colind a perm nblocks blockptr exponent browptr bcolind b work lwork"),
        WIDTHS(REAL, csrbak, "side n perm exponent m v ldv wi"),
        WIDTHS(COMPLEX, csrbak, "side n perm exponent m v ldv")};
    std::vector<Routine> routines;
    for (const Listing &listing : listings)
        routines.push_back(routine_of(listing));
    return routines;
}

void fill(Arguments &in, std::initializer_list<const char *> names, size_t size, double value) {
    for (const char *name : names)
        in[name] = Vector(size, value);
}

Arguments sparse_arguments(const Matrix &a) {
    const size_t n = a.row_count();
    Arguments in;
    in["rowptr"].assign(a.rowptr.begin(), a.rowptr.end());
    in["colind"].assign(a.colind.begin(), a.colind.end());
    in["a"] = a.values;
    fill(in, {"m", "n", "ldb", "ldx", "ldz", "ldv"}, 1, a.rows);
    fill(in, {"r", "c"}, n, 1);
    fill(in, {"demand", "wi"}, n, 0);
    fill(in, {"work"}, 0, 0);
    fill(in, {"lwork", "function"}, 1, 0);
    fill(in, {"nrhs"}, 1, 2);
    fill(in, {"job"}, 1, 'B');
    fill(in, {"side"}, 1, 'R');
    fill(in, {"nblocks"}, 1, unwritten);
    fill(in, {"logd", "logx", "logy", "x", "perm", "exponent", "match"}, n, unwritten);
    fill(in, {"blockptr", "browptr"}, n + 1, unwritten);
    fill(in, {"b", "bcolind"}, a.values.size(), unwritten);
    return in;
}

Arguments dense_arguments(const Matrix &a) {
    const size_t n = a.row_count();
    Arguments in;
    in["a"] = in["b"] = to_dense(transpose(a));
    for (double &value : in["b"])
        value *= value;
    fill(in, {"m", "n", "lda", "ldb", "ldvl", "ldvr"}, 1, a.rows);
    fill(in, {"r", "c"}, n, 1);
    fill(in, {"work"}, 0, 0);
    fill(in, {"lwork"}, 1, 0);
    fill(in, {"job"}, 1, 'B');
    fill(in, {"jobvl", "jobvr"}, 1, 'V');
    fill(in, {"ilo", "ihi"}, 1, unwritten);
    fill(in, {"logx", "logy", "scale", "lscale", "rscale", "w", "wr", "wi"}, n, unwritten);
    fill(in, {"vl", "vr"}, n * n, unwritten);
    return in;
}

} // namespace

int Routine::position(const std::string &argument) const {
    const auto place = std::ranges::find(arguments, argument);
    return place == arguments.end() ? 0 : 2 + static_cast<int>(place - arguments.begin());
}

const std::vector<Routine> &all_routines() {
    static const std::vector<Routine> routines = list_routines();
    return routines;
}

const Routine &routine_named(std::string_view name) {
    for (const Routine &routine : all_routines())
        if (routine.name == name)
            return routine;
    throw std::invalid_argument("no routine is named " + std::string(name));
}

Arguments arguments_for(const Routine &routine, const Matrix &a) {
    const std::string &family = routine.family;
    const size_t n = a.row_count();
    if (routine.position("lda") > 0)
        return dense_arguments(a);
    const bool sdd = family.starts_with("sdd") || family == "minimize";
    Arguments in = sparse_arguments(sdd ? sdd_matrix(a) : a);
    if (family.starts_with("apply") || family == "minimize")
        for (const char *name : {"logd", "logx", "logy", "x"})
            in[name] = Random(1).normals(n, 1);
    if (routine.position("nrhs") > 0) {
        in["b"] = Random(1).normals(2 * n, 1);
        fill(in, {"x", "z"}, 2 * n, unwritten);
    }
    if (family == "csrbak") {
        in["m"] = {2};
        in["v"] = Random(1).normals(2 * n, 1);
        std::iota(in["perm"].rbegin(), in["perm"].rend(), 0);
        std::iota(in["exponent"].begin(), in["exponent"].end(), 0);
    }
    return in;
}

Matrix sdd_matrix(const Matrix &a) {
    Matrix m = symmetric_part(a);
    const Vector sums = row_sums(m);
    size_t k = 0;
    for (const auto &[row, col, value] : entries_of(m))
        m.values[k++] = row == col ? 1 + sums[row] - value : -value;
    return m;
}

} // namespace cbalance::testing
