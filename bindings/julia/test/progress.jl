# Sweeps on a long path converge too slowly to end before max_seconds, which only keeps a test that
# fails from hanging.
const PATH = sparse(Tridiagonal(ones(19_999), ones(20_000), ramp(19_999, 0) .^ 8))

function endless(h::Handle; keywords...)::CBalance.Balancing
    return balance(PATH; handle = h, method = :sweeps, tol = 1e-14, max_steps = 10^9,
                   max_seconds = 120, keywords...)
end

function test_usable(h::Handle)::Nothing
    @test sprint(show, h) == "Handle()"
    @test balance(SQUARE; handle = h).logd == balance(SQUARE).logd
    return nothing
end

@testset "progress" begin
    seen = Tuple{Symbol,Int64,Float64}[]
    record(phase::Symbol, step::Int64, residual::Float64) = push!(seen, (phase, step, residual))
    h = Handle()
    F = balance(SQUARE; handle = h, method = :newton, progress = record)
    newton = [residual for (phase, _, residual) in seen if phase === :newton]
    @test length(newton) > 1 && last(newton) < first(newton)
    @test F.logd == balance(SQUARE; method = :newton).logd

    empty!(seen)
    test_usable(h)
    @test isempty(seen)

    chain = diagm(-1 => fill(4.0, 19), 1 => fill(0.25, 19))
    calls = ((scale, WIDE), (ipm_scale, WIDE), (ipm_balance, SQUARE), (geev, chain),
             (flow, SQUARE, [3, -1, 2, -4]), (CBalance.eigen, chain), (gebal!, 'B', copy(chain)))
    # Cancelling makes the library throw and catch C++ exceptions, inside Julia's process.
    for call in calls
        @test_throws DomainError call[1](call[2:end]...; progress = (_...) -> throw(DomainError(0)))
    end

    stopped = @test_logs endless(h; progress = (_, step, _) -> step >= 3 && :stop)
    @test !stopped.report.converged && all(isfinite, stopped.logd)
    @test occursin("cancelled", stopped.report.message)
    test_usable(h)

    # A callback may collect garbage, yield, and call the library on another handle.
    busy(_...) = (GC.gc(false); yield(); scale(WIDE))
    @test balance(SQUARE; method = :newton, progress = busy).logd == F.logd
end

@testset "progress bar" begin
    io = IOBuffer()
    balance(SQUARE; progress = io)
    @test occursin(r"^\r\[[= ]{20}\] \w+, step \d+.*\r +\r$"s, String(take!(io)))

    bar = CBalance.Bar(io, 1e-8)
    for (residual, expected) in (Inf => "[$(" "^20)] newton, step 1", 1.0 => "[$(" "^20)]",
                                 9e-5 => "[$("="^10)$(" "^10)] newton, step 1, residual 9.0e-5",
                                 0.0 => "[$("="^20)]")
        bar.drawn_at = -Inf
        bar(:newton, 1, residual)
        @test startswith(String(take!(io)), "\r" * expected)
    end

    for wanted in (true, false)
        mktemp() do path, file
            redirect_stderr(() -> balance(SQUARE; progress = wanted), file)
            @test occursin("step", read(path, String)) == wanted
        end
    end
end

@testset "an exception in the callback" begin
    h, calls, failure = Handle(), 0, ErrorException("enough")
    @test thrown(() -> endless(h; progress = (_...) -> (calls += 1; throw(failure)))) === failure
    @test calls == 1
    test_usable(h)

    for misuse in (() -> close(h), () -> balance(SQUARE; handle = h))
        @test occursin("in use", thrown(() -> endless(h; progress = (_...) -> misuse())).msg)
        test_usable(h)
    end
    @test_throws MethodError endless(h; progress = "yes")
    test_usable(h)
end

Sys.isunix() && @testset "Ctrl-C" begin
    Base.exit_on_sigint(false)
    h = Handle()
    was_cancelled() = 0 < CBalance.get_number(h, :seconds) < 120

    # The signal comes from another process, while the library runs.
    sender = open(`sh -c "read -r _ && kill -INT $(getpid())"`, "w")
    sent = false
    function send_once(::Symbol, step::Int64, ::Float64)::Nothing
        sent || step < 2 || (sent = true; disable_sigint(() -> println(sender)))
        return nothing
    end
    @test_throws InterruptException endless(h; progress = send_once)
    @test was_cancelled()
    test_usable(h)

    # With no callback of the caller's. The call has been compiled, so it starts at once.
    @test_logs (:warn,) endless(h; max_seconds = 0.01)
    before = CBalance.get_number(h, :seconds)
    run(`sh -c "sleep 1; kill -INT $(getpid())"`; wait = false)
    @test_throws InterruptException endless(h; max_seconds = 120.0)
    @test was_cancelled() && CBalance.get_number(h, :seconds) != before
    test_usable(h)
    Base.exit_on_sigint(!isinteractive())

    # What Julia does when Ctrl-C is held down.
    @test_throws InterruptException CBalance.supervise(_ -> throw(InterruptException()), h, nothing)
    @test !isopen(h)
end
