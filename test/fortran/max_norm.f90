! Equilibration, matching and pencils: the shapes, options and refusals that every precision shares.
program max_norm
  use cbalance
  use checks
  implicit none
  real(real64), parameter :: a(6) = [1, 4000, 30, 9000, 5, 700]
  type(cbalance_handle) :: h
  real(real64) :: x(3), y(3), b(6)
  integer :: match(3), rank, info

  call test_few_steps()
  call test_powers_of_two()
  call test_triangle()
  call test_singular()
  call test_refusals()
  call cbalance_destroy(h)

contains

  subroutine only_option(option)
    character(len=*), intent(in) :: option

    call cbalance_destroy(h)
    call cbalance_create(h, info)
    call cbalance_set(h, option, 1, info)
    call check(info == 0, option)
  end subroutine

  subroutine test_few_steps()
    call only_option('max_steps')
    call cbalance_equilibrate(starts, cols, a, x, y, info, h)
    call check(info == cbalance_not_converged, 'one step does not converge')
    call check(all(abs(exp(-2*x)/maxima(a, rows) - 1) < tol) .and. &
               all(abs(exp(-2*y)/maxima(a, cols) - 1) < tol), 'one step takes square roots')
  end subroutine

  subroutine test_powers_of_two()
    call only_option('powers_of_two')
    call cbalance_equilibrate(starts, cols, a, x, y, info, h)
    call cbalance_apply_scale(starts, cols, a, x, y, b, info)
    call check(info == 0 .and. all(abs(fraction(b) - fraction(a)) <= 0), 'exact factors')
    call check(all(abs(log(maxima(b, rows))) < 0.7), 'maxima within a factor 2')
  end subroutine

  ! The upper triangle of [1 100; 100 4].
  subroutine test_triangle()
    call only_option('symmetric')
    call cbalance_match([1, 3, 4], [1, 2, 2], [1d0, 1d2, 4d0], match(:2), x(:2), y(:2), info, h)
    call check(info == 0 .and. all(match(:2) == [2, 1]), 'a triangle is mirrored')
    call check(all(abs(x(:2) - y(:2)) <= 0) .and. abs(100*exp(x(1) + x(2)) - 1) < tol, &
               'equal factors')
  end subroutine

  ! Rows 1 and 2 of a 3 by 2 matrix compete for column 1.
  subroutine test_singular()
    integer :: base

    do base = 0, 1
      call cbalance_match([0, 1, 2, 3] + base, [0, 0, 1] + base, [1d0, 5d0, 2d0], match(3:1:-1), &
                          x, y(:2), info, rank=rank)
      call check(info == 0 .and. rank == 2 .and. all(match == [1, 0, -1] + base), 'a free row')
    end do
    call only_option('threads')
    call cbalance_match([1, 2, 3], [1, 1], [1d0, 5d0], match(:2), x(:2), y(:2), info, h, rank)
    call check(info == 0 .and. rank == 1 .and. index(cbalance_message(h), 'rank') > 0, 'rank 1')
  end subroutine

  subroutine test_refusals()
    real(real64) :: p(3, 3), q(3, 3)
    integer :: ilo, ihi

    call cbalance_equilibrate(starts, cols, a, x(:2), y, info)
    call check(info == -4, 'equilibrate: short logx')
    call cbalance_equilibrate(starts, cols, a, x, y(:2), info)
    call check(info == -2, 'equilibrate: a column out of range')
    call cbalance_match(starts, cols, a, match(:2), x, y, info, rank=rank)
    call check(info == -4 .and. rank == -1, 'match: short match')
    call cbalance_match(starts, cols, a, match, x(:2), y, info)
    call check(info == -5, 'match: short logx')
    p = 1
    q = 1
    call cbalance_ggbal(p, q(:2, :), ilo, ihi, x, y, info)
    call check(info == -2, 'ggbal: b of another shape')
    call cbalance_ggbal(p, q, ilo, ihi, x, y(:2), info)
    call check(info == -6, 'ggbal: short rscale')
    call cbalance_ggbal(p, q, ilo, ihi, x, y, info, job='X')
    call check(info == -9, 'ggbal: bad job')
  end subroutine
end program max_norm
