! Assertions, and residuals computed without the library.
module checks
  use, intrinsic :: iso_fortran_env, only: real64
  implicit none

  ! An irreducible 3 by 3 pattern without a diagonal, and the row of each entry.
  integer, parameter :: starts(4) = [1, 3, 5, 7], cols(6) = [2, 3, 1, 3, 1, 2]
  integer, parameter :: rows(6) = [1, 1, 2, 2, 3, 3]
  real(real64), parameter :: tol = 1e-8_real64

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(len=*), intent(in) :: what

    if (.not. holds) error stop 'failed: '//what
  end subroutine

  pure function sums(values, lines)
    real(real64), intent(in) :: values(:)
    integer, intent(in) :: lines(:)
    real(real64) :: sums(maxval(lines))
    integer :: line

    sums = [(sum(values, mask=lines == line), line=1, size(sums))]
  end function

  pure function maxima(values, lines)
    real(real64), intent(in) :: values(:)
    integer, intent(in) :: lines(:)
    real(real64) :: maxima(maxval(lines))
    integer :: line

    maxima = [(maxval(values, mask=lines == line), line=1, size(maxima))]
  end function

  pure logical function balanced(magnitudes, logd)
    real(real64), intent(in) :: magnitudes(6), logd(3)
    real(real64) :: b(6)

    b = magnitudes*exp(logd(cols) - logd(rows))
    balanced = all(abs(sums(b, rows) - sums(b, cols)) <= tol*(sums(b, rows) + sums(b, cols)))
  end function

  pure logical function meets(found, targets)
    real(real64), intent(in) :: found(:), targets(:)

    meets = all(abs(found - targets) <= tol*targets)
  end function

  pure logical function scaled(magnitudes, logx, logy, r, c)
    real(real64), intent(in) :: magnitudes(6), logx(3), logy(3), r(3), c(3)
    real(real64) :: b(6)

    b = magnitudes*exp(logx(rows) + logy(cols))
    scaled = meets(sums(b, rows), r) .and. meets(sums(b, cols), c)
  end function
end module checks
