@testset "full matrices are scaled without indices" begin
    M = [2 + sin(i * j) for i in 1:300, j in 1:200]
    for A in (M, M', view(M, 2:250, 3:190), view(M, 1:2:300, :))
        F = scale(A)
        B = A .* exp.(F.logx .+ F.logy')
        @test row_sums(B) ≈ ones(size(A, 1)) rtol = 1e-7
        @test col_sums(B) ≈ fill(size(A, 1) / size(A, 2), size(A, 2)) rtol = 1e-7
    end
    for A in (M, M', view(M, 2:250, 3:190))
        scale(A)
        @test (@allocated scale(A)) < 2 * length(A)
    end
end

@testset "an adjoint keeps its own rows and columns" begin
    A, h = [1.0 2 3; 4 5 6]', Handle()
    scale(A, [1, 0, 1], [2, 0]; handle = h)
    @test CBalance.indices(h, :vanishing_rows) == [1, 2, 2, 3]
    @test CBalance.indices(h, :vanishing_cols) == [2, 1, 2, 2]
    @test CBalance.indices(h, :row_blocks) == [1, 0, 1]
    scale(Matrix(A), [1, 0, 1], [2, 0]; handle = h)
    @test CBalance.indices(h, :row_blocks) == [1, 0, 1]
    @test row_sums(apply(scale(A, [1, 2, 3], [1, 1]; rescale_cols = true), A)) ≈ 1:3 rtol = 1e-7
    @test occursin("entry (3, 1)", thrown(() -> scale([1.0 2 -3; 4 5 6]')).msg)

    failure = thrown(() -> scale([1.0 2 0; 4 5 0]', [1, 1, 1], [1, 2]))
    @test (failure.rows, failure.cols, failure.deficit) == ([3], [], 1)
    @test occursin("row 3", failure.message)
    stopped = (; method = :sweeps, max_steps = 1)
    F = @test_logs (:warn,) scale(SQUARE'; stopped...)
    B = SQUARE' .* exp.(F.logx .+ F.logy')
    worst = argmax(abs.([row_sums(B); col_sums(B)] .- 1))
    @test occursin(worst <= 4 ? "row $worst" : "column $(worst - 4)", F.report.message)
end
