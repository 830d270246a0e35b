/* Deciding whether a candidate has a full period, by the cheapest means first. */
#ifndef NLFSR_LIB_SEARCH_EXAMINE_H
#define NLFSR_LIB_SEARCH_EXAMINE_H

#include "search/sieve.h"
#include "search/trace.h"

/* What one thread needs for that. All zero is an examiner that can be freed. */
struct examiner {
    const struct sieve *sieve;
    struct tracer *tracer; /* NULL if the register is too short to trace */
    struct meter meter;    /* through which a long examination can be cancelled */
};

/* The job gives the back ends, and a callback whose figures mean nothing. It must allow no other
 * threads. The examiner borrows it, the sieve and the error, and must be freed even on failure. */
bool nlfsr_examiner_init(struct examiner *examiner, const struct sieve *sieve, const nlfsr_job *job,
                         nlfsr_error *error);
void nlfsr_examiner_free(struct examiner *examiner);

bool nlfsr_examine(struct examiner *examiner, const struct feedback *feedback,
                   const struct feedback *reversal, bool *is_full);

#endif
