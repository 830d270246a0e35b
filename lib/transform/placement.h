/* A "placement" describes a Galois form by how far each term of the Fibonacci form has moved down.
 * Each such term is an "item", as in bin packing, and how far it has moved is its "distance".
 *
 * A placement is valid if each chain can be given a terminal bit such that
 *
 * - no item lands below the terminal bit of its own chain, and
 * - every variable of every item lands in its chain, from bit 0 up to that chain's terminal bit.
 *
 * A low terminal bit thus leaves the items more bits to go to, but forces those that read high bits
 * to move. No item need land on the bit chosen, so the form's true terminal bit may be higher.
 *
 * A placement also stands for a set of forms, which the optimiser searches: each item has a range
 * of distances, and each terminal bit a range of values. All bits are numbered as in the state. */
#ifndef NLFSR_LIB_TRANSFORM_PLACEMENT_H
#define NLFSR_LIB_TRANSFORM_PLACEMENT_H

#include "transform/map.h"

#include <nlfsr/transform.h>

/* A search for a placement ends in one of these ways. */
enum outcome {
    FOUND,
    IMPOSSIBLE, /* it has proved that there is none */
    GAVE_UP     /* it was cancelled or met a limit, which proves nothing */
};

/* A range holds the numbers from `least` to `most`, and is empty if `least` is the greater. */
struct range {
    uint32_t least, most;
};

struct item {
    struct term term;     /* as it stands at the top of its chain */
    uint32_t chain;       /* the chain whose top function has it */
    struct range allowed; /* the distances that it may have, before terminal bits are considered */
    uint32_t distance;
};

struct placed_chain {
    struct range terminal; /* the bits that may be its terminal bit */
    uint32_t top;
    uint32_t first, end; /* its items are those from `first` up to, but without, `end` */
};

/* Invariants:
 * - Each item's distance lies within its `allowed` range.
 * - The distances are valid for some terminal bits that lie within their ranges. */
struct placement {
    const nlfsr_register *reg; /* is borrowed, and gives the chains and the inputs */
    struct item *items;        /* in the order of their chains */
    size_t item_count;
    struct placed_chain *chains;
    /* For k clocks a step, every variable must land at least k - 1 bits below the terminal bit.
     * The "margin" is that k - 1, so it is 0 unless the caller asks for several clocks. */
    uint32_t margin;
    /* These polynomials hold the items' terms, unless those point into the functions of `reg`. */
    nlfsr_anf **owned;
    size_t owned_count;
};

static inline bool can_move(const struct item *item)
{
    return item->allowed.most > item->allowed.least;
}

/* An output must be rewritten if a terminal bit lies below a bit that it reads. The "fall" is how
 * many bits below such a bit the terminal bit may go. */
enum {
    NO_FALL = 0,                  /* no output changes */
    ANY_FALL = 2 * NLFSR_MAX_BITS /* more than any index plus any margin, so it is no limit */
};

/* Gives how far a term of `bit` can move down before it, or one of its variables, leaves the bottom
 * of a chain. That is 0 for a term with an input, which cannot move. */
size_t nlfsr_room_below(const nlfsr_register *reg, size_t bit, struct term term);

/* Sets up the shiftings of a Fibonacci form that keep within `fall`, and within the `min_terminal`
 * and `clocks_per_step` of `wanted`. The distances start as those of the fully shifted form. Each
 * chain's items are in the order of its top function's terms.
 *
 * This fails with NLFSR_ERROR_FORM if no terminal bits meet the constraints. The placement must be
 * freed even on failure. */
bool nlfsr_placement_init(struct placement *placement, const nlfsr_register *fibonacci,
                          const nlfsr_search *wanted, uint32_t fall, const struct work *work);

/* Does the same for any shiftable register, with the shiftings in which no term passes a bit that
 * an output reads. Those bits keep their values, so no output changes, even one that reads above a
 * terminal bit. `wanted` must not ask for more than one clock a step. */
bool nlfsr_placement_init_between_outputs(struct placement *placement, const nlfsr_register *reg,
                                          const nlfsr_search *wanted, const struct work *work);

void nlfsr_placement_free(struct placement *placement);

/* Checks the invariants, in the verifying build. */
void nlfsr_placement_verify(const struct placement *placement);

/* Raises the low end of each terminal bit's range to the least bit that works when every distance
 * is a multiple of `spacing`. The items' distances are left alone. The ranges are spoilt unless the
 * outcome is FOUND, and it gives up only if the job is cancelled. */
enum outcome nlfsr_placement_raise_terminals(struct placement *placement, uint32_t spacing,
                                             const struct work *work);

/* Gives the distances that the terminal bits' ranges leave to an item. Once each of those ranges is
 * a single bit, any choice of such distances is valid. */
struct range nlfsr_placement_range(const struct placement *placement, const struct item *item);

#endif
