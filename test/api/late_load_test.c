/* Usage: test_late_load LIBRARY
 * Loads the library for the first time after a fork. It must not hang where the parent has used
 * GNU OpenMP, and must keep its threads in other processes. */
#include <cbalance.h>

#include <dirent.h>
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { n = 500, watchdog_seconds = 60 };
enum { passed = 0, failed = 1, skipped = 77 };

static const char *library_path;

/* ISO C has no cast from dlsym's result to a function. */
static int find(void *library, const char *name, void *function) {
    void *const address = library != NULL ? dlsym(library, name) : NULL;
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static int count_threads(void) {
    DIR *const tasks = opendir("/proc/self/task");
    if (tasks == NULL)
        return 0;
    int count = 0;
    for (const struct dirent *task = readdir(tasks); task != NULL; task = readdir(tasks))
        count += task->d_name[0] != '.';
    closedir(tasks);
    return count;
}

/* An emulator may give 0 for the flags, by which the library knows a forked process. */
static int kernel_reports_flags(void) {
    char flags[16] = "0";
    FILE *const file = fopen("/proc/self/stat", "r");
    if (file == NULL)
        return 0;
    const int found = fscanf(file, "%*[^)]) %*s %*s %*s %*s %*s %*s %15s", flags);
    fclose(file);
    return found == 1 && strcmp(flags, "0") != 0;
}

/* Makes a matrix doubly stochastic on this many threads, and checks its row sums. */
static int load_and_solve(int threads) {
    static int32_t rowptr[n + 1], colind[n * n];
    static double a[n * n], logx[n], logy[n];
    for (int k = 0; k < n * n; ++k) {
        rowptr[k / n + 1] = k + 1;
        colind[k] = k % n;
        a[k] = 2 + sin(k);
    }
    void *const library = dlopen(library_path, RTLD_NOW);
    __typeof__(cbalance_create) *create = NULL;
    __typeof__(cbalance_set) *set = NULL;
    __typeof__(cbalance_dscale) *scale = NULL;
    __typeof__(cbalance_destroy) *destroy = NULL;
    cbalance_handle *h = NULL;
    if (!find(library, "cbalance_create", &create) || !find(library, "cbalance_set", &set) ||
        !find(library, "cbalance_dscale", &scale) || !find(library, "cbalance_destroy", &destroy) ||
        create(&h) != CBALANCE_OK)
        return failed;
    int ok = set(h, "threads", threads) == CBALANCE_OK && set(h, "tol", 1e-10) == CBALANCE_OK &&
             scale(h, n, n, rowptr, colind, a, NULL, NULL, logx, logy, NULL, 0) == CBALANCE_OK;
    destroy(h);
    for (int i = 0; i < n; ++i) {
        double sum = 0;
        for (int j = 0; j < n; ++j)
            sum += a[i * n + j] * exp(logx[i] + logy[j]);
        ok = ok && fabs(sum - 1) <= 1e-9;
    }
    return ok ? passed : failed;
}

static int solves(void) {
    return load_and_solve(2);
}

/* OpenMP's threads outlive the call. This process has at most two beforehand. */
static int solves_on_threads(void) {
    const int before = count_threads();
    if (load_and_solve(3) != passed)
        return failed;
    const int has_openmp = dlsym(dlopen(library_path, RTLD_NOW), "omp_get_max_threads") != NULL;
    return !has_openmp || count_threads() > before ? passed : failed;
}

static int in_child(int (*test)(void)) {
    const pid_t child = fork();
    if (child == 0) {
        alarm(watchdog_seconds);
        _exit(test());
    }
    int status = 0;
    const int exited = child > 0 && waitpid(child, &status, 0) == child && WIFEXITED(status);
    return exited ? WEXITSTATUS(status) : failed;
}

static void do_nothing(void *unused) {
    (void)unused;
}

/* What GCC makes of an empty parallel region. */
static int use_gnu_openmp(void) {
    void (*parallel)(void (*)(void *), void *, unsigned, unsigned) = NULL;
    if (!find(dlopen("libgomp.so.1", RTLD_NOW), "GOMP_parallel", &parallel))
        return 0;
    parallel(do_nothing, NULL, 2, 0);
    return 1;
}

static int report(const char *claim, int outcome) {
    fprintf(stderr, "%s: %s\n", outcome == passed ? "passed" : "FAILED", claim);
    return outcome;
}

int main(int argc, char **argv) {
    if (argc != 2)
        return failed;
    library_path = argv[1];
    if (!kernel_reports_flags()) {
        puts("skipped: /proc/self/stat has no flags");
        return skipped;
    }
    if (report("a child of a parent without OpenMP has threads", in_child(solves_on_threads)))
        return failed;
    if (!use_gnu_openmp()) {
        puts("skipped: GNU OpenMP is missing");
        return skipped;
    }
    return report("a child of a parent that used OpenMP solves", in_child(solves)) ||
           report("that parent has threads", solves_on_threads());
}
