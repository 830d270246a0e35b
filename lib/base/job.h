/* Reading the caller's nlfsr_job, which says how many threads and which back ends a long call may
 * use. Its progress callback is handled in meter.h.
 *
 * Every function here accepts NULL, which stands for a job that is all zero. */
#ifndef NLFSR_LIB_BASE_JOB_H
#define NLFSR_LIB_BASE_JOB_H

#include "base/error.h"

#include <nlfsr/backend.h>

/* These are all the flags with which a caller can choose back ends. */
#define BACKEND_FLAGS                                                        \
    (NLFSR_BACKEND_PORTABLE | NLFSR_BACKEND_VECTOR | NLFSR_BACKEND_JIT_X64 | \
     NLFSR_BACKEND_JIT_NEON | NLFSR_BACKEND_JIT_AVX2 | NLFSR_BACKEND_JIT_AVX512 | NLFSR_NO_JIT)

/* Fails if the job has an unknown flag, or a reserved word that is not zero. */
static inline bool job_check(const nlfsr_job *job, nlfsr_error *error)
{
    if (!job)
        return true;
    return check_flags(job->backends, BACKEND_FLAGS, error) &&
           nlfsr_check_reserved(job->reserved, sizeof job->reserved, error);
}

static inline unsigned job_backends(const nlfsr_job *job)
{
    return job ? job->backends : 0;
}

#endif
