C     The external subroutines, called as Fortran 77 calls them. The
C     matrix is a cycle whose entries have the geometric mean 100.
      PROGRAM FIXED
      INTEGER MOST
      PARAMETER (MOST = 1000000)
      INTEGER P(4), J(3), INFO, K, LWORK
      REAL S(3)
      DOUBLE PRECISION D(3), R(3), X(3), Y(3), W(MOST)
      COMPLEX C(3)
      COMPLEX*16 Z(3)
      SAVE W
      DATA P /1, 2, 3, 4/, J /2, 3, 1/, X /3*0D0/, Y /3*0D0/
      DATA S /1E0, 1E2, 1E4/, D /1D0, 1D2, 1D4/, R /3*1D2/
      DO 10 K = 1, 3
         C(K) = CMPLX(0E0, S(K))
         Z(K) = C(K)
   10 CONTINUE
C
      CALL DCBBAL(3, P, J, D, X, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'QUERY')
      CALL DCBBAL(3, P, J, D, X, W, LWORK - 1, INFO)
      CALL EXPECT(INFO .EQ. -7, 'SHORT WORK')
      CALL SCBBAL(3, P, J, S, X, W, LWORK, INFO)
      CALL BALOK(D, X, INFO, 'SCBBAL')
      CALL DCBBAL(3, P, J, D, X, W, LWORK, INFO)
      CALL BALOK(D, X, INFO, 'DCBBAL')
      CALL CCBBAL(3, P, J, C, X, W, LWORK, INFO)
      CALL BALOK(D, X, INFO, 'CCBBAL')
      CALL ZCBBAL(3, P, J, Z, X, W, 0, INFO)
      CALL BALOK(D, X, INFO, 'ZCBBAL')
C
      CALL DCBIPB(3, P, J, D, X, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'IPB QUERY')
      CALL SCBIPB(3, P, J, S, X, W, LWORK, INFO)
      CALL BALOK(D, X, INFO, 'SCBIPB')
      CALL DCBIPB(3, P, J, D, X, W, LWORK, INFO)
      CALL BALOK(D, X, INFO, 'DCBIPB')
      CALL CCBIPB(3, P, J, C, X, W, LWORK, INFO)
      CALL BALOK(D, X, INFO, 'CCBIPB')
      CALL ZCBIPB(3, P, J, Z, X, W, 0, INFO)
      CALL BALOK(D, X, INFO, 'ZCBIPB')
C
      CALL DCBSCL(3, 3, P, J, D, R, R, X, Y, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'SCL QUERY')
      CALL SCBSCL(3, 3, P, J, S, R, R, X, Y, W, LWORK, INFO)
      CALL SCLOK(D, X, Y, INFO, 'SCBSCL')
      CALL DCBSCL(3, 3, P, J, D, R, R, X, Y, W, LWORK, INFO)
      CALL SCLOK(D, X, Y, INFO, 'DCBSCL')
      CALL CCBSCL(3, 3, P, J, C, R, R, X, Y, W, LWORK, INFO)
      CALL SCLOK(D, X, Y, INFO, 'CCBSCL')
      CALL ZCBSCL(3, 3, P, J, Z, R, R, X, Y, W, 0, INFO)
      CALL SCLOK(D, X, Y, INFO, 'ZCBSCL')
C
      CALL DCBBAL(-1, P, J, D, X, W, MOST, INFO)
      CALL EXPECT(INFO .EQ. -1, 'BAD N')
      CALL DCBIPB(2, P, J, D, X, W, MOST, INFO)
      CALL EXPECT(INFO .EQ. -3, 'BAD COLIND')
      CALL DCBSCL(3, 3, P, J, D, R, R, X, Y, W, 1, INFO)
      CALL EXPECT(INFO .EQ. -11, 'SHORT SCL WORK')
      CALL DCBSCL(3, 3, P, J, D, R, D, X, Y, W, MOST, INFO)
      CALL EXPECT(INFO .EQ. 2, 'INFEASIBLE')
      CALL DENSE(W, MOST)
      CALL MAXNRM(P, J, S, D, C, Z, W, MOST)
      CALL PENCIL(W, MOST)
      END
C
C     The cycle has one entry in each line, so all of them become 1.
      SUBROUTINE MAXNRM(P, J, S, D, C, Z, W, MOST)
      INTEGER P(4), J(3), M(3), MOST, INFO, K, LWORK
      REAL S(3)
      DOUBLE PRECISION D(3), E(3), X(3), Y(3), W(MOST)
      COMPLEX C(3)
      COMPLEX*16 Z(3)
      DATA E /1D2, 1D4, 1D6/, X /3*0D0/, Y /3*0D0/, M /3*0/
      CALL DCBEQU(3, 3, P, J, D, X, Y, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'EQU QUERY')
      CALL SCBEQU(3, 3, P, J, S, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'SCBEQU')
      CALL DCBEQU(3, 3, P, J, D, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'DCBEQU')
      CALL CCBEQU(3, 3, P, J, C, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'CCBEQU')
      CALL ZCBEQU(3, 3, P, J, Z, X, Y, W, 0, INFO)
      CALL SCLOK(E, X, Y, INFO, 'ZCBEQU')
      CALL DCBEQU(3, 3, P, J, D, X, Y, W, 1, INFO)
      CALL EXPECT(INFO .EQ. -9, 'SHORT EQU WORK')
