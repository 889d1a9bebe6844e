#include "common/instances.hpp"

#include "common/checks.hpp"
#include "common/generators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace cbalance::testing {
namespace {

using Kind = Instance::Kind;

// Sorted, and with one entry in each place.
Matrix canonical(size_t rows, size_t cols, std::vector<Entry> entries) {
    const auto place = [](const Entry &entry) { return std::pair(entry.row, entry.col); };
    std::stable_sort(entries.begin(), entries.end(),
                     [&](const Entry &a, const Entry &b) { return place(a) < place(b); });
    entries.erase(std::unique(entries.begin(), entries.end(),
                              [&](const Entry &a, const Entry &b) { return place(a) == place(b); }),
                  entries.end());
    return from_entries(rows, cols, entries);
}

// A diagonal, and each vertex joined both ways to neighbours(v).
Matrix joined(size_t n, const std::function<std::vector<size_t>(size_t)> &neighbours) {
    std::vector<Entry> entries;
    for (size_t v = 0; v < n; ++v) {
        entries.push_back({v, v, 1});
        for (const size_t u : neighbours(v))
            if (u < n)
                entries.insert(entries.end(), {{v, u, 1}, {u, v, 1}});
    }
    return canonical(n, n, entries);
}

size_t root_of(size_t n, double degree) {
    return static_cast<size_t>(std::lround(std::pow(static_cast<double>(n), 1 / degree)));
}

struct Pattern {
    const char *name;
    Matrix (*make)(size_t n);
};

std::vector<Pattern> patterns() {
    using List = std::vector<size_t>;
    return {
        {"path", [](size_t n) { return joined(n, [](size_t v) { return List{v + 1}; }); }},
        {"band",
         [](size_t n) { return joined(n, [](size_t v) {
                            return List{v + 1, v + 2, v + 3};
                        }); }},
        {"strip", [](size_t n) { return drifting_strip(n / 3, 0, 1); }},
        {"ring", [](size_t n) { return joined(n, [n](size_t v) { return List{(v + 1) % n}; }); }},
        {"cycle", [](size_t n) { return random_irreducible(n, 0, 0, 1); }},
        {"tree",
         [](size_t n) { return joined(n, [](size_t v) {
                            return List{2 * v + 1, 2 * v + 2};
                        }); }},
        {"arrow", [](size_t n) { return joined(n, [](size_t) { return List{0}; }); }},
        {"grid", [](size_t n) { return grid_2d(root_of(n, 2), 0, 1); }},
        {"random", [](size_t n) { return random_irreducible(n, 2, 0, 1); }},
        {"hessenberg", [](size_t n) { return sparse_hessenberg(n, 1); }},
        {"blocks", [](size_t n) { return tiny_blocks(n / 3, 3, true, 1); }}};
}

Matrix with_random_values(Matrix a, double sigma, uint64_t seed) {
    Random random(seed);
    for (double &value : a.values)
        value = random.log_normal(sigma);
    return a;
}

Vector net_outflow(const Matrix &a) {
    Vector net = row_sums(a);
    const Vector in = row_sums(transpose(a));
    for (size_t v = 0; v < net.size(); ++v)
        net[v] -= in[v];
    return net;
}

// Whole numbers from 1 to 9, whose sums are exact.
Matrix with_digits(Matrix a) {
    Random random(3);
    for (double &value : a.values)
        value = static_cast<double>(1 + random.below(9));
    return a;
}

Instance posed(const std::string &problem, const Matrix &a) {
    const Matrix digits = with_digits(a);
    const size_t n = a.row_count();
    if (problem == "balance")
        return {Kind::balance, a};
    if (problem == "match")
        return {Kind::match, a};
    if (problem == "match_singular") {
        std::vector<Entry> entries = entries_of(a);
        Random random(7);
        std::erase_if(entries, [&](const Entry &) { return random.below(4) == 0; });
        return {Kind::match, from_entries(n, n, entries)};
    }
    if (problem == "stochastic")
        return {.kind = Kind::scale, .a = a, .may_be_infeasible = !has_perfect_matching(a)};
    if (problem == "margins")
        return {Kind::scale, a, {row_sums(digits), row_sums(transpose(digits))}};
    if (problem == "flow")
        return {Kind::flow, a, {}, net_outflow(digits)};
    if (problem == "halves") {
        Vector demand(n, 0);
        for (size_t v = 0; v < n / 2; ++v)
            demand[v] = 1, demand[n - 1 - v] = -1;
        return {Kind::flow, a, {}, demand};
    }
    // The same targets on both sides, but in another order.
    Targets targets{row_sums(digits), row_sums(digits)};
    Random random(4);
    for (size_t v = n - 1; v > 0; --v)
        std::swap(targets.c[v], targets.c[random.below(v + 1)]);
    return {.kind = Kind::scale, .a = a, .targets = targets, .may_be_infeasible = true};
}

Instance varied(const std::string &variant, Instance instance) {
    Matrix &a = instance.a;
    a = with_random_values(a, variant == "wide" ? 10 : 1, 2);
    if (variant == "shuffled")
        return renumbered(instance, 5);
    if (variant == "scaled")
        a = plant_balancing(a, 100, 6).a;
    if (variant == "cold") {
        instance.log_input = true;
        for (double &value : a.values)
            value = 100 * std::log(value);
    }
    return instance;
}

std::vector<size_t> random_order(size_t n, Random &random) {
    std::vector<size_t> order(n);
    std::iota(order.begin(), order.end(), 0);
    for (size_t k = n; k > 1; --k)
        std::swap(order[k - 1], order[random.below(k)]);
    return order;
}

Vector moved(const Vector &values, const std::vector<size_t> &place) {
    Vector result(values.size());
    for (size_t k = 0; k < values.size(); ++k)
        result[place[k]] = values[k];
    return result;
}

Instance transport(size_t points, const std::function<double(size_t, size_t)> &cost, double reg) {
    std::vector<Entry> entries;
    for (size_t i = 0; i < points; ++i)
        for (size_t j = 0; j < points; ++j)
            entries.push_back({i, j, -cost(i, j) / reg});
    return {.kind = Kind::scale, .a = from_entries(points, points, entries), .log_input = true};
}

} // namespace

