/* Running one task on several threads, with progress and cancellation on the caller's. */
#ifndef NLFSR_LIB_ANALYSIS_CREW_H
#define NLFSR_LIB_ANALYSIS_CREW_H

#include "base/meter.h"

#include <stdatomic.h>

enum { MAX_CREW = 64 };

static inline size_t crew_size(const nlfsr_job *job)
{
    return job_threads(job) < MAX_CREW ? job_threads(job) : MAX_CREW;
}

struct crew_task {
    /* Does a short piece of work; false once this worker has none left. Workers draw their work
     * from a common store, so one that cannot get a thread is simply left out. */
    bool (*step)(void *worker);
    void *workers;
    size_t worker_size, worker_count;
    const atomic_size_t *counter; /* the work done is this, less `head_start`, out of `total` */
    size_t head_start, total;
};

/* Fails only if the job is cancelled. */
bool nlfsr_crew_run(const struct crew_task *task, struct meter *meter);

#endif
