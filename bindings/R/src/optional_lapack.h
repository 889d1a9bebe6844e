/* R's own LAPACK and BLAS have no single precision, ZGGBAL or ZTRSNA. The library refers to
 * these routines, but no function of the package reaches them. Weak references let it load without
 * them. configure puts this file before eigen/lapack.cpp, which makes all the calls to them. */
#ifndef CBALANCE_R_OPTIONAL_LAPACK_H
#define CBALANCE_R_OPTIONAL_LAPACK_H

#define CBALANCE_PRAGMA(text) _Pragma(#text)
#define CBALANCE_OPTIONAL(routine) CBALANCE_PRAGMA(weak routine##_)
#define CBALANCE_OPTIONAL_PAIR(name) CBALANCE_OPTIONAL(s##name) CBALANCE_OPTIONAL(c##name)

CBALANCE_OPTIONAL_PAIR(gebak)
CBALANCE_OPTIONAL_PAIR(gebal)
CBALANCE_OPTIONAL_PAIR(gehrd)
CBALANCE_OPTIONAL_PAIR(gemm)
CBALANCE_OPTIONAL_PAIR(ggbal)
CBALANCE_OPTIONAL_PAIR(hseqr)
CBALANCE_OPTIONAL_PAIR(lascl)
CBALANCE_OPTIONAL_PAIR(trevc3)
CBALANCE_OPTIONAL_PAIR(trsna)
CBALANCE_OPTIONAL(cscal)
CBALANCE_OPTIONAL(cunghr)
CBALANCE_OPTIONAL(scnrm2)
CBALANCE_OPTIONAL(slapy2)
CBALANCE_OPTIONAL(slartg)
CBALANCE_OPTIONAL(snrm2)
CBALANCE_OPTIONAL(sorghr)
CBALANCE_OPTIONAL(srot)
CBALANCE_OPTIONAL(zggbal)
CBALANCE_OPTIONAL(ztrsna)

#endif
