/* Lets R attend to interrupts, time limits and event handlers during a call to the library. Any of
 * them may start a jump, which must not cross the library's C++ frames. It is held here, the call
 * is cancelled, and the jump goes on once the library has returned. */
#ifndef CBALANCE_R_EVENTS_H
#define CBALANCE_R_EVENTS_H

#define R_NO_REMAP
#include <Rinternals.h>

typedef struct {
    SEXP continuation, caught_classes;
    double last_check;
    int interrupted, jumping;
} Events;

/* This protects two objects, which events_end unprotects. */
void events_begin(Events *events);
/* For the progress callback. It always returns. */
int events_ask_to_stop(Events *events);
/* Completes a jump that was held. Otherwise returns whether there was an interrupt, which the
 * caller must signal again. */
int events_end(const Events *events);

#endif
