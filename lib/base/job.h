/* The caller's job: its threads and back ends. Its progress callback is for meter.h. */
#ifndef NLFSR_LIB_BASE_JOB_H
#define NLFSR_LIB_BASE_JOB_H

#include "base/error.h"

#include <nlfsr/backend.h>

#define BACKEND_FLAGS                                                        \
    (NLFSR_BACKEND_PORTABLE | NLFSR_BACKEND_VECTOR | NLFSR_BACKEND_JIT_X64 | \
     NLFSR_BACKEND_JIT_AVX2 | NLFSR_BACKEND_JIT_AVX512 | NLFSR_NO_JIT)

/* `job` may be NULL, here and below. */
static inline bool job_check(const nlfsr_job *job, nlfsr_error *error)
{
    return !job || (check_flags(job->backends, BACKEND_FLAGS, error) &&
                    nlfsr_check_reserved(job->reserved, sizeof job->reserved, error));
}

static inline unsigned job_backends(const nlfsr_job *job)
{
    return job ? job->backends : 0;
}

static inline size_t job_threads(const nlfsr_job *job)
{
    return job && job->threads ? job->threads : 1;
}

#endif
