"""
    gebal!(job, A; handle, progress, options...) -> (ilo, ihi, scale)

Balance the `Matrix` `A` in place before an eigen-solve. The arguments and results are those of
`LAPACK.gebal!`, and `LAPACK.gebak!` undoes it. If the call is interrupted, `A` may have been
balanced though its factors are lost.
"""
function gebal!(job::AbstractChar, A::Matrix{T}; handle::OptionalHandle = nothing,
                progress = nothing, options...) where {T<:Scalar}
    ilo, ihi = Ref{Int32}(0), Ref{Int32}(0)
    factors = zeros(real(T), order(A))
    with_options(handle, options) do h
        conclude(h, supervise(xgebal, h, progress, Cchar(job), A, ilo, ihi, factors))
    end
    return Int(ilo[]), Int(ihi[]), factors
end

"The complex vectors that LAPACK packs into the real `V`, for eigenvalues of imaginary parts `wi`."
function unpack(V::Matrix{T}, wi::Vector{T}) where {T<:Real}
    Z = Matrix{Complex{T}}(V)
    for j in axes(V, 2)
        if wi[j] > 0
            Z[:, j] = complex.(V[:, j], V[:, j + 1])
            Z[:, j + 1] = conj(Z[:, j])
        end
    end
    return Z
end

job_for(V::Matrix) = Cchar(isempty(V) ? 'N' : 'V')

# A time limit only cuts the guard short, but a failed QR iteration leaves no result.
function conclude_geev(h::Handle, status::Integer)::Report
    status == NOT_CONVERGED && get_number(h, :unconverged) > 0 && error(message(h))
    return conclude(h, status)
end

# Callers destructure this by position, so a new field goes last.
const GeevResult = NamedTuple{(:values, :vectors, :left, :report, :value_error),
                              Tuple{Vector{T},Matrix{T},Matrix{T},Report,Float64}} where {T}

function geev_result(w::Vector, vr::Matrix, vl::Matrix, report::Report)
    return (values = w, vectors = vr, left = vl, report = report,
            value_error = report.statistics[:value_error])
end

function call_geev(h::Handle, progress, A::Matrix{T}, vl::Matrix{T},
                   vr::Matrix{T})::GeevResult where {T<:Real}
    wr, wi = zeros(T, order(A)), zeros(T, order(A))
    status = supervise(xgeev, h, progress, job_for(vl), job_for(vr), A, wr, wi, vl, vr)
    report = conclude_geev(h, status)
    all(iszero, wi) && return geev_result(wr, vr, vl, report)
    return geev_result(complex.(wr, wi), unpack(vr, wi), unpack(vl, wi), report)
end

function call_geev(h::Handle, progress, A::Matrix{T}, vl::Matrix{T},
                   vr::Matrix{T})::GeevResult where {T<:Complex}
    w = zeros(T, order(A))
    status = supervise(xgeev, h, progress, job_for(vl), job_for(vr), A, w, vl, vr)
    return geev_result(w, vr, vl, conclude_geev(h, status))
end

"""
    geev(A; right = true, left = false, handle, progress, options...)
        -> (; values, vectors, left, report, value_error)

The eigenvalues of `A`, unsorted, with its right and left eigenvectors as columns; those not asked
for have no columns. The results are real if `A` and all its eigenvalues are. `A` is not changed.
If `A` has labels, the entries of each vector are in the order of its rows.

`value_error` is a first-order bound on the error of every eigenvalue, over the largest modulus. It
may be `Inf`, and is `NaN` where it was not computed; `measure_error = true` asks for it.

[`CBalance.eigen`](@ref) has the conventions of `LinearAlgebra` instead.
"""
function geev(A; right::Bool = true, left::Bool = false, form::Symbol = :auto,
              handle::OptionalHandle = nothing, progress = nothing, options...)
    M = dense(read_table(A; form = form, square = true).matrix)
    n = order(M)
    vl, vr = zeros(eltype(M), n, left ? n : 0), zeros(eltype(M), n, right ? n : 0)
    return with_options(h -> call_geev(h, progress, M, vl, vr), handle, options)
end
