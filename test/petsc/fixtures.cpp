#include "petsc/fixtures.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace cbalance::testing {
namespace {

TEST_FAMILY(petsc) {
    ok(PetscInitializeNoArguments());
    std::atexit([] { (void)PetscFinalize(); });
}

PetscErrorCode keep_message(MPI_Comm, int, const char *, const char *, PetscErrorCode code,
                            PetscErrorType type, const char *text, void *kept) {
    if (type == PETSC_ERROR_INITIAL)
        *static_cast<std::string *>(kept) = text;
    return code;
}

// Later ranks get more.
PetscInt share_of(PetscInt size, int idle_rank) {
    const auto weight_before = [&](int rank) {
        int64_t sum = 0;
        for (int other = 0; other < rank; ++other)
            sum += other == idle_rank && rank_count() > 2 ? 0 : 2 + other;
        return sum;
    };
    const auto start = [&](int rank) {
        return size * weight_before(rank) / weight_before(rank_count());
    };
    return static_cast<PetscInt>(start(own_rank() + 1) - start(own_rank()));
}

template <class Visit>
void for_each_own_entry(const Matrix &a, Mat mat, Visit visit) {
    PetscInt first = 0, last = 0;
    ok(MatGetOwnershipRange(mat, &first, &last));
    for (auto i = static_cast<size_t>(first); i < static_cast<size_t>(last); ++i)
        for (auto k = static_cast<size_t>(a.rowptr[i]); k < static_cast<size_t>(a.rowptr[i + 1]);
             ++k)
            visit(static_cast<PetscInt>(i), PetscInt{a.colind[k]}, k);
}

Vector add_over_ranks(Vector values) {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM,
                  PETSC_COMM_WORLD);
    return values;
}

} // namespace

int rank_count() {
    int count = 0;
    MPI_Comm_size(PETSC_COMM_WORLD, &count);
    return count;
}

int own_rank() {
    int rank = 0;
    MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
    return rank;
}

void ok(PetscErrorCode code) {
    assert_int_equal(code, 0);
}

void expect_error(PetscErrorCode code, const std::string &part,
                  const std::function<PetscErrorCode()> &call) {
    std::string message;
    ok(PetscPushErrorHandler(keep_message, &message));
    const PetscErrorCode returned = call();
    ok(PetscPopErrorHandler());
    check_contains(message, part, __FILE__, __LINE__);
    assert_int_equal(returned, code);
    message.resize(1024);
    std::string first = message;
    MPI_Bcast(first.data(), 1024, MPI_CHAR, 0, PETSC_COMM_WORLD);
    assert_true(message == first);
}

Spread::Spread(const Matrix &given, int idle_rank) : a(given) {
    const PetscInt rows = share_of(a.rows, idle_rank), cols = share_of(a.cols, idle_rank);
    PetscInt first = 0;
    MPI_Exscan(&rows, &first, 1, MPIU_INT, MPI_SUM, PETSC_COMM_WORLD);
    const auto start = a.rowptr.begin() + (own_rank() > 0 ? first : 0);
    std::vector<PetscInt> own, foreign;
    for (PetscInt i = 0; i < rows; ++i) {
        own.push_back(std::min<PetscInt>(start[i + 1] - start[i], cols));
        foreign.push_back(std::min<PetscInt>(start[i + 1] - start[i], a.cols - cols));
    }
    ok(MatCreateAIJ(PETSC_COMM_WORLD, rows, cols, a.rows, a.cols, 0, own.data(), 0, foreign.data(),
                    &mat));
    for_each_own_entry(a, mat, [&](PetscInt i, PetscInt j, size_t k) {
        ok(MatSetValue(mat, i, j, a.values[k], INSERT_VALUES));
    });
    ok(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
    ok(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
    ok(MatCreateVecs(mat, &logy, &logx));
    ok(MatCreateVecs(mat, &c, &r));
    ok(VecSet(logx, 7));
    ok(VecSet(logy, 7));
}

Spread::~Spread() {
    for (Vec *vector : {&logx, &logy, &r, &c})
        (void)VecDestroy(vector);
    (void)MatDestroy(&mat);
}

Vector Spread::values() const {
    Vector all(a.values.size(), 0);
    for_each_own_entry(a, mat, [&](PetscInt i, PetscInt j, size_t k) {
        ok(MatGetValues(mat, 1, &i, 1, &j, &all[k]));
    });
    return add_over_ranks(all);
}

void Spread::assert_untouched() const {
    const auto same = [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); };
    assert_true(std::ranges::equal(values(), a.values, same));
    assert_true(gather(logx) == Vector(a.row_count(), 7) &&
                gather(logy) == Vector(a.col_count(), 7));
}

Vector gather(Vec vector) {
    PetscInt size = 0, first = 0, last = 0;
    const double *own = nullptr;
    ok(VecGetSize(vector, &size));
    ok(VecGetOwnershipRange(vector, &first, &last));
    Vector all(static_cast<size_t>(size), 0);
    ok(VecGetArrayRead(vector, &own));
    std::copy_n(own, last - first, all.begin() + first);
    ok(VecRestoreArrayRead(vector, &own));
    return add_over_ranks(all);
}

void scatter(const Vector &values, Vec vector) {
    PetscInt first = 0, last = 0;
    double *own = nullptr;
    ok(VecGetOwnershipRange(vector, &first, &last));
    ok(VecGetArray(vector, &own));
    std::copy(values.begin() + first, values.begin() + last, own);
    ok(VecRestoreArray(vector, &own));
}

Solver::Solver(bool distributed, std::initializer_list<Option> options) {
    ok(CBalanceCreate(PETSC_COMM_WORLD, &cb));
    ok(CBalanceSetDistributed(cb, distributed ? PETSC_TRUE : PETSC_FALSE));
    for (const Option &option : options)
        ok(CBalanceSet(cb, option.name, option.number));
    ok(CBalanceSetFromOptions(cb));
}

Solver::~Solver() {
    (void)CBalanceDestroy(&cb);
}

double Solver::get(const char *name) const {
    double value = 0;
    ok(CBalanceGet(cb, name, &value));
    return value;
}

CBalanceConvergedReason Solver::reason() const {
    CBalanceConvergedReason value = CBALANCE_CONVERGED_ITERATING;
    ok(CBalanceGetConvergedReason(cb, &value));
    return value;
}

std::string Solver::message() const {
    const char *text = nullptr;
    ok(CBalanceGetMessage(cb, &text));
    return text;
}

PetscErrorCode Solver::balance(const Spread &spread) const {
    return CBalanceBalance(cb, spread.mat, spread.logx);
}

PetscErrorCode Solver::scale(const Spread &spread, const Targets &targets) const {
    if (targets.r.empty())
        return CBalanceScale(cb, spread.mat, nullptr, nullptr, spread.logx, spread.logy);
    scatter(targets.r, spread.r);
    scatter(targets.c, spread.c);
    return CBalanceScale(cb, spread.mat, spread.r, spread.c, spread.logx, spread.logy);
}

void for_each_path(const std::function<void(bool)> &visit) {
    visit(false);
    if (rank_count() == 1)
        visit(true);
}

Matrix with_entry(const Matrix &a, const Entry &entry) {
    std::vector<Entry> entries = entries_of(a);
    std::erase_if(entries,
                  [&](const Entry &old) { return old.row == entry.row && old.col == entry.col; });
    entries.push_back(entry);
    return from_entries(a.row_count(), a.col_count(), entries);
}

} // namespace cbalance::testing
