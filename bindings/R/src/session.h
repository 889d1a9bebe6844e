/* A library handle behind an external pointer, with the history of its last call. */
#ifndef CBALANCE_R_SESSION_H
#define CBALANCE_R_SESSION_H

#define R_NO_REMAP
#include <Rinternals.h>
#include <cbalance.h>

/* The handle, ready for a routine. No R function may be called until end_call, which returns the
 * status, message, statistics and history as a list, with the routine's outputs. If R began a jump
 * during the call, end_call completes it instead. */
cbalance_handle *begin_call(SEXP pointer);
SEXP end_call(SEXP pointer, int status, SEXP outputs);

SEXP session_new(void);
SEXP session_close(SEXP pointer);
SEXP session_count(void);
SEXP session_configure(SEXP pointer, SEXP options);
SEXP session_options(SEXP pointer);
SEXP session_indices(SEXP pointer, SEXP list);
SEXP option_descriptions(void);

#endif
