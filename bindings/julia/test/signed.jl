@testset "signed" begin
    X = [7.0 3 -3 1; 2 9 1 0; -2 0 -1 -1]
    r, c = [9.0, 13, -6], [7.0, 14, -4, -1]
    flipped = Matrix(X')
    for A in (X, sparse(X), flipped', transpose(sparse(flipped))), solve in (scale, ipm_scale)
        F = solve(A, r, c; signed = true, tol = 1e-11)
        B = X .* exp.(sign.(X) .* (F.logx .+ F.logy'))
        @test vec(sum(B; dims = 2)) ≈ r
        @test vec(sum(B; dims = 1)) ≈ c
        @test Matrix(apply(F, A)) ≈ B
        @test startswith(repr("text/plain", F), "Signed")

        # The last row has no positive entry, and so no positive sum.
        impossible = [2.0, 13, 1]
        e = thrown(() -> solve(A, impossible, c; signed = true))
        @test sum(impossible[e.rows]) - sum(c[e.cols]) ≈ e.deficit
        @test all(e.deficit .* X[e.rows, setdiff(1:4, e.cols)] .<= 0)
        @test all(e.deficit .* X[setdiff(1:3, e.rows), e.cols] .>= 0)
    end
    @test_throws ArgumentError scale(X, r, c)
    @test_throws ArgumentError scale(X, r, c; signed = true, abs = true)
end
