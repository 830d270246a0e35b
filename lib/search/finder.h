/* The finder: a search, and how far it has come. finder.c makes one, run.c takes it further, and
 * checkpoint.c saves and restores it. docs/search.md describes the whole method. */
#ifndef NLFSR_LIB_SEARCH_FINDER_H
#define NLFSR_LIB_SEARCH_FINDER_H

#include "search/order.h"
#include "search/sieve.h"

#include <nlfsr/finder.h>

/* This is all that a checkpoint holds, besides the order.
 *
 * Invariant: the steps before `next_step` have `examined` candidates, of which `found` have a full
 * period. If the finder is resumable, `finds` has the steps of those, rising. */
struct ledger {
    uint64_t next_step;
    uint64_t examined, found;
    ARRAY(uint64_t) finds;
};

/* Only the thread that calls the API touches the ledger, so a callback sees it whole. */
struct nlfsr_finder {
    struct order order;
    bool is_resumable;
    struct ledger ledger;
    uint64_t heard;     /* the finds that the caller has been given; fewer only after restoring */
    struct sieve sieve; /* all zero until the first run */
};

#endif
