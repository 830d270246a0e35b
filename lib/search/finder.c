/* This file makes and frees a finder. include/nlfsr/finder.h documents the public calls. */
#include "search/finder.h"

#include <inttypes.h>

static bool check_options(const nlfsr_finder_options *options, unsigned flags, nlfsr_error *error)
{
    if (!check_flags(flags, NLFSR_FINDER_RANDOM | NLFSR_FINDER_RESUMABLE, error) ||
        !nlfsr_check_reserved(options->reserved, sizeof options->reserved, error))
        return false;
    if (options->seed != 0 && !(flags & NLFSR_FINDER_RANDOM))
        return FAIL(error, NLFSR_ERROR_ARGUMENT, "a seed needs NLFSR_FINDER_RANDOM");

    uint32_t last_shard = MAX(options->shard_count, 1) - 1;
    if (options->shard > last_shard)
        return FAIL(error, NLFSR_ERROR_ARGUMENT,
                    "there is no shard %" PRIu32 ": they count from 0 to %" PRIu32, options->shard,
                    last_shard);
    return true;
}

static bool init_order(struct order *order, size_t bits, const size_t *terms, size_t count,
                       nlfsr_error *error)
{
    if (!nlfsr_space_init(&order->space, bits, terms, count, error))
        return false;
    if (order->space.is_vast && !order->is_random)
        return FAIL(error, NLFSR_ERROR_LIMIT,
                    "there are more than 2^62 such feedbacks, which is past the limit of the fixed "
                    "order; a seed gives a random order");
    return true;
}

nlfsr_finder *nlfsr_finder_new(size_t bits, const size_t *terms, size_t count,
                               const nlfsr_finder_options *options, unsigned flags,
                               nlfsr_error *error)
{
    static const nlfsr_finder_options all_zero;
    if (!options)
        options = &all_zero;
    nlfsr_finder *finder = NULL;
    if (!check_pointers(terms, error) || !check_options(options, flags, error) ||
        !ALLOCATE(finder, 1, error))
        return NULL;

    finder->is_resumable = (flags & NLFSR_FINDER_RESUMABLE) != 0;
    finder->order.is_random = (flags & NLFSR_FINDER_RANDOM) != 0;
    finder->order.seed = options->seed;
    finder->order.shard = options->shard;
    finder->order.shard_count = MAX(options->shard_count, 1);
    if (init_order(&finder->order, bits, terms, count, error))
        return finder;
    nlfsr_finder_free(finder);
    return NULL;
}

void nlfsr_finder_free(nlfsr_finder *finder)
{
    if (!finder)
        return;
    nlfsr_sieve_free(&finder->sieve);
    free(finder->ledger.finds.at);
    free(finder);
}

nlfsr_status nlfsr_finder_get_report(const nlfsr_finder *finder, nlfsr_finder_report *report)
{
    if (!finder || !report)
        return NLFSR_ERROR_ARGUMENT;
    const struct ledger *ledger = &finder->ledger;
    bool is_finished =
        ledger->next_step == step_count(&finder->order) && finder->heard == ledger->found;
    *report = (nlfsr_finder_report){.candidates = finder->order.space.candidates,
                                    .examined = ledger->examined,
                                    .found = ledger->found,
                                    .finished = is_finished};
    return NLFSR_OK;
}
