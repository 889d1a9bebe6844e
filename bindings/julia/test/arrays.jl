"Stand-ins for the packages of named arrays and of offset arrays, with their interfaces."
module Arrays

struct Named{T,N} <: AbstractArray{T,N}
    data::Array{T,N}
    keys::NTuple{N,Vector}
end

struct Offset{T,N} <: AbstractArray{T,N}
    data::Array{T,N}
    shift::Int
end

Base.size(A::Union{Named,Offset}) = size(A.data)

Base.names(A::Named, d::Integer) = A.keys[d]
Base.getindex(A::Named{T,N}, at::Vararg{Int,N}) where {T,N} = A.data[at...]
Base.setindex!(A::Named{T,N}, x, at::Vararg{Int,N}) where {T,N} = A.data[at...] = x
Base.similar(A::Named, ::Type{T}) where {T} = Named(similar(A.data, T), A.keys)

Base.axes(A::Offset) = map(n -> Base.IdentityUnitRange((1:n) .+ A.shift), size(A))
Base.getindex(A::Offset{T,N}, at::Vararg{Int,N}) where {T,N} = A.data[(at .- A.shift)...]
Base.setindex!(A::Offset{T,N}, x, at::Vararg{Int,N}) where {T,N} = A.data[(at .- A.shift)...] = x
Base.similar(A::Offset, ::Type{T}) where {T} = Offset(similar(A.data, T), A.shift)

end
