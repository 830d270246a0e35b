/* A running sum over GF(2): a hashed set in which adding a term twice removes it. All algebra
 * goes through here, so this is where the limits on terms and on work are kept. */
#ifndef NLFSR_LIB_ANF_SUM_H
#define NLFSR_LIB_ANF_SUM_H

#include "anf/anf.h"
#include "base/meter.h"

/* What is left of one call's allowance for expanding products. Spending it also drives the meter,
 * so all algebra can be cancelled. */
struct work {
    size_t left;
    nlfsr_error *error;
    struct meter *meter; /* NULL in a call that takes no job */
};

#define FULL_WORK(error) ((struct work){NLFSR_MAX_WORK, error, NULL})

/* For rearranging terms that exist already, which the limits on size bound well enough. */
#define UNBOUNDED_WORK(error) ((struct work){SIZE_MAX, error, NULL})

/* Work that reports to a meter, and fails into the meter's error. */
static inline struct work metered_work(struct meter *meter, size_t allowance)
{
    return (struct work){.left = allowance, .error = meter->error, .meter = meter};
}

/* Unbounded work in the course of other work. */
static inline struct work without_bound(const struct work *work)
{
    return (struct work){SIZE_MAX, work->error, work->meter};
}

enum { WORK_PER_TERM = 8 };

bool nlfsr_work_spend(struct work *work, size_t amount);

/* Counts steps that the allowance does not cover; false if the job is cancelled. */
static inline bool work_poll(const struct work *work, uint64_t steps)
{
    return !work->meter || meter_advance(work->meter, steps) ||
           FAIL(work->error, NLFSR_ERROR_CANCELLED, "cancelled");
}

/* Starts a phase of the job, of `total` short steps if that is known, and 0 if not. */
static inline bool work_begin_phase(const struct work *work, uint64_t total)
{
    return !work->meter || nlfsr_meter_begin(work->meter, total, SHORT_STEPS_PER_REPORT) ||
           FAIL(work->error, NLFSR_ERROR_CANCELLED, "cancelled");
}

/* All zero is the empty sum.
 *
 * Invariants: `words` packs `entries` different terms, of which `count` are live, with `factors`
 * variables between them. Once there are slots, each entry has one, and some are free. */
struct sum {
    ARRAY(uint32_t) words;
    uint64_t *slots; /* a term's hash, over its offset plus one; none while the sum is small */
    size_t slot_count;
    uint64_t hash_key;
    size_t entries;
    size_t count, factors;
};

void nlfsr_sum_verify(const struct sum *sum);

static inline struct terms sum_terms(const struct sum *sum)
{
    return (struct terms){sum->words.at, sum->words.count};
}

/* A term is added in two steps: `begin` gives room for its variables, and `commit` takes the
 * first `degree` of them, which must be strictly rising. No operand below may lie in `sum`. */
uint32_t *nlfsr_sum_begin(struct sum *sum, size_t most, struct work *work);
bool nlfsr_sum_commit(struct sum *sum, size_t degree, struct work *work);

/* Adds a term with `offset` added to each index. */
bool nlfsr_sum_add_shifted(struct sum *sum, struct term term, ptrdiff_t offset, struct work *work);
bool nlfsr_sum_add(struct sum *sum, struct term term, struct work *work);
bool nlfsr_sum_add_variable(struct sum *sum, size_t variable, struct work *work);
bool nlfsr_sum_add_all(struct sum *sum, struct terms terms, struct work *work);

/* Adds the product of variables that come in any order, and may repeat. */
bool nlfsr_sum_add_unsorted(struct sum *sum, const uint32_t *vars, size_t count, struct work *work);

/* Adds factor * terms. */
bool nlfsr_sum_add_multiple(struct sum *sum, struct term factor, struct terms terms,
                            struct work *work);
bool nlfsr_sum_add_product(struct sum *sum, struct terms a, struct terms b, struct work *work);

/* Adds those of `terms` that `divisor` divides, divided by it. */
bool nlfsr_sum_add_quotient(struct sum *sum, struct terms terms, struct term divisor,
                            struct work *work);

/* sum *= factor. */
bool nlfsr_sum_multiply(struct sum *sum, struct terms factor, struct work *work);

/* Adds `terms` with each variable replaced by what `lookup` gives for it, unless that is NULL. */
typedef const nlfsr_anf *(*substitution)(const void *context, uint32_t variable);
bool nlfsr_sum_add_substituted(struct sum *sum, struct terms terms, substitution lookup,
                               const void *context, struct work *work);

/* Leaves the sum empty. */
void nlfsr_sum_clear(struct sum *sum);

/* Clears the sum and, if `ok`, gives the polynomial that it held. */
nlfsr_anf *nlfsr_sum_finish(struct sum *sum, bool ok, nlfsr_error *error);

#endif
