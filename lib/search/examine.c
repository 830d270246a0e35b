/* A candidate goes through the sieve, then a trace, and then the test that any register would get.
 * Each of the first two rejects it only for a short cycle that it has seen. */
#include "search/examine.h"

/* At a few nanoseconds a clock, this lets a trace be cancelled within a millisecond. */
enum { CLOCKS_PER_REPORT = 1 << 17 };

bool nlfsr_examiner_init(struct examiner *examiner, const struct sieve *sieve, const nlfsr_job *job,
                         nlfsr_error *error)
{
    *examiner = (struct examiner){.sieve = sieve, .meter = meter_for(job, error)};
    examiner->meter.interval = CLOCKS_PER_REPORT;
    if (sieve->bits < MIN_TRACED_BITS)
        return true;
    examiner->tracer = nlfsr_tracer_new(sieve->bits, sieve->loops, job->backends, error);
    return examiner->tracer != NULL;
}

void nlfsr_examiner_free(struct examiner *examiner)
{
    nlfsr_tracer_free(examiner->tracer);
}

static bool test_as_register(const struct feedback *feedback, const struct meter *meter,
                             bool *is_full)
{
    nlfsr_register *reg = nlfsr_feedback_to_register(feedback, meter->error);
    bool ok =
        reg && nlfsr_register_check_full_period(reg, meter->job, is_full, meter->error) == NLFSR_OK;
    nlfsr_register_free(reg);
    return ok;
}

bool nlfsr_examine(struct examiner *examiner, const struct feedback *feedback,
                   const struct feedback *reversal, bool *is_full)
{
    *is_full = false;
    if (nlfsr_sieve_rejects(examiner->sieve, feedback))
        return true;

    /* The ordinary test settles a linear register by algebra, which is quicker than a trace. */
    struct meter *meter = &examiner->meter;
    bool is_linear = !is_product(feedback->terms[feedback->count - 1]);
    if (!examiner->tracer || is_linear)
        return test_as_register(feedback, meter, is_full);

    /* Each clock waits for its nearest tap, so we run whichever of the two has that farther off. */
    const struct feedback *quicker =
        bits_read(reversal) < bits_read(feedback) ? reversal : feedback;
    if (!nlfsr_trace(examiner->tracer, quicker, meter, is_full))
        return false;
    if (!*is_full)
        return true;

    if (!test_as_register(feedback, meter, is_full))
        return false;
    return *is_full || FAIL_INTERNALLY(meter->error, "two tests of a full period disagree");
}
