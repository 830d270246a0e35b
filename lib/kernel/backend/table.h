/* Choosing among the back ends. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_TABLE_H
#define NLFSR_LIB_KERNEL_BACKEND_TABLE_H

#include "base/job.h"
#include "kernel/backend/backend.h"
#include "kernel/backend/extend.h"
#include "kernel/backend/rows.h"
#include "kernel/backend/tile.h"

/* Builds `object` on a back end. If it fails, it leaves the object fit for another attempt. */
typedef bool (*backend_user)(void *object, const struct backend *backend, nlfsr_error *error);

/* What a new batch or stream may run on. */
struct backend_request {
    unsigned flags; /* The public ones. */
    /* The name of a tuning, by which the tests reach those of other processors. With NULL, or a
     * name that a back end lacks, it takes the one that suits this processor. */
    const char *tuning;
};

/* Calls `build` with each back end that the request allows, the fastest first, until one works or
 * fails for another reason than NLFSR_ERROR_UNAVAILABLE. Returns the flag of the one that worked,
 * or 0 on failure. */
unsigned nlfsr_backend_try_each(struct backend_request request, backend_user build, void *object,
                                nlfsr_error *error);

/* The first tuning of the back end with this flag. It is NULL if this build or this processor
 * cannot run that back end. */
const struct backend *nlfsr_backend_tunings(unsigned flag);

/* The loops for the vectors of the fastest back end that the flags allow, or NULL if none runs. */
const struct row_loops *nlfsr_backend_row_loops(unsigned flags, nlfsr_error *error);

/* The best that this processor can run, whichever back end is in use. */
tile_function nlfsr_fastest_tile(void);

/* The same, for lags that are multiples of `scale`. */
struct extender nlfsr_fastest_extender(size_t scale);

#endif
