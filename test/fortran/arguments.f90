! The handle, array sections, shapes and refusals, which are the same in every precision.
program arguments
  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
  use, intrinsic :: iso_fortran_env, only: int64
  use cbalance
  use checks
  implicit none
  real(real64), parameter :: a(6) = [1, 4000, 30, 2, 5, 700], r(3) = [2, 3, 4], c(3) = [4, 2, 3]
  type(cbalance_handle) :: h
  real(real64) :: x(3), y(3), nan
  integer :: info

  nan = ieee_value(nan, ieee_quiet_nan)
  call cbalance_set(h, 'tol', 1e-3, info)
  call check(info == -1 .and. index(cbalance_message(h), 'cbalance_create') > 0, 'no handle')
  call cbalance_create(h, info)
  call check(info == 0 .and. len(cbalance_message(h)) == 0, 'create')
  call test_sparse_refusals()
  call test_dense_refusals()
  call test_gescale()
  call test_sections()
  call test_empty()
  call test_witness()
  call test_rectangle()
  call test_options()
  call cbalance_destroy(h)
  call cbalance_destroy(h)

contains

  subroutine refused(place, name)
    integer, intent(in) :: place
    character(len=*), intent(in) :: name
    character(len=40) :: opening

    write (opening, '(a, i0, 3a)') 'argument ', place, ' (', name, '): '
    call check(info == -place .and. index(cbalance_message(h), trim(opening)) == 1, &
               trim(opening)//' expected, but got: '//cbalance_message(h))
  end subroutine

  subroutine test_sparse_refusals()
    real(real64) :: b(6)

    x = 7
    y = 7
    call cbalance_balance(starts(:0), cols, a, x, info, h); call refused(1, 'rowptr')
    call cbalance_balance(starts + 9, cols, a, x, info, h); call refused(1, 'rowptr')
    call cbalance_balance([1, 99, 5, 7], cols, a, x, info, h); call refused(1, 'rowptr')
    call cbalance_balance(starts, cols(:5), a, x, info, h); call refused(2, 'colind')
    call cbalance_balance(starts, cols + 1, a, x, info, h); call refused(2, 'colind')
    call cbalance_balance(starts, cols, a(:5), x, info, h); call refused(3, 'a')
    call cbalance_balance(starts, cols, a*nan, x, info, h); call refused(3, 'a')
    call cbalance_balance(starts, cols, a, x(:2), info, h); call refused(4, 'logd')
    call cbalance_scale(starts, cols, -a, x, y, info, h); call refused(3, 'a')
    call cbalance_scale(starts, cols, a, x(:2), y, info, h); call refused(4, 'logx')
    call cbalance_scale(starts, cols, a, x, y(:2), info, h); call refused(2, 'colind')
    call cbalance_scale(starts, cols, a, x, y, info, h, r(:2), c); call refused(8, 'r')
    call cbalance_scale(starts, cols, a, x, y, info, h, -r, c); call refused(8, 'r')
    call cbalance_scale(starts, cols, a, x, y, info, h, r, c(:2)); call refused(9, 'c')
    call cbalance_scale(starts, cols, a, x, y, info, h, r); call refused(9, 'c')
    call cbalance_flow(starts, cols, a, r(:2), x, info, h); call refused(4, 'demand')
    call cbalance_flow(starts, cols, a, r*nan, x, info, h); call refused(4, 'demand')
    call cbalance_flow(starts, cols, a, r, x(:2), info, h); call refused(5, 'x')
    call cbalance_apply_balance(starts, cols, a, x*nan, b, info, h); call refused(4, 'logd')
    call cbalance_apply_balance(starts, cols, a, x, b(:5), info, h); call refused(5, 'b')
    call cbalance_apply_scale(starts, cols, a, x, y*nan, b, info, h); call refused(5, 'logy')
    call cbalance_apply_scale(starts, cols, a, x, y, b(:5), info, h); call refused(6, 'b')
    call cbalance_balance(starts, cols, a*nan, x, info)
    call check(info == -3, 'a refusal without a handle')
    call check(all(abs([x, y] - 7) <= 0), 'a refusal writes nothing')
  end subroutine

  subroutine test_dense_refusals()
    real(real64) :: m(3, 3), v(3, 2)
    complex(real64) :: z(3, 3), w(3), u(2, 3)
    integer :: ilo, ihi

    m = 1
    z = 1
    call cbalance_gebal(m(:, :2), ilo, ihi, x, info, h); call refused(1, 'a')
    call cbalance_gebal(m, ilo, ihi, x(:2), info, h); call refused(4, 'scale')
    call cbalance_gebal(m, ilo, ihi, x, info, h, 'X'); call refused(7, 'job')
    call cbalance_gebal(m, ilo, ihi, x, info, h, ''); call refused(7, 'job')
    call cbalance_geev(m*nan, x, y, info, h); call refused(1, 'a')
    call cbalance_geev(m, x, y(:2), info, h); call refused(3, 'wi')
    call cbalance_geev(m, x, y, info, h, vr=v); call refused(7, 'vr')
    call cbalance_geev(z, w(:2), info, h); call refused(2, 'w')
    call cbalance_geev(z, w, info, h, vl=u); call refused(5, 'vl')
  end subroutine

  subroutine test_gescale()
    real(real64), parameter :: two(2) = [4, 5]
    real(real64) :: table(2, 3), padded(4, 3), fit(2, 3)
    integer(int64), allocatable :: list(:)

    table = reshape(a, [2, 3])
    call cbalance_gescale(-table, x(:2), y, info, h); call refused(1, 'a')
    call cbalance_gescale(table, x, y, info, h); call refused(2, 'logx')
    call cbalance_gescale(table, x(:2), y(:2), info, h); call refused(3, 'logy')
    call cbalance_gescale(table, x(:2), y, info, h, r, c); call refused(6, 'r')
    call cbalance_gescale(table, x(:2), y, info, h, c=c); call refused(6, 'r')
    call cbalance_gescale(table, x(:2), y, info, h, two, two); call refused(7, 'c')
    call cbalance_gescale(table, x(:2), y, info, h, two); call refused(7, 'c')
    call cbalance_gescale(table(:0, :0), x(:0), y(:0), info, h)
    call check(info == 0, 'gescale of order 0')

    padded = nan
    padded(::2, :) = table
    call cbalance_gescale(padded(::2, :), x(::2), y, info, h, two, c)
    fit = table*exp(spread(x(::2), 2, 3) + spread(y, 1, 2))
    call check(info == 0 .and. meets(sum(fit, 2), two) .and. meets(sum(fit, 1), c), &
               'gescale of a section')
    table(2, :) = 0
    call cbalance_gescale(table, x(:2), y, info, h, two, c)
    call check(info == cbalance_infeasible, 'gescale with an empty row')
    call cbalance_get_indices(h, 'unsolved_rows', list, info)
    call check(size(list) == 2 .and. sum(list) == 3, 'the lists of gescale count from 1')
  end subroutine

  subroutine test_sections()
    real(real64) :: table(4, 3), m(3, 3), v(3, 3)

    table = 7
    table(3, :) = r
    call cbalance_scale(starts - 1, cols - 1, [a, nan], table(1, :), table(2, :), info, &
                        r=table(3, :), c=c)
    call check(info == 0 .and. scaled(a, table(1, :), table(2, :), r, c), 'strides, base 0')
    call check(all(abs(table(4, :) - 7) <= 0), 'nothing is written between the strides')
    m = nan
    m(:2, :2) = reshape([0, 1, -4, 0], [2, 2])
    v = 7
    call cbalance_geev(m(:2, :2), x(:2), y(:2), info, vr=v(:2, :2))
    call check(info == 0 .and. all(abs(y(:2) - [2, -2]) < 1e-14_real64), 'a conjugate pair')
    call check(all(abs(matmul(m(:2, :2), v(:2, 1)) + 2*v(:2, 2)) < 1e-14_real64), 'its vector')
  end subroutine

  subroutine test_empty()
    real(real64) :: m(0, 0)

    call cbalance_balance([1], cols(:0), a(:0), x(:0), info)
    call check(info == 0, 'balance of order 0')
    call cbalance_scale([1], cols(:0), a(:0), x(:0), y(:0), info, r=r(:0), c=c(:0))
    call check(info == 0, 'scale of order 0')
    call cbalance_geev(m, x(:0), y(:0), info)
    call check(info == 0, 'geev of order 0')
  end subroutine

  ! Rows 1 and 2 have entries in column 1 alone.
  subroutine test_witness()
    integer(int64), allocatable :: witness_rows(:), witness_cols(:)
    real(real64) :: deficit

    call cbalance_scale([1, 2, 3, 6], [1, 1, 1, 2, 3], a, x, y, info, h)
    call check(info == cbalance_infeasible, 'infeasible')
    call cbalance_get_indices(h, 'witness_rows', witness_rows, info)
    call cbalance_get_indices(h, 'witness_cols', witness_cols, info)
    call cbalance_get(h, 'deficit', deficit, info)
    call check(len(cbalance_message(h)) > 0, 'inquiries keep the message')
    call check(size(witness_rows) == 2 .and. size(witness_cols) == 1, 'size of the witness')
    call check(all([witness_rows, witness_cols] == [1, 2, 1]) .and. nint(deficit) == 1, 'witness')
    call cbalance_get_indices(h, 'nothing', witness_rows, info); call refused(2, 'list')
    call cbalance_balance(starts, cols, a, x, info, h)
    call check(info == 0 .and. len(cbalance_message(h)) == 0, 'success clears the message')
    call cbalance_get_indices(h, 'witness_rows', witness_rows, info)
    call check(info == 0 .and. size(witness_rows) == 0, 'an empty list')
  end subroutine

  ! A full 2 by 3 matrix, by columns.
  subroutine test_rectangle()
    integer, parameter :: rowind(6) = [1, 2, 1, 2, 1, 2], colind(6) = [1, 1, 2, 2, 3, 3]
    real(real64), parameter :: totals(2) = [4, 5]
    real(real64) :: b(6)

    call cbalance_set(h, 'layout', 'csc   ', info)
    call cbalance_scale(starts, rowind, a, x(:2), y, info, h, totals, c)
    b = a*exp(x(rowind) + y(colind))
    call check(info == 0 .and. meets(sums(b, rowind), totals) .and. meets(sums(b, colind), c), &
               'a rectangle by columns')
    call cbalance_scale(starts, rowind, a, x, y(:2), info, h); call refused(5, 'logy')
  end subroutine

  subroutine test_options()
    character(len=:), allocatable :: word
    real(real64) :: number

    call cbalance_set(h, 'tol   ', 1e-12_real64, info)
    call cbalance_get(h, 'tol', number, info)
    call check(info == 0 .and. abs(number - 1e-12_real64) <= 0, 'a number')
    call cbalance_set(h, 'method', 'sweeps', info)
    call cbalance_get(h, 'method', word, info)
    call check(info == 0 .and. word == 'sweeps' .and. len(word) == 6, 'a word')
    call cbalance_set(h, 'max_steps', 1, info)
    call cbalance_scale(starts, cols, a, x, y, info, h)
    call check(info == cbalance_not_converged .and. len(cbalance_message(h)) > 0, 'a limit')
    call cbalance_set(h, 'nothing', 1, info); call refused(2, 'option')
    call cbalance_set(h, 'tol', -1.0, info); call refused(3, 'value')
    call check(cbalance_status_string(1) /= cbalance_status_string(2), 'status strings')
    call check(verify(cbalance_version(), '0123456789.') == 0 .and. len(cbalance_version()) >= 5, &
               'version')
  end subroutine
end program arguments
