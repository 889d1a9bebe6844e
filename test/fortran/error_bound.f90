! The statistic value_error, read by name through the handle.
program error_bound
  use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
  use cbalance
  use checks
  implicit none
  integer, parameter :: n = 32
  type(cbalance_handle) :: h
  real(real64) :: wr(n), wi(n), truth(n), reflection(n, n), bound
  integer :: info, k

  call cbalance_create(h, info)
  call solve(tridiagonal(1, 0, 1))
  call check(ieee_is_nan(bound), 'a symmetric matrix needs no bound')

  call cbalance_set(h, 'measure_error', 1, info)
  call solve(tridiagonal(16, 0, 1))
  truth = [(8*cos(k*acos(-1.0_real64)/(n + 1)), k=1, n)]
  call check(bound < 1e-12_real64 .and. len(cbalance_message(h)) == 0, 'the bound is small')
  call check(all([(minval(hypot(wr - truth(k), wi)), k=1, n)] <= bound*truth(1)), 'it holds')

  reflection = tridiagonal(0, 1, 0) - 2.0_real64/n
  call solve(matmul(reflection, matmul(tridiagonal(0, 1, 1), reflection)))
  call check(bound > 0.1_real64, 'a rotated Jordan block has a poor bound')
  call check(index(cbalance_message(h), 'no diagonal similarity') > 0, 'the message says so')
  call cbalance_destroy(h)

contains

  pure function tridiagonal(below, on, above) result(a)
    integer, intent(in) :: below, on, above
    real(real64) :: a(n, n)
    integer :: i

    a = 0
    a(1, 1) = on
    do i = 2, n
      a(i, i - 1) = below
      a(i, i) = on
      a(i - 1, i) = above
    end do
  end function

  subroutine solve(matrix)
    real(real64), intent(in) :: matrix(n, n)
    real(real64) :: a(n, n)

    a = matrix
    call cbalance_geev(a, wr, wi, info, h)
    call check(info == cbalance_ok, 'geev')
    call cbalance_get(h, 'value_error', bound, info)
    call check(info == cbalance_ok, 'value_error is a statistic')
  end subroutine
end program error_bound