Instance transport_between_gaussians(size_t points, double reg) {
    const auto at = [&](size_t k) {
        return static_cast<double>(k) / static_cast<double>(points - 1);
    };
    Instance instance = transport(
        points, [&](size_t i, size_t j) { return std::pow(at(i) - at(j), 2); }, reg);
    const auto gaussian = [&](double mean, double deviation) {
        Vector mass(points);
        for (size_t k = 0; k < points; ++k)
            mass[k] = std::exp(-std::pow((at(k) - mean) / deviation, 2) / 2);
        const double total = std::reduce(mass.begin(), mass.end());
        for (double &value : mass)
            value /= total;
        return mass;
    };
    instance.targets = {gaussian(0.2, 0.05), gaussian(0.6, 0.1)};
    return instance;
}

Instance transport_in_the_plane(size_t points, double reg, uint64_t seed) {
    Random random(seed);
    Vector place(4 * points);
    for (double &coordinate : place)
        coordinate = random.uniform();
    return transport(
        points,
        [&](size_t i, size_t j) {
            return std::pow(place[4 * i] - place[4 * j + 2], 2) +
                   std::pow(place[4 * i + 1] - place[4 * j + 3], 2);
        },
        reg);
}

Matrix sparse_hessenberg(size_t n, uint64_t seed) {
    Random random(seed);
    std::vector<Entry> entries{{0, n - 1, 1}};
    for (size_t i = 0; i < n; ++i) {
        if (i > 0)
            entries.push_back({i, i - 1, random.log_normal(1)});
        for (int k = 0; k < 3; ++k)
            entries.push_back({i, i + random.below(n - i), random.log_normal(1)});
    }
    return canonical(n, n, entries);
}

Matrix wide_bidiagonal(size_t n, uint64_t seed) {
    std::vector<Entry> entries;
    for (size_t i = 0; i < n; ++i)
        entries.insert(entries.end(), {{i, i, 1}, {i, i + 1, 1}});
    return with_random_values(from_entries(n, n + 1, entries), 1, seed);
}

Matrix tiny_blocks(size_t count, size_t size, bool chained, uint64_t seed) {
    std::vector<Entry> entries;
    for (size_t first = 0; first < count * size; first += size) {
        for (size_t k = 0; k < size * size; ++k)
            entries.push_back({first + k / size, first + k % size, 1});
        if (chained && first + size < count * size)
            entries.push_back({first + size - 1, first + size, 1});
    }
    return with_random_values(from_entries(count * size, count * size, entries), 1, seed);
}

