! A plain LAPACK program: the eigenvalues of the Clement matrix, which are -199, -197, ..., 199.
! The one line that changes, to replace DGEBAL by cbalance's, is the one that links it:
!     gfortran clement.f90 -llapack
!     gfortran clement.f90 -lcbalance_lapack -llapack
! Preloading is not enough for a program that calls DGEBAL itself: that also needs CBALANCE_GEBAL=1.
program clement
   implicit none
   integer, parameter :: dp = kind(1.0d0), n = 200, lwork = 64*n
   real(dp), save :: a(n, n), scale(n), tau(n), wr(n), wi(n), z(1, 1), work(lwork)
   real(dp) :: exact(n), error
   integer :: i, ilo, ihi, info
   external :: dgebal, dgehrd, dhseqr

   a = 0
   do i = 1, n - 1
      a(i, i + 1) = i
      a(i + 1, i) = n - i
   end do

   call dgebal('B', n, a, n, ilo, ihi, scale, info)
   if (info == 0) call dgehrd(n, ilo, ihi, a, n, tau, work, lwork, info)
   if (info == 0) call dhseqr('E', 'N', n, ilo, ihi, a, n, wr, wi, z, 1, work, lwork, info)
   if (info /= 0) error stop 'LAPACK failed'

   exact = [(2*i - 1 - n, i=1, n)]
   error = 0
   do i = 1, n
      error = max(error, minval(hypot(wr - exact(i), wi)), minval(hypot(wr(i) - exact, wi(i))))
   end do
   print '(a, es8.1)', 'largest error, over the largest eigenvalue:', error/(n - 1)
end program clement
