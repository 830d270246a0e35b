/** @file
 * Searching for Fibonacci registers of n bits with the period 2^n - 1. Everything here is since
 * version 1.1.
 *
 * A search covers the feedbacks that have so many terms of each degree. The linear terms include
 * x0, which is in no product, and there is no constant. Replacing each other x_i by x_(n-i) keeps
 * the period, so only one of each such pair of "reversals" is examined. That one is a "candidate".
 *
 * The order of the candidates depends only on the arguments of nlfsr_finder_new(). It is the same
 * on any machine, with any number of threads, and in later releases.
 */
#ifndef NLFSR_FINDER_H
#define NLFSR_FINDER_H

#include <nlfsr/period.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The most terms in a feedback that is searched for. */
#define NLFSR_MAX_FINDER_TERMS 128

/** A flag: take the candidates in a random order, which the seed fixes. Each still comes once.
 * Only with this flag may there be more than 2^62 feedbacks. Each is then drawn on its own, so one
 * may come twice, though that is most unlikely. */
#define NLFSR_FINDER_RANDOM 0x10000000U

/** A flag: allow nlfsr_finder_save() and nlfsr_finder_restore(). The finder then keeps 8 bytes for
 * each register that it finds; otherwise its memory never grows. */
#define NLFSR_FINDER_RESUMABLE 0x20000000U

/** A search, and how far it has come. */
typedef struct nlfsr_finder nlfsr_finder;

/** Which candidates to take. Zero it, then set what you need. */
typedef struct nlfsr_finder_options {
    uint64_t seed;  /**< Any number with NLFSR_FINDER_RANDOM, and otherwise 0. */
    uint32_t shard; /**< The share to search, from 0. */
    /** Deal the candidates into so many shares, of nearly equal work; 0 stands for 1. */
    uint32_t shard_count;
    uint32_t reserved[8]; /**< Must be zero. */
} nlfsr_finder_options;

/** How far a search has come, counting all its runs and any checkpoint that it started from. */
typedef struct nlfsr_finder_report {
    /** The candidates of all the shards together, or 0 past 2^62 feedbacks. */
    uint64_t candidates;
    uint64_t examined;    /**< Those of this shard that have been decided. */
    uint64_t found;       /**< Those of them that have a full period. */
    uint64_t finished;    /**< 1 once a run has nothing left to examine or give; else 0. */
    uint64_t reserved[4]; /**< Set to zero. */
} nlfsr_finder_report;

/** Hears of a register with a full period, and returns true to go on or false to end the run.
 * The register lasts only until then. Like an nlfsr_progress, it must return. */
typedef bool (*nlfsr_found)(void *context, const nlfsr_register *reg);

/** Makes a search that has not begun.
 * @param bits The length of the registers, from 2 to NLFSR_MAX_PERIOD_BITS.
 * @param terms The number of terms of degree 1, of degree 2, and so on. So {5, 1} stands for x0,
 * four more linear terms and one product of two bits.
 * @param count The elements in `terms`.
 * @param options The shard and the seed; NULL for all zero.
 * @param flags Any of NLFSR_FINDER_RANDOM and NLFSR_FINDER_RESUMABLE.
 * @param error Filled on failure; may be NULL.
 * @return The finder, or NULL.
 * @errors NLFSR_ERROR_FORM if there are not so many terms, if x0 is not counted, or if their number
 * is odd, which rules a full period out; NLFSR_ERROR_LIMIT, NLFSR_ERROR_ARGUMENT,
 * NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_finder_free(). */
NLFSR_API nlfsr_finder *nlfsr_finder_new(size_t bits, const size_t *terms, size_t count,
                                         const nlfsr_finder_options *options, unsigned flags,
                                         nlfsr_error *error);

/** Frees a finder.
 * @param finder The finder, or NULL.
 * @ownership Ends the caller's ownership of `finder`. */
NLFSR_API void nlfsr_finder_free(nlfsr_finder *finder);

/** Goes on with a search, until it is finished, reaches the limit, or is ended by a callback.
 * Each register is confirmed by nlfsr_register_check_full_period(), and then given to `found`, in
 * order and on the calling thread. Either callback may pass the finder to nlfsr_finder_save() and
 * nlfsr_finder_get_report(). Progress counts the candidates of this run.
 *
 * Unlike other calls, this keeps its work if it fails or is cancelled. However a run ends, the next
 * one goes on from there, and neither skips a register nor gives one again.
 * @param finder The finder.
 * @param limit Stop once so many candidates have been examined in all; 0 for no limit.
 * @param found Hears of each register; may be NULL, to count them only.
 * @param context Passed to `found`.
 * @param job Progress and threads; may be NULL.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK, also at the limit and if `found` ends the run; or an error.
 * @errors NLFSR_ERROR_CANCELLED, NLFSR_ERROR_UNAVAILABLE, NLFSR_ERROR_ARGUMENT,
 * NLFSR_ERROR_MEMORY, NLFSR_ERROR_INTERNAL. */
NLFSR_API nlfsr_status nlfsr_finder_run(nlfsr_finder *finder, uint64_t limit, nlfsr_found found,
                                        void *context, const nlfsr_job *job, nlfsr_error *error);

/** Tells how far a search has come.
 * @param finder The finder.
 * @param report Receives the figures.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_ARGUMENT. */
NLFSR_API nlfsr_status nlfsr_finder_get_report(const nlfsr_finder *finder,
                                               nlfsr_finder_report *report);

/** Writes a checkpoint: a text that names the search, how far it has come and what it has found.
 * Any machine can restore it, with this release or a later one.
 * @param finder A finder that was made with NLFSR_FINDER_RESUMABLE.
 * @param error Filled on failure; may be NULL.
 * @return The text, or NULL.
 * @errors NLFSR_ERROR_ARGUMENT, NLFSR_ERROR_MEMORY.
 * @ownership Free the result with nlfsr_text_free(). */
NLFSR_API char *nlfsr_finder_save(const nlfsr_finder *finder, nlfsr_error *error);

/** Takes a search to where a checkpoint left it.
 * The next run first gives the registers that the checkpoint holds. So a program that was killed
 * hears just what it would have heard without that, whatever became of its earlier output.
 * @param finder A finder that was made with NLFSR_FINDER_RESUMABLE.
 * @param text From nlfsr_finder_save(), for the same bits, terms, order and shard.
 * @param length The bytes in the text.
 * @param error Filled on failure; may be NULL.
 * @return NLFSR_OK or an error.
 * @errors NLFSR_ERROR_SYNTAX if the text is damaged, or is no checkpoint; NLFSR_ERROR_ARGUMENT,
 * also if it is of another search, which the message then names; NLFSR_ERROR_MEMORY. */
NLFSR_API nlfsr_status nlfsr_finder_restore(nlfsr_finder *finder, const char *text, size_t length,
                                            nlfsr_error *error);

#ifdef __cplusplus
}
#endif

#endif