Instance renumbered(const Instance &instance, uint64_t seed) {
    Random random(seed);
    const size_t m = instance.a.row_count(), n = instance.a.col_count();
    const std::vector<size_t> rows = random_order(m, random);
    const bool two_sided = instance.kind == Kind::scale || instance.kind == Kind::match;
    const std::vector<size_t> cols = two_sided ? random_order(n, random) : rows;
    std::vector<Entry> entries = entries_of(instance.a);
    for (Entry &entry : entries)
        entry = {rows[entry.row], cols[entry.col], entry.value};
    Instance result = instance;
    result.a = canonical(m, n, entries);
    result.targets = {moved(instance.targets.r, rows), moved(instance.targets.c, cols)};
    result.demand = moved(instance.demand, rows);
    return result;
}

std::vector<Family> cliff_families() {
    std::vector<Family> families;
    for (const Pattern &pattern : patterns())
        for (const std::string problem : {"balance", "stochastic", "margins", "infeasible", "flow",
                                          "halves", "match", "match_singular"})
            for (const std::string variant : {"plain", "shuffled", "scaled", "wide", "cold"})
                if (problem != "infeasible" || variant == "plain" || variant == "shuffled")
                    families.push_back(
                        {(pattern.name + ("/" + problem)).append("/").append(variant),
                         [=](size_t n) {
                             return varied(variant, posed(problem, pattern.make(n)));
                         }});
    const auto bidiagonal = [](size_t n) { return Instance{Kind::scale, wide_bidiagonal(n, 1)}; };
    families.push_back({"bidiagonal/stochastic/plain", bidiagonal});
    families.push_back(
        {"bidiagonal/stochastic/shuffled", [=](size_t n) { return renumbered(bidiagonal(n), 1); }});
    families.push_back(
        {"one_way_path/halves/plain", [](size_t n) {
             return posed("halves", transpose(lower_triangle(tridiagonal_toeplitz(n, 1, 0, 1))));
         }});
    families.push_back({"hessenberg/balance/norm50", [](size_t n) {
                            return Instance{
                                .kind = Kind::balance, .a = sparse_hessenberg(n, 1), .norm = 50};
                        }});
    for (const auto &[name, reg] : {std::pair{"/reg1e-3", 1e-3}, {"/reg1e-5", 1e-5}}) {
        families.push_back({std::string("transport/gaussians") + name, [own = reg](size_t n) {
                                return transport_between_gaussians(root_of(5 * n, 2), own);
                            }});
        families.push_back({std::string("transport/plane") + name, [own = reg](size_t n) {
                                return transport_in_the_plane(root_of(5 * n, 2), own, 1);
                            }});
    }
    return families;
}

Family family(const std::string &name) {
    for (const Family &known : cliff_families())
        if (known.name == name)
            return known;
    throw std::invalid_argument("no family " + name);
}

Solved solve(Handle &h, const Instance &instance) {
    h.set({"norm", instance.norm});
    h.set({"log_input", instance.log_input ? 1 : 0});
    if (instance.kind == Kind::scale) {
        Scaling result = scale(h, instance.a, instance.targets);
        return {result.status, std::move(result.logx), std::move(result.logy)};
    }
    if (instance.kind == Kind::match) {
        Matched result = match(h, instance.a);
        return {result.status, std::move(result.logx), std::move(result.logy),
                std::move(result.match)};
    }
    if (instance.kind == Kind::flow) {
        Flow result = flow(h, instance.a, instance.demand);
        return {result.status, std::move(result.x), {}};
    }
    Balancing result = balance(h, instance.a);
    return {result.status, std::move(result.logd), {}};
}

std::string fault_of(const Handle &h, const Instance &instance, const Solved &solved) {
    if (solved.status == CBALANCE_INFEASIBLE && instance.may_be_infeasible)
        return witness_holds(h, instance.a, instance.targets) ? "" : "a false witness";
    if (solved.status != CBALANCE_OK)
        return h.message();
    const Measure measure{instance.norm, instance.log_input};
    double residual = 0;
    if (instance.kind == Kind::scale) {
        residual = scale_residual(instance.a, instance.targets, solved.x, solved.y, measure);
    } else if (instance.kind == Kind::match) {
        residual = matching_residual(instance.a, solved.match, solved.x, solved.y, measure);
    } else if (instance.kind == Kind::flow) {
        residual = flow_residual(instance.a, instance.demand, solved.x, measure);
    } else {
        const BalanceCheck check = check_balance(instance.a, solved.x, measure);
        residual = std::max(check.residual, check.vanishing_share);
    }
    return residual <= h.get("tol") ? "" : "status 0 with a residual above tol";
}

} // namespace cbalance::testing
