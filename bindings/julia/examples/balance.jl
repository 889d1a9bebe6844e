# Balances a badly scaled cycle, and fits a table to given margins.
using CBalance, SparseArrays

A = sparse([0 1e6 0; 0 0 1; 1e-6 0 0])
F = balance(A; tol = 1e-10)
B = apply(F, A)
display(F)
display(B)
@assert nonzeros(B) ≈ ones(3)

counts = [40 30 20; 35 50 100]
fitted = apply(scale(counts, [150, 250], [100, 100, 200]; tol = 1e-10), counts)
display(fitted)
@assert vec(sum(fitted; dims = 2)) ≈ [150, 250]
