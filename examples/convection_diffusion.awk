# Writes, in Matrix Market form, the five-point upwind matrix of -laplace(u) + w . grad(u) on a
# side by side grid. The wind w turns across the square, so no diagonal similarity makes the matrix
# symmetric, and the balancing has no closed form.
#     awk -v side=200 -f convection_diffusion.awk

function positive_part(x) { return x > 0 ? x : 0 }

function entry(row, col, value) { printf "%d %d %.17g\n", row, col, value }

BEGIN {
    print "%%MatrixMarket matrix coordinate real general"
    print side * side, side * side, 5 * side * side - 4 * side
    for (y = 0; y < side; y++) {
        for (x = 0; x < side; x++) {
            # The wind, as cell Peclet numbers.
            east = 2 - y / side
            north = 2 * x / side - 0.5
            to_west = 1 + positive_part(east)
            to_east = 1 + positive_part(-east)
            to_south = 1 + positive_part(north)
            to_north = 1 + positive_part(-north)
            i = y * side + x + 1
            if (y > 0) entry(i, i - side, -to_south)
            if (x > 0) entry(i, i - 1, -to_west)
            entry(i, i, to_west + to_east + to_south + to_north)
            if (x < side - 1) entry(i, i + 1, -to_east)
            if (y < side - 1) entry(i, i + side, -to_north)
        }
    }
}
