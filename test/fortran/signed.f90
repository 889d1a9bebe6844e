! The option signed, for dense and sparse tables with negative cells.
program signed
  use, intrinsic :: iso_fortran_env, only: int64
  use cbalance
  use checks
  implicit none
  real(real64), parameter :: a(6) = [7, -3, 2, 1, -2, -1]
  real(real64), parameter :: truth(6) = [14.0, -1.5, 2.0, 1.0, -2.0, -1.0]
  type(cbalance_handle) :: h
  real(real64) :: table(3, 3), r(3), c(3), logx(3), logy(3), b(6), deficit
  integer(int64), allocatable :: witness_rows(:), witness_cols(:)
  integer :: info, k

  r = sums(truth, rows)
  c = sums(truth, cols)
  table = 0
  do k = 1, 6
    table(rows(k), cols(k)) = a(k)
  end do

  call cbalance_create(h, info)
  call cbalance_gescale(table, logx, logy, info, h, r, c)
  call check(info < 0, 'negative cells need the option')

  call cbalance_set(h, 'signed', 1, info)
  call cbalance_set(h, 'tol', 1e-12_real64, info)
  call cbalance_gescale(table, logx, logy, info, h, r, c)
  b = a*exp(sign(1.0_real64, a)*(logx(rows) + logy(cols)))
  call check(info == cbalance_ok .and. all(abs(b - truth) < tol), 'gescale')

  call cbalance_scale(starts, cols, a, logx, logy, info, h, r, c)
  call check(info == cbalance_ok, 'scale')
  b = 0
  call cbalance_apply_scale(starts, cols, a, logx, logy, b, info, h)
  call check(info == cbalance_ok .and. all(abs(b - truth) < tol), 'apply_scale')

  ! Row 3 has no positive entry, and so no positive sum.
  r = r + [-4, 0, 4]
  call cbalance_gescale(table, logx, logy, info, h, r, c)
  call check(info == cbalance_infeasible, 'a positive sum of negative cells')
  call cbalance_get_indices(h, 'witness_rows', witness_rows, info)
  call cbalance_get_indices(h, 'witness_cols', witness_cols, info)
  call cbalance_get(h, 'deficit', deficit, info)
  call check(abs(deficit) > tol, 'there is a deficit')
  call check(abs(sum(r(witness_rows)) - sum(c(witness_cols)) - deficit) < tol, 'the witness has it')
  deallocate (witness_rows, witness_cols)
  call cbalance_destroy(h)
end program signed
