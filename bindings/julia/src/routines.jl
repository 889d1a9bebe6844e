# The C routines, one method for each precision and index width. Each returns the status, and trusts
# the lengths of its arrays. ccall needs literal types, hence @eval.

const REALS = (("s", Float32), ("d", Float64))
const COMPLEXES = (("c", ComplexF32), ("z", ComplexF64))
const PRECISIONS = (("s", Float32, Float32), ("d", Float64, Float64),
                    ("c", ComplexF32, Float32), ("z", ComplexF64, Float64))
const WIDTHS = (("", Int32), ("_64", Int64))
const BALANCERS = ((:xbalance, "balance"), (:xipm_balance, "ipm_balance"))
const SCALERS = ((:xscale, "scale"), (:xipm_scale, "ipm_scale"))

const Scalar = Union{Float32,Float64,ComplexF32,ComplexF64}
const Index = Union{Int32,Int64}
const Targets = Union{Vector{Float64},Ptr{Cvoid}}

"Compressed columns, or compressed rows as the transpose of such."
const Operand{T,Ti} = Union{SparseMatrixCSC{T,Ti},Transpose{T,SparseMatrixCSC{T,Ti}}}

"Tell `h` how `A` is stored, and return the matrix that has the arrays."
function set_layout!(h::Handle, A::Operand)::SparseMatrixCSC
    set_option!(h, :layout, A isa Transpose ? :csr : :csc)
    return A isa Transpose ? parent(A) : A
end

for (f, name) in BALANCERS, (letter, T, R) in PRECISIONS, (suffix, Ti) in WIDTHS
    @eval function $f(h::Handle, A::Operand{$T,$Ti}, logd::Vector{Float64})
        n, S = size(A, 2), set_layout!(h, A)
        return ccall(entry($letter, $name, $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{Float64}, Ptr{Float64},
                      Int64),
                     h, n, S.colptr, S.rowval, S.nzval, logd, C_NULL, 0)
    end
end

for (f, name) in SCALERS, (letter, T, R) in PRECISIONS, (suffix, Ti) in WIDTHS
    @eval function $f(h::Handle, A::Operand{$T,$Ti}, r::Targets, c::Targets,
                      logx::Vector{Float64}, logy::Vector{Float64})
        (m, n), S = size(A), set_layout!(h, A)
        return ccall(entry($letter, $name, $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{Float64},
                      Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Int64),
                     h, m, n, S.colptr, S.rowval, S.nzval, r, c, logx, logy, C_NULL, 0)
    end
end

for (letter, T, R) in PRECISIONS, (suffix, Ti) in WIDTHS
    @eval function xequilibrate(h::Handle, A::Operand{$T,$Ti}, logx::Vector{Float64},
                                logy::Vector{Float64})
        (m, n), S = size(A), set_layout!(h, A)
        return ccall(entry($letter, "equilibrate", $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{Float64},
                      Ptr{Float64}, Ptr{Float64}, Int64),
                     h, m, n, S.colptr, S.rowval, S.nzval, logx, logy, C_NULL, 0)
    end

    @eval function xmatch(h::Handle, A::Operand{$T,$Ti}, match::Vector{$Ti}, logx::Vector{Float64},
                          logy::Vector{Float64})
        (m, n), S = size(A), set_layout!(h, A)
        return ccall(entry($letter, "match", $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{$Ti}, Ptr{Float64},
                      Ptr{Float64}, Ptr{Float64}, Int64),
                     h, m, n, S.colptr, S.rowval, S.nzval, match, logx, logy, C_NULL, 0)
    end
end

for (letter, T) in REALS, (suffix, Ti) in WIDTHS
    @eval function xflow(h::Handle, A::Operand{$T,$Ti}, demand::Vector{Float64},
                         x::Vector{Float64})
        n, S = size(A, 2), set_layout!(h, A)
        return ccall(entry($letter, "flow", $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{Float64}, Ptr{Float64},
                      Ptr{Float64}, Int64),
                     h, n, S.colptr, S.rowval, S.nzval, demand, x, C_NULL, 0)
    end
end

