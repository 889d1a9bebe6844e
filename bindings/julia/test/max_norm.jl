scaled_moduli(F, A::AbstractMatrix)::Matrix = abs.(Matrix(A)) .* exp.(F.logx .+ F.logy')
peaks(B::Matrix)::Vector = [vec(maximum(B; dims = 2)); vec(maximum(B; dims = 1))]

"The greatest product of one entry from each row of `A`, in distinct columns."
function greatest_product(A::Matrix)::Float64
    size(A, 1) == 0 && return 1.0
    return maximum(abs(A[1, j]) * greatest_product(A[2:end, 1:end .!= j]) for j in axes(A, 2))
end

function test_max_norm(A::AbstractMatrix)
    @test all(abs.(peaks(scaled_moduli(equilibrate(A), A)) .- 1) .< 1e-6)
    F = matching(A)
    B, chosen = scaled_moduli(F, A), [CartesianIndex(i, j) for (i, j) in pairs(F.match) if j > 0]
    @test F.rank == length(chosen) == minimum(size(A))
    @test B[chosen] ≈ ones(F.rank) rtol = 1e-6
    @test maximum(B) <= 1 + 1e-6
    wide = Matrix(size(A, 1) > size(A, 2) ? A' : A)
    @test prod(abs, A[chosen]) ≈ greatest_product(wide) rtol = 1e-6
    @test abs.(apply(F, A)) ≈ B rtol = 1e-6
end

@testset "equilibrate and matching" begin
    for T in TYPES
        foreach(test_max_norm, forms(typed(T, SQUARE))[2:3])
    end
    foreach(test_max_norm, (WIDE, WIDE', Matrix(WIDE')))

    few = @test_logs equilibrate(WIDE; max_steps = 1)
    @test !few.report.converged
    @test exp.(-2 .* [few.logx; few.logy]) ≈ peaks(WIDE)
    @test equilibrate(WIDE; start = few, max_steps = 1).logx ≈
          equilibrate(WIDE; max_steps = 2).logx
    @test_logs (:warn, r"") equilibrate(SQUARE; max_seconds = 1e-12)
    @test !equilibrate(SQUARE; progress = (_...) -> :stop).report.converged

    S = SQUARE + SQUARE'
    for solve in (equilibrate, matching)
        B = apply(solve(SQUARE; powers_of_two = true), SQUARE)
        @test significand.(B) == significand.(SQUARE) && all(0.49 .< peaks(B) .< 2.01)
        F = solve(triu(S); symmetric = true)
        @test F.logx == F.logy && peaks(scaled_moduli(F, S)) ≈ ones(8)
        @test refused(() -> solve(S; symmetric = true), "one triangle")
        @test apply(solve(-S; signed = true), -S) ≈ -apply(solve(S), S)
        totalled = Named([1.0 2; 4 5; 5 7], (["a", "b", "Total"], ["x", "y"]))
        @test (@test_logs solve(totalled)).row_labels == ["a", "b", "Total"]
    end
    F = equilibrate(Named(ones(3, 1), (["a", "b", "c"], ["x"])))
    @test refused(() -> apply(F, Named(ones(2, 1), (["a", "b"], ["x"]))), "\"c\"")

    F = matching([1 0 0; 5 0 0; 0 2 1])
    @test (F.match, F.rank) == ([0, 1, 2], 2)
    @test occursin(r"^Matching with .*singular.*\nrank: 2\nmatch: \[0, 1, 2\]\nlogx"s, plain(F))
    @test matching(zeros(0, 2)).rank == 0
end
