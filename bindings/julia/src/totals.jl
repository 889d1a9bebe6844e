# Rows and columns that are totals of the others, and so not data. A line may equal that sum by
# chance, as 3 = 1 + 2 does, so the evidence is counted in bits: k bits are a chance of 1 in 2^k.

const BITS_FOR_ONE_SIDE = 16
const BITS_FOR_BOTH_SIDES = 10

function says_total(label)::Bool
    return occursin(r"^((grand|row|col|column|sub)[ ._-]?)?(total|sum)s?$"i, spelling(label))
end

"The power of ten to which the values seem to have been rounded, or 0."
function rounding_unit(values::Vector{Float64})::Float64
    fits(unit::Float64)::Bool = all(x -> isapprox(x / unit, round(x / unit); rtol = 1e-13), values)
    units = exp10.(6:-1:-6)
    k = findfirst(fits, units)
    return k === nothing ? 0.0 : units[k]
end

"The row of `A` that is nearest to the sum of the others, and the evidence that it is their total."
function suspect_total(A::AbstractMatrix)::Tuple{Int,Float64}
    m, n = size(A)
    (m > 2 && n > 1) || return (0, 0.0)
    # Uneven weights keep entries of opposite signs from cancelling.
    sizes = A * (2 .+ sin.(1:n))
    k = argmin(abs.(2 .* sizes .- sum(sizes)))
    largest = argmax([i == k ? -1.0 : abs(sizes[i]) for i in 1:m])
    total, part = Vector{Float64}(A[k, :]), Vector{Float64}(A[largest, :])
    errors = abs.(transpose(A) * ones(m) .- 2 .* total)
    unit, noise = rounding_unit([total; part]), 1e-6 .* (abs.(total) .+ abs.(part))
    all(errors .<= unit * m / 2 .+ noise) || return (0, 0.0)
    # A sum of one term shows nothing, and nor do sums in the same proportions.
    telling = unique(j -> round(part[j] / total[j]; sigdigits = 6),
                     findall((total .!= 0) .& (part .!= total)))
    length(telling) > 1 || return (0, 0.0)
    width = unit + 2 * maximum(errors)
    return k, sum(j -> max(0, log2(abs(total[j]) / (width + noise[j]))), telling)
end

"Refuse a table with labels that has totals. Bare numbers may be any matrix, and get a warning."
function check_totals(T::Table)::Nothing
    A = T.matrix
    bare = T.rows === nothing && T.cols === nothing
    # The search takes four passes, which a large bare matrix should not pay for.
    eltype(A) <: Real && (!bare || (A isa Matrix && length(A) <= 10^4)) || return nothing
    suspects = (suspect_total(A), suspect_total(transpose(A)))
    both = all(s -> s[1] > 0, suspects) && sum(last, suspects) >= BITS_FOR_BOTH_SIDES
    lines = String[]
    for (side, found, (k, bits)) in zip(SIDES, (T.rows, T.cols), suspects)
        named = found === nothing ? nothing : findfirst(says_total, found)
        named === nothing && !both && bits < BITS_FOR_ONE_SIDE && continue
        push!(lines, "$side $(found === nothing ? k : repr(found[something(named, k)]))")
    end
    isempty(lines) && return nothing
    text = "A seems to hold totals, in $(join(lines, " and ")). " *
           "Remove them, or give totals = false if they are data"
    bare || refuse(text)
    @warn text
    return nothing
end