for (letter, T, R) in PRECISIONS, (suffix, Ti) in WIDTHS
    @eval function xapply_balance(h::Handle, A::SparseMatrixCSC{$T,$Ti}, logd::Vector{Float64},
                                  b::Vector{$T})
        n = size(set_layout!(h, A), 2)
        return ccall(entry($letter, "apply_balance", $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{Float64}, Ptr{$T}),
                     h, n, A.colptr, A.rowval, A.nzval, logd, b)
    end

    @eval function xapply_scale(h::Handle, A::SparseMatrixCSC{$T,$Ti}, logx::Vector{Float64},
                                logy::Vector{Float64}, b::Vector{$T})
        m, n = size(set_layout!(h, A))
        return ccall(entry($letter, "apply_scale", $suffix), Cint,
                     (Ptr{Cvoid}, $Ti, $Ti, Ptr{$Ti}, Ptr{$Ti}, Ptr{$T}, Ptr{Float64},
                      Ptr{Float64}, Ptr{$T}),
                     h, m, n, A.colptr, A.rowval, A.nzval, logx, logy, b)
    end
end

leading(a::StridedMatrix) = max(1, size(a, 1), size(a, 2) > 1 ? stride(a, 2) : 0)

for (letter, T, R) in PRECISIONS
    @eval function xgescale(h::Handle, a::StridedMatrix{$T}, r::Targets, c::Targets,
                            logx::Vector{Float64}, logy::Vector{Float64})
        m, n = size(a)
        return ccall(entry($letter, "gescale"), Cint,
                     (Ptr{Cvoid}, Int32, Int32, Ptr{$T}, Int32, Ptr{Float64}, Ptr{Float64},
                      Ptr{Float64}, Ptr{Float64}, Ptr{Float64}, Int64),
                     h, m, n, a, leading(a), r, c, logx, logy, C_NULL, 0)
    end
end

for (letter, T, R) in PRECISIONS
    @eval function xgebal(h::Handle, job::Cchar, a::Matrix{$T}, ilo::Ref{Int32}, ihi::Ref{Int32},
                          scale::Vector{$R})
        n = size(a, 2)
        return ccall(entry($letter, "gebal"), Cint,
                     (Ptr{Cvoid}, Cchar, Int32, Ptr{$T}, Int32, Ref{Int32}, Ref{Int32}, Ptr{$R},
                      Ptr{Float64}, Int64),
                     h, job, n, a, leading(a), ilo, ihi, scale, C_NULL, 0)
    end

    @eval function xggbal(h::Handle, job::Cchar, a::Matrix{$T}, b::Matrix{$T}, ilo::Ref{Int32},
                          ihi::Ref{Int32}, lscale::Vector{$R}, rscale::Vector{$R})
        n = size(a, 2)
        return ccall(entry($letter, "ggbal"), Cint,
                     (Ptr{Cvoid}, Cchar, Int32, Ptr{$T}, Int32, Ptr{$T}, Int32, Ref{Int32},
                      Ref{Int32}, Ptr{$R}, Ptr{$R}, Ptr{Float64}, Int64),
                     h, job, n, a, leading(a), b, leading(b), ilo, ihi, lscale, rscale, C_NULL, 0)
    end
end

for (letter, T) in REALS
    @eval function xgeev(h::Handle, jobvl::Cchar, jobvr::Cchar, a::Matrix{$T}, wr::Vector{$T},
                         wi::Vector{$T}, vl::Matrix{$T}, vr::Matrix{$T})
        n = size(a, 2)
        return ccall(entry($letter, "geev"), Cint,
                     (Ptr{Cvoid}, Cchar, Cchar, Int32, Ptr{$T}, Int32, Ptr{$T}, Ptr{$T}, Ptr{$T},
                      Int32, Ptr{$T}, Int32, Ptr{Float64}, Int64),
                     h, jobvl, jobvr, n, a, leading(a), wr, wi, vl, leading(vl), vr, leading(vr),
                     C_NULL, 0)
    end
end

for (letter, T) in COMPLEXES
    @eval function xgeev(h::Handle, jobvl::Cchar, jobvr::Cchar, a::Matrix{$T}, w::Vector{$T},
                         vl::Matrix{$T}, vr::Matrix{$T})
        n = size(a, 2)
        return ccall(entry($letter, "geev"), Cint,
                     (Ptr{Cvoid}, Cchar, Cchar, Int32, Ptr{$T}, Int32, Ptr{$T}, Ptr{$T}, Int32,
                      Ptr{$T}, Int32, Ptr{Float64}, Int64),
                     h, jobvl, jobvr, n, a, leading(a), w, vl, leading(vl), vr, leading(vr),
                     C_NULL, 0)
    end
end
