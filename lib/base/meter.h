/* The progress meter: the one way in which a long loop reports to the caller, and learns that the
 * caller has cancelled. A public call makes one from its job, and hands it to all that it runs. */
#ifndef NLFSR_LIB_BASE_METER_H
#define NLFSR_LIB_BASE_METER_H

#include "base/job.h"

/* Only the calling thread may use a meter.
 *
 * Invariant: once it is cancelled it stays so, every poll fails, and the callback is left alone. */
struct meter {
    const nlfsr_job *job; /* may be NULL */
    nlfsr_error *error;
    uint64_t done, total; /* steps in the present phase; `total` is an estimate, or 0 for none */
    uint64_t interval;    /* steps from one report to the next */
    uint64_t next_report;
    bool cancelled;
};

/* An interval for steps of a few nanoseconds, which makes a report every millisecond or so. */
enum { SHORT_STEPS_PER_REPORT = 1 << 18 };

static inline struct meter meter_for(const nlfsr_job *job, nlfsr_error *error)
{
    return (struct meter){.job = job, .error = error, .interval = SHORT_STEPS_PER_REPORT};
}

/* These three are false, with the error filled, if the job is cancelled. */

/* Starts a phase, and reports that. */
bool nlfsr_meter_begin(struct meter *meter, uint64_t total, uint64_t interval);

/* Reports now. */
bool nlfsr_meter_report(struct meter *meter);

/* Counts steps, and reports if an interval has passed. */
static inline bool meter_advance(struct meter *meter, uint64_t steps)
{
    meter->done += steps;
    return meter->done < meter->next_report || nlfsr_meter_report(meter);
}

#endif
