@testset "soft margins" begin
    X = [7.0 3 1 2; 2 9 1 4; 5 6 8 1]
    r, c = [1.0, 2, 3], [4.0, 3, 2, 5]
    h = Handle(row_penalty = 0.5, col_penalty = 20, tol = 1e-12)
    for A in (X, sparse(X), Matrix(X')')
        F = scale(A, r, c; handle = h)
        B = X .* exp.(F.logx .+ F.logy')
        @test vec(sum(B; dims = 2)) ≈ r .* exp.(-F.logx / 0.5)
        @test vec(sum(B; dims = 1)) ≈ c .* exp.(-F.logy / 20)
    end
    @test_throws ArgumentError ipm_scale(X, r, c; handle = h)
end
