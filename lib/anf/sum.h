/* A "running sum" is a polynomial under construction: a set of terms in which adding a term twice
 * removes it, as addition over GF(2) requires. All of the library's algebra is done by adding terms
 * to one, so the limits on terms and on work are enforced here. A typical use is
 *
 *     struct work work = FULL_WORK(error);
 *     struct sum sum = {0};
 *     bool ok = nlfsr_sum_add_product(&sum, anf_terms(a), anf_terms(b), &work);
 *     nlfsr_anf *product = nlfsr_sum_finish(&sum, ok, error);
 */
#ifndef NLFSR_LIB_ANF_SUM_H
#define NLFSR_LIB_ANF_SUM_H

#include "anf/anf.h"
#include "base/meter.h"

/* A short product of sums can take exponential time to expand, even if the result is small. So a
 * call has an allowance of "work", from which it pays for each term that it forms. Spending work
 * also advances the progress meter, which lets the caller cancel any algebra. */
struct work {
    size_t left;         /* the units that may still be spent */
    nlfsr_error *error;  /* receives the failure of any function that is given this work */
    struct meter *meter; /* NULL in a call that takes no job */
};

/* Forming a term costs this many units, and one more for each of its variables. */
enum { WORK_PER_TERM = 8 };

/* This is the whole allowance of a call that takes no job. */
#define FULL_WORK(failure) ((struct work){.left = NLFSR_MAX_WORK, .error = (failure)})

/* Rearranging terms that exist already needs no allowance, as the limits on size bound its time. */
#define UNBOUNDED_WORK(failure) ((struct work){.left = SIZE_MAX, .error = (failure)})

/* Returns work that reports to a meter, and fails into the meter's error. */
static inline struct work metered_work(struct meter *meter, size_t allowance)
{
    return (struct work){.left = allowance, .error = meter->error, .meter = meter};
}

/* Returns work with the same meter and error as `work`, but with no bound. What is spent from it
 * does not come out of the allowance of `work`. */
static inline struct work without_bound(const struct work *work)
{
    return (struct work){.left = SIZE_MAX, .error = work->error, .meter = work->meter};
}

/* Takes `amount` from the allowance. Fails if less is left, or if the job is cancelled. */
bool nlfsr_work_spend(struct work *work, size_t amount);

/* Advances the meter by steps that the allowance does not pay for. Fails if the job is cancelled.
 * The meter fills its own error then, but the work may have another, which is filled here. */
static inline bool work_poll(const struct work *work, uint64_t steps)
{
    if (work->meter && !meter_advance(work->meter, steps))
        return FAIL(work->error, NLFSR_ERROR_CANCELLED, "cancelled");
    return true;
}

/* Starts a phase of the job. `total` is its number of short steps, or 0 if that is not known. Fails
 * if the job is cancelled. */
static inline bool work_begin_phase(const struct work *work, uint64_t total)
{
    if (work->meter && !nlfsr_meter_begin(work->meter, total, SHORT_STEPS_PER_REPORT))
        return FAIL(work->error, NLFSR_ERROR_CANCELLED, "cancelled");
    return true;
}

/* A slot of a sum's hash table leads to one term of the sum. */
struct sum_slot {
    uint32_t hash;
    uint32_t vars_at; /* where the term's variables start in `words`; 0 in a free slot */
};

/* A term's variables follow its header, so they never start at 0. */
static inline bool slot_is_free(struct sum_slot slot)
{
    return slot.vars_at == 0;
}

/* Every different term that has been added to a sum, live or dead, is one of its "entries". A
 * struct that is all zero is the empty sum. The top of sum.c explains how terms are found.
 *
 * Invariants: no two entries are equal, and the three counts agree with `words`. Once there are
 * slots, each entry has one, and some are free. */
struct sum {
    ARRAY(uint32_t) words;  /* the packed list of the entries, in the order of their arrival */
    struct sum_slot *slots; /* a hash table of the entries; NULL while there are few */
    size_t slot_count;      /* 0, or a power of two */
    uint64_t hash_key;      /* drawn when the first slots are made */
    size_t entries;         /* the number of terms, live or dead */
    size_t count;           /* the number of live terms */
    size_t factors;         /* the sum of the live terms' degrees */
};

/* Checks the invariants above. Call it through VERIFY_WITH. */
void nlfsr_sum_verify(const struct sum *sum);

/* Returns the sum's terms, which are not sorted. The view is valid until the sum changes. */
static inline struct terms sum_terms(const struct sum *sum)
{
    return (struct terms){.words = sum->words.at, .length = sum->words.count};
}

/* Each function below that takes work can fail: memory or the allowance may run out, the job may be
 * cancelled, or the sum may pass NLFSR_MAX_TERMS or NLFSR_MAX_FACTORS. It then fills the work's
 * error, and leaves a partial result that the caller must still clear. No operand may point into
 * the sum that is being added to, since its words move as it grows. */

/* These two add a term that the caller builds in place. The first pays for a term of up to
 * `max_degree` variables and returns room for them, or NULL on failure. The second adds the product
 * of the first `degree` variables in that room, which must rise strictly. */
uint32_t *nlfsr_sum_begin(struct sum *sum, size_t max_degree, struct work *work);
bool nlfsr_sum_commit(struct sum *sum, size_t degree, struct work *work);

/* These add one term, one variable, and every term of a list. */
bool nlfsr_sum_add(struct sum *sum, struct term term, struct work *work);
bool nlfsr_sum_add_variable(struct sum *sum, size_t variable, struct work *work);
bool nlfsr_sum_add_all(struct sum *sum, struct terms terms, struct work *work);

/* Adds a term with `offset` added to each of its indices, none of which may become negative. */
bool nlfsr_sum_add_shifted(struct sum *sum, struct term term, ptrdiff_t offset, struct work *work);

/* Adds the product of variables that come in any order, and may repeat. */
bool nlfsr_sum_add_unsorted(struct sum *sum, const uint32_t *vars, size_t count, struct work *work);

/* Adds the product of one term and a polynomial. */
bool nlfsr_sum_add_multiple(struct sum *sum, struct term factor, struct terms terms,
                            struct work *work);

/* Adds the product of two polynomials. */
bool nlfsr_sum_add_product(struct sum *sum, struct terms a, struct terms b, struct work *work);

/* Adds each of `terms` that has all the variables of `divisor`, with those variables taken out. */
bool nlfsr_sum_add_quotient(struct sum *sum, struct terms terms, struct term divisor,
                            struct work *work);

/* Replaces the sum by its product with `factor`. */
bool nlfsr_sum_multiply(struct sum *sum, struct terms factor, struct work *work);

/* A substitution returns the polynomial that replaces a variable, or NULL if the variable stays.
 * It is asked about a variable several times, and must give the same answer each time. */
typedef const nlfsr_anf *(*substitution)(const void *context, uint32_t variable);

/* Adds `terms` with all their variables replaced at once, as `lookup` directs. */
bool nlfsr_sum_add_substituted(struct sum *sum, struct terms terms, substitution lookup,
                               const void *context, struct work *work);

/* Frees what the sum holds, and leaves it empty and ready for use. */
void nlfsr_sum_clear(struct sum *sum);

/* Turns the sum into a polynomial, which the caller owns, and clears the sum whatever happens. `ok`
 * says whether building the sum succeeded: if not, the result is NULL and the error is left as it
 * is. The result is also NULL if memory runs out. */
nlfsr_anf *nlfsr_sum_finish(struct sum *sum, bool ok, nlfsr_error *error);

#endif
