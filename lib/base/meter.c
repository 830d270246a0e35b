/* Reporting to the caller's progress callback. */
#include "base/meter.h"

bool nlfsr_meter_begin(struct meter *meter, uint64_t total, uint64_t interval)
{
    meter->done = 0;
    meter->total = total;
    meter->interval = interval;
    return nlfsr_meter_report(meter);
}

bool nlfsr_meter_report(struct meter *meter)
{
    const nlfsr_job *job = meter->job;
    /* A phase that outruns its estimate is shown as nearly over, not as more than whole. */
    uint64_t shown = meter->total && meter->done > meter->total ? meter->total : meter->done;
    if (!meter->cancelled && job && job->progress)
        meter->cancelled = !job->progress(job->context, shown, meter->total);
    if (meter->cancelled) {
        meter->next_report = 0;
        return FAIL(meter->error, NLFSR_ERROR_CANCELLED, "cancelled");
    }
    meter->next_report = meter->done + meter->interval;
    return true;
}
