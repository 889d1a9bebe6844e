#include "io/cell.hpp"
#include "io/write.hpp"

#include "files.hpp"

namespace cbalance::testing {
namespace {

namespace fs = std::filesystem;

void save(const std::string &path, const io::Matrix &matrix) {
    io::OutputFile file(path);
    io::write_matrix(file, matrix);
    file.commit();
}

TEST(matrices_read_back_bit_for_bit) {
    const Scratch scratch;
    io::Matrix matrix = io::parse_matrix(",\"=a,\"\"b\",007\nZ\u00fcrich,1,\nMARCH1,1,1\n");
    matrix.values = {0.1 + 0.2, 5e-324, -1.7976931348623157e308};
    for (const char *path : {"a.mtx", "a.mtx.gz", "a.csv", "a.tsv.gz"}) {
        save(path, matrix);
        const io::Matrix back = io::read_matrix(path);
        assert_true(back.values == matrix.values && back.colind == matrix.colind);
    }
    assert_true(io::read_matrix("a.csv").col_labels == matrix.col_labels);
    assert_true(io::read_matrix("a.tsv.gz").row_labels == matrix.row_labels);
    assert_contains(get("a.csv"), "\uFEFF,\"'=a,\"\"b\",\"'007\"\n");
}

TEST(complex_matrices_go_to_matrix_market_only) {
    const Scratch scratch;
    const std::string text = coordinate("complex general", "1 2 1\n1 2 3 -4.5\n");
    save("a.mtx", io::parse_matrix(text));
    assert_text(get("a.mtx"), text);
    expect_error([&] { save("a.csv", io::parse_matrix(text)); }, "cannot hold complex",
                 io::Fault::cannot_create);
    assert_int_equal(scratch.file_count(), 1);
}

TEST(labels_stay_text_in_a_spreadsheet) {
    for (const std::string label : {"=1+1", "+x", "-x", "@SUM(A1)", "007", "1E5", "1/2", "12:30",
                                    "SEPT2", "1-Mar", "true", "'=x"}) {
        assert_text(io::guard_label(label), "'" + label);
        assert_text(io::unguard_label("'" + label), label);
    }
    for (const std::string label : {"North", "May", "chr1:20", "'s-Hertogenbosch", ""}) {
        assert_text(io::guard_label(label), label);
        assert_text(io::unguard_label(label), label);
    }
}

TEST(factors_and_positions_are_tables) {
    const Scratch scratch;
    const io::Matrix matrix = io::parse_matrix("x,1\ny,2\n");
    const double logx[] = {0.1, -HUGE_VAL};
    const double logy[] = {-3};
    const io::NamedVector factors[] = {{"logx", logx, matrix.row_labels}, {"logy", logy, {}}};
    io::OutputFile csv("f.csv");
    io::write_factors(csv, factors);
    csv.commit();
    assert_text(get("f.csv"),
                "factor,index,value,label\nlogx,1,0.1,\"x\"\nlogx,2,-inf,\"y\"\nlogy,1,-3,\n");
    const io::Position positions[] = {{2, 1}};
    io::OutputFile tsv("v.tsv");
    io::write_positions(tsv, positions, matrix);
    tsv.commit();
    assert_text(get("v.tsv"), "row\tcol\trow_label\tcol_label\n2\t1\t\"y\"\t\n");
}

TEST(a_file_is_replaced_whole_or_not_at_all) {
    const Scratch scratch;
    put("old", "old");
    const auto mode = fs::perms::owner_read | fs::perms::owner_write;
    fs::permissions("old", mode);
    fs::create_symlink("old", "link");
    io::OutputFile("link").write(std::string(1 << 20, 'x'));
    assert_text(get("old"), "old");
    assert_int_equal(scratch.file_count(), 2);

    io::OutputFile file("link");
    file.write("new");
    file.commit();
    assert_text(get("old"), "new");
    assert_true(fs::is_symlink("link") && fs::status("old").permissions() == mode);
    expect_error([] { io::OutputFile("none/a"); }, "cannot create none/a: No such file",
                 io::Fault::cannot_create);
    expect_error([] { io::OutputFile("."); }, "directory", io::Fault::cannot_create);
}

} // namespace
} // namespace cbalance::testing
