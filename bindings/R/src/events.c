#include "events.h"

#include <R_ext/Utils.h>
#include <setjmp.h>
#include <time.h>

/* A check evaluates R code, and would cost more than a sweep of a small matrix. */
static const double seconds_between_checks = 0.01;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static SEXP process_events(void *unused) {
    (void)unused;
    R_CheckUserInterrupt();
    return R_NilValue;
}

static SEXP note_interrupt(SEXP condition, void *events) {
    (void)condition;
    ((Events *)events)->interrupted = 1;
    return R_NilValue;
}

/* An interrupt is caught, so that it can be signalled again with the best iterate. */
static SEXP check(void *events) {
    return R_tryCatch(process_events, NULL, ((Events *)events)->caught_classes, note_interrupt,
                      events, NULL, NULL);
}

/* If this returned, R would go on with the jump. */
static void hold_jump(void *landing, Rboolean jumping) {
    if (jumping)
        longjmp(*(jmp_buf *)landing, 1);
}

static int check_jumps(Events *events) {
    jmp_buf landing;
    if (setjmp(landing))
        return 1;
    R_UnwindProtect(check, events, hold_jump, &landing, events->continuation);
    return 0;
}

void events_begin(Events *events) {
    *events = (Events){.last_check = now()};
    events->continuation = PROTECT(R_MakeUnwindCont());
    events->caught_classes = PROTECT(Rf_mkString("interrupt"));
}

int events_ask_to_stop(Events *events) {
    if (!events->interrupted && !events->jumping &&
        now() - events->last_check >= seconds_between_checks) {
        events->jumping = check_jumps(events);
        events->last_check = now();
    }
    return events->interrupted || events->jumping;
}

int events_end(const Events *events) {
    if (events->jumping)
        R_ContinueUnwind(events->continuation);
    UNPROTECT(2);
    return events->interrupted;
}
