! Balances a cycle with the entries 1, 100 and 10000. All three become their geometric mean, 100.
program example
  use, intrinsic :: iso_fortran_env, only: real64
  use cbalance
  implicit none
  integer :: rowptr(4) = [1, 2, 3, 4], colind(3) = [2, 3, 1], info
  real(real64) :: a(3) = [1, 100, 10000], logd(3), b(3)

  call cbalance_balance(rowptr, colind, a, logd, info)
  if (info /= cbalance_ok) error stop cbalance_status_string(info)
  call cbalance_apply_balance(rowptr, colind, a, logd, b, info)
  if (info /= cbalance_ok) error stop cbalance_status_string(info)
  print '(a, 3f8.3)', 'balanced entries', b
end program example