C
      CALL DCBMAT(3, 3, P, J, D, M, X, Y, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'MAT QUERY')
      CALL SCBMAT(3, 3, P, J, S, M, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'SCBMAT')
      CALL DCBMAT(3, 3, P, J, D, M, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'DCBMAT')
      CALL CCBMAT(3, 3, P, J, C, M, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'CCBMAT')
      CALL ZCBMAT(3, 3, P, J, Z, M, X, Y, W, 0, INFO)
      CALL SCLOK(E, X, Y, INFO, 'ZCBMAT')
      DO 10 K = 1, 3
         CALL EXPECT(M(K) .EQ. J(K), 'MATCH')
   10 CONTINUE
      CALL DCBMAT(3, 3, P, J, D, M, X, Y, W, 1, INFO)
      CALL EXPECT(INFO .EQ. -10, 'SHORT MAT WORK')
      END
C
C     A pencil of order 2 whose second row is a million times too large.
      SUBROUTINE PENCIL(W, MOST)
      INTEGER MOST, INFO, ILO, IHI, LWORK
      DOUBLE PRECISION A(3, 2), B(2, 2), L(2), R(2), W(MOST)
      DATA A /1D0, 3D6, -7D0, 2D0, 1D6, -7D0/, B /1D0, 0D0, 0D0, 1D6/
      CALL DCBGGB('B', 2, A, 3, B, 2, ILO, IHI, L, R, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'GGB QUERY')
      CALL DCBGGB('Both', 2, A, 3, B, 2, ILO, IHI, L, R, W, LWORK, INFO)
      CALL EXPECT(INFO .EQ. 0 .AND. ILO .EQ. 1 .AND. IHI .EQ. 2, 'GGB')
      CALL EXPECT(A(1, 2) .EQ. 2*L(1)*R(2), 'GGB A')
      CALL EXPECT(B(2, 2) .EQ. 1D6*L(2)*R(2), 'GGB B')
      CALL EXPECT(L(1) .GT. 1D5*L(2), 'GGB FACTORS')
      CALL DCBGGB('B', 2, A, 3, B, 1, ILO, IHI, L, R, W, 0, INFO)
      CALL EXPECT(INFO .EQ. -6, 'BAD LDB')
      END
C
C     The same cycle, in the first three rows of arrays that have four.
      SUBROUTINE DENSE(W, MOST)
      INTEGER MOST, INFO, I, J, LWORK
      REAL S(4, 3)
      DOUBLE PRECISION D(4, 3), E(3), R(3), X(3), Y(3), W(MOST)
      COMPLEX C(4, 3)
      COMPLEX*16 Z(4, 3)
      DATA S /0E0, 0E0, 1E4, -7E0, 1E0, 0E0, 0E0, -7E0,
     $        0E0, 1E2, 0E0, -7E0/
      DATA E /1D0, 1D2, 1D4/, R /3*1D2/, X /3*0D0/, Y /3*0D0/
      DO 20 J = 1, 3
         DO 10 I = 1, 4
            D(I, J) = S(I, J)
            C(I, J) = CMPLX(0E0, S(I, J))
            Z(I, J) = C(I, J)
   10    CONTINUE
   20 CONTINUE
      CALL DCBGES(3, 3, D, 4, R, R, X, Y, W, -1, INFO)
      LWORK = INT(W(1))
      CALL EXPECT(INFO .EQ. 0 .AND. LWORK .LE. MOST, 'GES QUERY')
      CALL SCBGES(3, 3, S, 4, R, R, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'SCBGES')
      CALL DCBGES(3, 3, D, 4, R, R, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'DCBGES')
      CALL CCBGES(3, 3, C, 4, R, R, X, Y, W, LWORK, INFO)
      CALL SCLOK(E, X, Y, INFO, 'CCBGES')
      CALL ZCBGES(3, 3, Z, 4, R, R, X, Y, W, 0, INFO)
      CALL SCLOK(E, X, Y, INFO, 'ZCBGES')
      CALL DCBGES(3, 3, D, 2, R, R, X, Y, W, LWORK, INFO)
      CALL EXPECT(INFO .EQ. -4, 'BAD LDA')
      END
C
      SUBROUTINE EXPECT(HOLDS, WHAT)
      LOGICAL HOLDS
      CHARACTER*(*) WHAT
      IF (HOLDS) RETURN
      PRINT *, 'FAILED: ', WHAT
      STOP 1
      END
C
C     Every scaled entry must be 100. Clears the factors for the next
C     call, as does BALOK.
      SUBROUTINE SCLOK(A, X, Y, INFO, WHAT)
      DOUBLE PRECISION A(3), X(3), Y(3), B
      INTEGER INFO, I
      CHARACTER*(*) WHAT
      DO 10 I = 1, 3
         B = A(I)*EXP(X(I) + Y(MOD(I, 3) + 1))
         CALL EXPECT(INFO .EQ. 0 .AND. ABS(B - 1D2) .LE. 2D-6, WHAT)
         X(I) = 0
         Y(MOD(I, 3) + 1) = 0
   10 CONTINUE
      END
C
      SUBROUTINE BALOK(A, LOGD, INFO, WHAT)
      DOUBLE PRECISION A(3), LOGD(3), X(3)
      INTEGER INFO, I
      CHARACTER*(*) WHAT
      DO 10 I = 1, 3
         X(I) = -LOGD(I)
   10 CONTINUE
      CALL SCLOK(A, X, LOGD, INFO, WHAT)
      END
