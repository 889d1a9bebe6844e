plain(x)::String = sprint(show, MIME("text/plain"), x)

@testset "show" begin
    F = scale(WIDE)
    @test occursin(r"^Scaling\(2×3, converged, residual \S+\)$", repr(F))
    @test occursin(r"^Scaling with residual \S+\nlogx: \[.*\]\nlogy: \[.*\]$", plain(F))
    @test startswith(repr(flow(SQUARE, [3, -1, 2, -4])), "Flow(4×4, converged")
    stopped = balance(PATH; progress = (_...) -> :stop)
    @test occursin(r"^Balancing, not converged,.*\n.*cancelled.*\nlogd: .*…", plain(stopped))
    @test repr(stopped.report) == "Report(not converged)"
    @test occursin(r"^Report: converged\n.*\n  blocks +1\n"s, plain(F.report))
    @test !occursin("NaN", plain(F.report))

    h = Handle(tol = 1e-10, method = :newton, max_steps = 7)
    @test repr(h) == "Handle(tol = 1.0e-10, method = :newton, max_steps = 7)"
    @test occursin("\n  method = :newton\n", plain(h))
    close(h)
    @test repr(h) == plain(h) == "Handle(closed)"

    failure = InfeasibleError("too little", [1], [1, 2], 2.0)
    @test repr(failure) == """InfeasibleError("too little", [1], [1, 2], 2.0)"""
    @test plain(failure) == sprint(showerror, failure) ==
          "InfeasibleError: too little\n  rows: [1]\n  cols: [1, 2]\n  deficit: 2.0"

    A = [0 4; 1 0]
    for E in (CBalance.eigen(A; measure_error = true), geev(A; measure_error = true))
        @test occursin(r"values:\n.*vectors:\n.*\nvalue_error: \S+ \(about 1\d digits"s, plain(E))
    end
    @test occursin("\nleft:\n", plain(geev(A; left = true)))
    @test occursin("value_error: not computed", plain(CBalance.eigen([2 1; 1 2])))
    @test CBalance.describe_error(Inf) == "Inf (no digit is certain)"
    @test startswith(repr(CBalance.eigen(A)), "Eigensystem([-2.0, 2.0], value_error ")
end

@testset "names" begin
    unexported = [:eigen, :eigvals, :eigvecs, :indices, :Balancing, :Scaling, :Flow, :Report,
                  :Eigensystem, :Matching, :BalancedPencil]
    documented = [binding.var for binding in keys(Docs.meta(CBalance))]
    @test isempty(setdiff([names(CBalance); unexported], documented))
    taken = [names(LinearAlgebra); names(SparseArrays); names(Base)]
    @test isempty(intersect(names(CBalance), taken))
    @test CBalance.eigen !== LinearAlgebra.eigen
    @test isempty(detect_ambiguities(CBalance))
end
