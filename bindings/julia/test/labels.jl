using .Arrays: Named, Offset

refused(f::Function, text::String) = (e = thrown(f); e isa ArgumentError && occursin(text, e.msg))

@testset "labels" begin
    X = [41.0 13 37; 17 58 11; 29 23 64]
    areas, years = ["north", "mid", "south"], [2020, 2021, 2022]
    r, c = [150.0, 110, 140], [100.0, 120, 180]
    truth = copy(X)
    for _ in 1:200
        truth .*= r ./ row_sums(truth)
        truth .*= (c ./ col_sums(truth))'
    end
    A = Named(X, (areas, years))
    rake(A, r, c; keywords...) = apply(scale(A, r, c; tol = 1e-12, keywords...), A; keywords...)

    @testset "targets" begin
        named = reverse(areas .=> r)
        for given in (r, named, Dict(named), (mid = 110, south = 140, north = 150), Tuple(named),
                      (n = reverse(r), area = reverse(areas)), [named; "alle" => 400],
                      [(area = a, n = n) for (a, n) in named], Named(reverse(r), (reverse(areas),)),
                      Named(reshape(reverse(r), 1, 3), (["n"], reverse(areas))))
            @test rake(A, given, (n = reverse(c), year = reverse(years))).data ≈ truth
        end
        @test rake(A', Dict(years .=> c), Dict(named)) ≈ truth'
        @test rake(view(A, 3:-1:1, :), Dict(named), c) ≈ truth[3:-1:1, :]
        @test rake(X, Dict(1:3 .=> r), c) ≈ truth
        @test refused(() -> scale(X, Dict(named), c), "only in r")
        @test refused(() -> scale(A, named[1:2], c), "only in A, \"north\"")
        @test refused(() -> scale(A, [named; "east" => 1], c), "only in r, \"east\"")
        @test refused(() -> scale(A, [named; "mid" => 1], c), "repeat \"mid\"")
        @test_logs (:warn, r"by position") scale(X, Named(r, (areas,)), c)
    end

    @testset "another matrix" begin
        F, flipped = scale(A, r, c; tol = 1e-12), Named(X[3:-1:1, :], (reverse(areas), years))
        @test apply(F, flipped).data ≈ truth[3:-1:1, :]
        @test scale(flipped, reverse(r), c; start = F).logx ≈ reverse(F.logx)
        @test refused(() -> apply(F, A'), "differ")
    end

    @testset "square" begin
        p = [2, 3, 1]
        mixed = Named(X[:, p], (areas, areas[p]))
        @test apply(balance(mixed), mixed).data ≈ apply(balance(X), X)[:, p]
        @test CBalance.eigvals(mixed) ≈ eigvals(X)
        @test geev(mixed).values == geev(X).values
        @test flow(mixed, (south = 1, north = 2, mid = -3)).x ≈ flow(X, [2, -3, 1]).x
        upper = Named(triu(X)[:, p], (areas, areas[p]))
        @test scale(upper, r; symmetric = true).logx ≈ scale(triu(X), r; symmetric = true).logx
        @test refused(() -> balance(Named(X, (areas, ["north", "mid", "east"]))), "\"east\"")
        @test_logs (:warn, r"by position") balance(A)
    end

    @testset "offset axes" begin
        @test rake(Offset(X, -1), Offset(r, -1), Dict(0:2 .=> c)).data ≈ truth
        @test_throws DimensionMismatch scale(Offset(X, -1), r, c)
        @test refused(() -> scale(X, Offset(r, -1), c), "only in r, 0")
    end

    @testset "tables" begin
        wide = (area = areas, a = X[:, 1], b = X[:, 2], c = X[:, 3])
        @test rake(wide, Dict(areas .=> r), (c = 180, a = 100, b = 120)).b ≈ truth[:, 2]
        long = (area = repeat(areas, 3), year = repeat(years; inner = 3), n = vec(X))
        @test rake(long, Dict(areas .=> r), Dict(years .=> c)).n ≈ vec(truth)
        bare = (i = repeat(1:3, 3), j = long.year, n = long.n)
        @test refused(() -> scale(bare), "form = :long")
        @test rake(bare, r, c; form = :long).n ≈ vec(truth)
        @test refused(() -> scale(map(v -> [v; v[1]], long)), "repeat (\"north\", 2020)")
        failure = thrown(() -> scale(Named([1.0 0; 1 1], (["n", "s"], ["t", "u"])), [3, 1], [2, 2]))
        @test occursin("witness rows: \"$(["n", "s"][failure.rows[1]])\"", failure.message)
    end

    @testset "totals" begin
        full = [X row_sums(X); col_sums(X)' sum(X)]
        summed = Named(full, ([areas; "kaikki"], [years; 0]))
        @test refused(() -> scale(summed), "row \"kaikki\" and column 0")
        @test scale(summed; totals = false).report.converged
        @test_logs (:warn, r"row 4 and column 4") scale(full)
        @test_logs scale(Named([1.0 2 3; 2 4 6; 3 6 9], (areas, years)))
    end
end
