/* This file shares one task among several threads. The calling thread takes a share too, and is the
 * only one that reports progress. */
#ifndef NLFSR_LIB_ANALYSIS_THREADS_H
#define NLFSR_LIB_ANALYSIS_THREADS_H

#include "base/meter.h"

/* A "worker" is whatever one thread needs for itself while it works on the task. Workers draw their
 * work from a common store, so any one of them could do it all. */
struct shared_task {
    void *workers;       /* an array, whose first element is for the calling thread */
    size_t worker_size;  /* in bytes */
    size_t worker_count; /* from 1 to nlfsr_thread_limit() */

    /* Does a short piece of work, and returns false once this worker has none left. */
    bool (*step)(void *worker);

    /* Returns how much all the workers together have done, out of `total`. It is called with the
     * first worker, while the others are running. */
    uint64_t (*progress)(const void *worker);
    uint64_t total;
};

/* Returns the most threads that a job may use, the caller's included. `job` may be NULL. */
size_t nlfsr_thread_limit(const nlfsr_job *job);

/* Gives up the processor for a moment, for a thread that must wait for the others. */
void nlfsr_wait_briefly(void);

/* Runs the task to its end, as a phase of the job. A worker that cannot get a thread is left out.
 * This fails only if the job is cancelled. Either way, the other threads have ended on return. */
bool nlfsr_run_on_threads(const struct shared_task *task, struct meter *meter);

#endif
