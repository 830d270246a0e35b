/* The caller's progress callback and thread count. */
#ifndef NLFSR_LIB_BASE_JOB_H
#define NLFSR_LIB_BASE_JOB_H

#include "base/error.h"

/* `job` may be NULL, here and below. */
static inline bool job_check(const nlfsr_job *job, nlfsr_error *error)
{
    return !job || nlfsr_check_reserved(job->reserved, sizeof job->reserved, error);
}

/* False if the caller cancels. */
static inline bool job_report(const nlfsr_job *job, uint64_t done, uint64_t total,
                              nlfsr_error *error)
{
    if (total && done > total)
        done = total;
    return !job || !job->progress || job->progress(job->context, done, total) ||
           FAIL(error, NLFSR_ERROR_CANCELLED, "cancelled");
}

#endif
