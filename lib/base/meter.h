/* The progress meter is the one way in which a long loop reports to the caller's callback, and
 * learns that the caller has cancelled.
 *
 * A public call makes one meter from its job, and hands it to all that it runs. The call's work is
 * a series of phases, each of which counts steps of its own kind from zero:
 *
 *     if (!nlfsr_meter_begin(meter, count, SHORT_STEPS_PER_REPORT))
 *         return false;
 *     for (size_t i = 0; i < count; i++) {
 *         ...
 *         if (!meter_advance(meter, 1))
 *             return false;
 *     } */
#ifndef NLFSR_LIB_BASE_METER_H
#define NLFSR_LIB_BASE_METER_H

#include "base/job.h"

/* Only the thread that made the public call may use its meter.
 *
 * Invariant: once a meter is cancelled it stays so. Every later call on it fails, and the callback
 * is not called again. */
struct meter {
    const nlfsr_job *job; /* has the callback; may be NULL */
    nlfsr_error *error;   /* is filled when the job is cancelled */
    uint64_t done;        /* the steps taken in the present phase */
    uint64_t total;       /* an estimate of the phase's steps, or 0 if there is none */
    uint64_t interval;    /* the steps from one report to the next */
    uint64_t next_report; /* the value of `done` at which a report is due */
    bool cancelled;
};

/* With steps of a few nanoseconds, this interval makes a report every millisecond or so. */
enum { SHORT_STEPS_PER_REPORT = 1 << 18 };

/* Makes a meter, which borrows `job` and `error` and needs no freeing. */
static inline struct meter meter_for(const nlfsr_job *job, nlfsr_error *error)
{
    return (struct meter){.job = job, .error = error, .interval = SHORT_STEPS_PER_REPORT};
}

/* The three functions below fail, with NLFSR_ERROR_CANCELLED, if the job is cancelled. */

/* Starts a phase of about `total` steps, or of unknown length if that is 0, and reports at once. */
bool nlfsr_meter_begin(struct meter *meter, uint64_t total, uint64_t interval);

/* Reports to the callback, whether or not a report is due. */
bool nlfsr_meter_report(struct meter *meter);

/* Counts steps, and reports if an interval has passed. It is cheap enough for an inner loop. */
static inline bool meter_advance(struct meter *meter, uint64_t steps)
{
    meter->done += steps;
    if (meter->done < meter->next_report)
        return true;
    return nlfsr_meter_report(meter);
}

#endif
