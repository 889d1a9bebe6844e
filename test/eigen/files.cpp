// The specimens that are read from files.
#include "common/collection.hpp"
#include "eigen/families.hpp"

#include <cstdlib>
#include <fstream>
#include <nlohmann/json.hpp>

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
