/* To "settle" candidates is to enter them in a finder's ledger, and to tell the caller of the finds
 * among them. That is done in order, and only on the calling thread. */
#ifndef NLFSR_LIB_SEARCH_SETTLE_H
#define NLFSR_LIB_SEARCH_SETTLE_H

#include "search/finder.h"

enum { PIECE_STEPS = 64 };

/* A "piece" is so many successive steps, or those that are left. Each word has a bit for each. */
struct piece {
    uint64_t candidates, finds;
};

/* The first five fields are the arguments of nlfsr_finder_run(). */
struct settler {
    nlfsr_finder *finder;
    uint64_t limit;
    nlfsr_found found;
    void *context;
    nlfsr_error *error;
    bool has_failed;
};

/* These two return whether the run is to go on. If it ends for a failure, they set `has_failed`. */

/* Tells of the finds that came from a checkpoint. */
bool nlfsr_settle_restored(struct settler *settler);

/* The piece starts at the ledger's next step. If the run ends, it may be settled only in part. */
bool nlfsr_settle_piece(struct settler *settler, struct piece piece);

#endif
