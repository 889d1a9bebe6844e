#include "session.h"

#include "events.h"

#include <R_ext/RS.h>

enum { history_capacity = 1024 };

typedef struct {
    const char *phase;
    int64_t report, step;
    double residual;
} Record;

/* records holds every stride-th report, and then the latest one. */
typedef struct {
    Record records[history_capacity];
    int length;
    int64_t reports, stride;
} History;

typedef struct {
    cbalance_handle *handle;
    History history;
    Events events;
    int busy;
} Session;

static int open_sessions = 0;

/* The buffer is fixed because an allocation could jump out of the library's callback. */
static void remember(History *history, const char *phase, int64_t step, double residual) {
    if (history->length > 0 && history->records[history->length - 1].report % history->stride != 0)
        --history->length;
    if (history->length == history_capacity) {
        history->length /= 2;
        history->stride *= 2;
        for (int k = 0; k < history->length; ++k)
            history->records[k] = history->records[2 * k];
    }
    history->records[history->length++] = (Record){phase, history->reports++, step, residual};
}

static int on_progress(void *user, const char *phase, int64_t step, double residual) {
    Session *session = user;
    if (R_FINITE(residual))
        remember(&session->history, phase, step, residual);
    return events_ask_to_stop(&session->events);
}

/* A session is busy here if R quits from a handler that runs inside the call. */
static void finalize(SEXP pointer) {
    Session *session = R_ExternalPtrAddr(pointer);
    if (session == NULL || session->busy)
        return;
    cbalance_destroy(session->handle);
    R_Free(session);
    R_ClearExternalPtr(pointer);
    --open_sessions;
}

/* Opening on first use also revives a pointer that was serialized. */
static Session *session_of(SEXP pointer) {
    if (TYPEOF(pointer) != EXTPTRSXP || R_ExternalPtrTag(pointer) != Rf_install("cbalance"))
        Rf_error("not a cbalance handle");
    Session *session = R_ExternalPtrAddr(pointer);
    if (session == NULL) {
        R_RegisterCFinalizerEx(pointer, finalize, TRUE);
        session = R_Calloc(1, Session);
        if (cbalance_create(&session->handle) != CBALANCE_OK) {
            R_Free(session);
            Rf_error("cannot allocate a cbalance handle");
        }
        cbalance_set_progress(session->handle, on_progress, session);
        R_SetExternalPtrAddr(pointer, session);
        ++open_sessions;
    }
    /* Handlers of events and conditions run inside a call. */
    if (session->busy)
        Rf_error("the handle is in use by a call that has not returned");
    return session;
}

SEXP session_new(void) {
    return R_MakeExternalPtr(NULL, Rf_install("cbalance"), R_NilValue);
}

SEXP session_close(SEXP pointer) {
    finalize(pointer);
    return R_NilValue;
}

SEXP session_count(void) {
    return Rf_ScalarInteger(open_sessions);
}

/* A vector of the given type, named by one of the library's tables. */
static SEXP named_by(const char *(*name_at)(int), SEXPTYPE type) {
    int count = 0;
    while (name_at(count) != NULL)
        ++count;
    SEXP values = PROTECT(Rf_allocVector(type, count));
    SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
    for (int k = 0; k < count; ++k)
        SET_STRING_ELT(names, k, Rf_mkChar(name_at(k)));
    Rf_setAttrib(values, R_NamesSymbol, names);
    UNPROTECT(2);
    return values;
}

static double number(const cbalance_handle *handle, const char *name) {
    double value = NA_REAL;
    cbalance_get(handle, name, &value);
    return value;
}

/* Sets the defaults and then the named list. Returns NULL, or the message of a refusal. */
SEXP session_configure(SEXP pointer, SEXP options) {
    cbalance_handle *handle = session_of(pointer)->handle;
    for (int k = 0; cbalance_option_name(k) != NULL; ++k)
        cbalance_set(handle, cbalance_option_name(k), number(NULL, cbalance_option_name(k)));
    for (R_xlen_t k = 0; k < Rf_xlength(options); ++k) {
        const char *name = CHAR(STRING_ELT(Rf_getAttrib(options, R_NamesSymbol), k));
        SEXP value = VECTOR_ELT(options, k);
        const int status = Rf_isString(value)
                               ? cbalance_set_string(handle, name, CHAR(Rf_asChar(value)))
                               : cbalance_set(handle, name, Rf_asReal(value));
        if (status != CBALANCE_OK)
            return Rf_mkString(cbalance_message(handle));
    }
    return R_NilValue;
}

