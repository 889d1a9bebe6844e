// The specimens that are read from files.
#include "common/collection.hpp"
#include "eigen/errors.hpp"
#include "eigen/families.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

namespace cbalance::testing {
namespace {

const nlohmann::json &expected() {
    static const auto all =
        nlohmann::json::parse(std::ifstream(CBALANCE_EIGEN_CASES "/expected.json"));
    return all;
}

} // namespace

std::vector<std::string> case_names(bool finite) {
    std::vector<std::string> names;
    for (const auto &[name, answer] : expected().items())
        if (answer.contains("eigenvalues_re_im") == finite)
            names.push_back(name);
    return names;
}

Specimen load_case(const std::string &name) {
    const Dense a = load_dense(CBALANCE_EIGEN_CASES "/" + name + ".mtx");
    const nlohmann::json &answer = expected().at(name);
    // An answer from LAPACK is no truth to judge LAPACK by.
    if (!answer.contains("eigenvalues_re_im") ||
        answer.at("eigenvalues_from").get<std::string>().find("DGEEVX") != std::string::npos)
        return a;
    Spectrum w;
    for (const nlohmann::json &pair : answer.at("eigenvalues_re_im"))
        w.emplace_back(pair.at(0).get<double>(), pair.at(1).get<double>());
    return {a, closed_form(w)};
}

std::vector<std::string> find_names() {
    std::vector<std::string> names;
    for (const auto &file : std::filesystem::directory_iterator(CBALANCE_EIGEN_CASES "/finds"))
        names.push_back(file.path().stem());
    std::ranges::sort(names);
    return names;
}

std::string find_path(const std::string &name) {
    return CBALANCE_EIGEN_CASES "/finds/" + name + ".mtx";
}

void write_specimen(const std::string &path, const Specimen &specimen, const std::string &remark) {
    const Dense &a = specimen.a;
    const bool complex = is_complex(a.precision);
    std::ofstream file(path);
    file.precision(17);
    file << "%%MatrixMarket matrix array " << (complex ? "complex" : "real") << " general\n% "
         << remark << "\n% precision " << static_cast<char>(a.precision) << '\n';
    if (const Truth truth = specimen.best_truth(); truth.exact)
        for (const Complex w : truth.w)
            file << "% eigenvalue " << w.real() << ' ' << w.imag() << '\n';
    file << a.rows << ' ' << a.cols << '\n';
    for (const Complex x : a.values)
        (complex ? file << x.real() << ' ' << x.imag() : file << x.real()) << '\n';
    if (!file.flush())
        throw std::runtime_error("cannot write " + path);
}

Specimen read_specimen(const std::string &path) {
    Specimen specimen = load_dense(path);
    Spectrum w;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line) && line.starts_with('%');) {
        std::istringstream words(line.substr(1));
        std::string key;
        words >> key;
        if (char letter = 0; key == "precision" && words >> letter)
            specimen.a = rounded(specimen.a, static_cast<Precision>(letter));
        if (double re = 0, im = 0; key == "eigenvalue" && words >> re >> im)
            w.emplace_back(re, im);
    }
    if (w.size() == specimen.a.rows)
        specimen.truth = Truth{w, 2 * epsilon(Precision::d) * spectral_radius(w), true};
    return specimen;
}

std::vector<std::string> collection_names(size_t largest_order) {
    std::vector<std::string> names;
    for (const CollectionEntry &entry : collection())
        if (entry.rows == entry.cols && entry.rows <= largest_order)
            names.push_back(entry.name);
    return names;
}

Specimen load_from_collection(const std::string &name) {
    const char *folder = std::getenv("CBALANCE_MATRICES");
    if (folder == nullptr)
        throw std::runtime_error("CBALANCE_MATRICES is not set");
    const Dense a = load_dense(folder + ("/" + name + ".mtx.gz"));
    return a.rows <= 500 ? Specimen(a) : Specimen(a, Truth{});
}

} // namespace cbalance::testing
