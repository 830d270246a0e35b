/* This file reports to the caller's progress callback. The contracts are in meter.h. */
#include "base/meter.h"

bool nlfsr_meter_begin(struct meter *meter, uint64_t total, uint64_t interval)
{
    meter->done = 0;
    meter->total = total;
    meter->interval = interval;
    return nlfsr_meter_report(meter);
}

/* A phase may outrun its estimate, but it is never shown as more than whole. */
static uint64_t steps_to_show(const struct meter *meter)
{
    if (meter->total != 0 && meter->done > meter->total)
        return meter->total;
    return meter->done;
}

bool nlfsr_meter_report(struct meter *meter)
{
    const nlfsr_job *job = meter->job;
    if (!meter->cancelled && job && job->progress)
        meter->cancelled = !job->progress(job->context, steps_to_show(meter), meter->total);

    if (meter->cancelled) {
        /* A report is always due from here on, so every meter_advance() comes here and fails. */
        meter->next_report = 0;
        return FAIL(meter->error, NLFSR_ERROR_CANCELLED, "cancelled");
    }
    meter->next_report = meter->done + meter->interval;
    return true;
}