SEXP session_options(SEXP pointer) {
    const cbalance_handle *handle = session_of(pointer)->handle;
    SEXP options = PROTECT(named_by(cbalance_option_name, VECSXP));
    for (int k = 0; k < Rf_length(options); ++k) {
        const char *name = cbalance_option_name(k), *word = NULL;
        const int is_word = cbalance_get_string(handle, name, &word) == CBALANCE_OK;
        SET_VECTOR_ELT(options, k,
                       is_word ? Rf_mkString(word) : Rf_ScalarReal(number(handle, name)));
    }
    UNPROTECT(1);
    return options;
}

SEXP option_descriptions(void) {
    SEXP descriptions = PROTECT(named_by(cbalance_option_name, STRSXP));
    for (int k = 0; k < Rf_length(descriptions); ++k)
        SET_STRING_ELT(descriptions, k, Rf_mkChar(cbalance_describe(cbalance_option_name(k))));
    UNPROTECT(1);
    return descriptions;
}

SEXP session_indices(SEXP pointer, SEXP list) {
    const cbalance_handle *handle = session_of(pointer)->handle;
    const char *name = CHAR(Rf_asChar(list));
    int64_t count = 0;
    if (cbalance_get_indices(handle, name, NULL, 0, &count) != CBALANCE_OK)
        Rf_error("%s", cbalance_message(handle));
    int64_t *wide = (int64_t *)R_alloc((size_t)count, sizeof *wide);
    cbalance_get_indices(handle, name, wide, count, &count);
    SEXP indices = Rf_allocVector(INTSXP, count);
    for (int64_t k = 0; k < count; ++k)
        INTEGER(indices)[k] = (int)wide[k];
    return indices;
}

static SEXP statistics_of(const cbalance_handle *handle) {
    SEXP statistics = named_by(cbalance_statistic_name, REALSXP);
    for (int k = 0; k < Rf_length(statistics); ++k)
        REAL(statistics)[k] = number(handle, cbalance_statistic_name(k));
    return statistics;
}

static SEXP columns_of(const History *history) {
    const char *names[] = {"report", "phase", "step", "residual", ""};
    SEXP columns = PROTECT(Rf_mkNamed(VECSXP, names));
    for (int k = 0; k < 4; ++k)
        SET_VECTOR_ELT(columns, k, Rf_allocVector(k == 1 ? STRSXP : REALSXP, history->length));
    for (int k = 0; k < history->length; ++k) {
        const Record *record = &history->records[k];
        REAL(VECTOR_ELT(columns, 0))[k] = (double)record->report + 1;
        SET_STRING_ELT(VECTOR_ELT(columns, 1), k, Rf_mkChar(record->phase));
        REAL(VECTOR_ELT(columns, 2))[k] = (double)record->step;
        REAL(VECTOR_ELT(columns, 3))[k] = record->residual;
    }
    UNPROTECT(1);
    return columns;
}

cbalance_handle *begin_call(SEXP pointer) {
    Session *session = session_of(pointer);
    session->history.length = 0;
    session->history.reports = 0;
    session->history.stride = 1;
    events_begin(&session->events);
    session->busy = 1;
    return session->handle;
}

SEXP end_call(SEXP pointer, int status, SEXP outputs) {
    Session *session = R_ExternalPtrAddr(pointer);
    session->busy = 0;
    /* An interrupt must not be lost because the library was finishing anyway. */
    if (events_end(&session->events) && status >= 0 && status != CBALANCE_OUT_OF_MEMORY)
        status = CBALANCE_CANCELLED;
    const char *names[] = {"status", "message", "statistics", "history", "outputs", ""};
    SEXP outcome = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(outcome, 0, Rf_ScalarInteger(status));
    SET_VECTOR_ELT(outcome, 1, Rf_mkString(cbalance_message(session->handle)));
    SET_VECTOR_ELT(outcome, 2, statistics_of(session->handle));
    SET_VECTOR_ELT(outcome, 3, columns_of(&session->history));
    SET_VECTOR_ELT(outcome, 4, outputs);
    UNPROTECT(1);
    return outcome;
}
