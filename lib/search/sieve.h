/* The sieve rejects a feedback that has a very short cycle, without running the register.
 *
 * A cycle of L clocks is a sequence that repeats a word of L bits. The sieve holds one such
 * sequence for every possible cycle up to some length, but for that of the state 0, in bitsliced
 * tables. If one of them obeys the feedback's recurrence for L clocks, it is a cycle of that
 * register, which therefore has no full period. docs/search.md says how much this removes. */
#ifndef NLFSR_LIB_SEARCH_SIEVE_H
#define NLFSR_LIB_SEARCH_SIEVE_H

#include "kernel/backend/rows.h"
#include "kernel/run/buffer.h"

/* All zero is a sieve that can be freed. Once it is made, any number of threads may use it.
 *
 * Invariant: every lane of every table holds a sequence that is not zero, and whose period is at
 * most `clocks` and less than a full one. Shorter periods come first, since they reject more. */
struct sieve {
    const struct row_loops *loops;
    size_t bits, clocks; /* a table has a row for each of both */
    size_t table_count;
    struct buffer tables;
};

/* On failure the sieve is left all zero, as it is by freeing. */
bool nlfsr_sieve_init(struct sieve *sieve, size_t bits, const struct row_loops *loops,
                      nlfsr_error *error);
void nlfsr_sieve_free(struct sieve *sieve);

bool nlfsr_sieve_rejects(const struct sieve *sieve, const struct feedback *feedback);

#endif
