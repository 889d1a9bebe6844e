#include "foreign.hpp"

#include "error.hpp"

namespace cbalance::io {
namespace {

using namespace std::string_view_literals;

struct Format {
    std::string_view signature;
    const char *advice;
};

constexpr const char *workbook = "a workbook or a zip archive; save the sheet as CSV, or unpack it";
constexpr const char *r_data =
    "R data (.rds or .RData); in R, convert it with write.csv(readRDS(FILE), \"a.csv\")";

constexpr Format formats[] = {
    {"\x93NUMPY", "a NumPy array (.npy); in Python, convert it with "
                  "numpy.savetxt(\"a.txt\", numpy.load(FILE))"},
    {"\x89HDF\r\n", "an HDF5 file, such as a .cool or .mcool contact map; convert one of those "
                    "with: cooler dump --header FILE > a.tsv"},
    {"HIC\0"sv, "a .hic contact map; convert it with hic2cool, and then cooler dump --header"},
    {"MATLAB 5.0 MAT", "a MATLAB file; in MATLAB, convert it with writematrix(A, \"a.csv\")"},
    {"MATLAB 7.3 MAT", "a MATLAB file; in MATLAB, convert it with writematrix(A, \"a.csv\")"},
    {"PAR1\x15", "a Parquet file; in Python, convert it with "
                 "pandas.read_parquet(FILE).to_csv(\"a.csv\")"},
    {"ARROW1\0"sv, "a Feather file; in Python, convert it with "
                   "pandas.read_feather(FILE).to_csv(\"a.csv\")"},
    {"X\n\0\0\0"sv, r_data},
    {"RDX3\nX\n", r_data},
    {"PK\3\4", workbook},
    {"\xD0\xCF\x11\xE0", workbook},
};

// The name of a zip archive's first member has its length at byte 26, and starts at byte 30.
bool is_npz(std::string_view bytes) {
    return bytes.starts_with("PK\3\4") && bytes.size() > 30 &&
           bytes.substr(30, static_cast<unsigned char>(bytes[26])).ends_with(".npy");
}

} // namespace

void refuse_foreign_format(std::string_view bytes) {
    if (is_npz(bytes))
        refuse("this is a NumPy or SciPy archive (.npz); in Python, convert a sparse matrix with "
               "scipy.io.mmwrite(\"a.mtx\", scipy.sparse.load_npz(FILE)), and an array with "
               "numpy.savetxt(\"a.txt\", numpy.load(FILE)[NAME])");
    for (const Format &format : formats)
        if (bytes.starts_with(format.signature))
            refuse(std::string("this is ") + format.advice);
    if (bytes.size() > 512 && bytes.substr(257).starts_with("ustar") && bytes[99] == '\0')
        refuse("this is a tar archive; unpack it, and name the .mtx file inside");
}

} // namespace cbalance::io
