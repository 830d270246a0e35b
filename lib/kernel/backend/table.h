/* Choosing among the back ends. */
#ifndef NLFSR_LIB_KERNEL_BACKEND_TABLE_H
#define NLFSR_LIB_KERNEL_BACKEND_TABLE_H

#include "base/job.h"
#include "kernel/backend/backend.h"
#include "kernel/backend/tile.h"

/* Builds `object` on a back end. If it fails, it leaves the object fit for another attempt. */
typedef bool (*backend_user)(void *object, const struct backend *backend, nlfsr_error *error);

/* Calls `build` with each back end that the public `flags` allow, the fastest first, until one
 * works or fails for another reason than NLFSR_ERROR_UNAVAILABLE. Returns the flag of the one that
 * worked, or 0 on failure. */
unsigned nlfsr_backend_try_each(unsigned flags, backend_user build, void *object,
                                nlfsr_error *error);

/* The best that this processor can run, whichever back end is in use. */
tile_function nlfsr_fastest_tile(void);

#endif
