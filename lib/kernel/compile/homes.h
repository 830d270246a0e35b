/* Finding homes for computed values, while a back end goes through a plan.
 *
 * A value that cannot stay in a register or an accumulator until it is read needs a home. If the
 * plan stores it in the history, that cell will do. Otherwise it gets a "slot": a temporary in the
 * frame, after the plan's own part. The plan's `homes` are changed to match. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_HOMES_H
#define NLFSR_LIB_KERNEL_COMPILE_HOMES_H

#include "kernel/compile/plan.h"

/* Invariant: each slot lies from the plan's `frame_size` to this one, and is either unused or the
 * home of one value. */
struct homes {
    struct plan *plan;
    size_t frame_size;     /* The bytes that the frame needs, with all the slots so far. */
    size_t slot_size;      /* That of the widest value. */
    ARRAY(int32_t) unused; /* The offsets of the slots that have been given back. */
    bool failed;           /* A failure to allocate sticks. */
    nlfsr_error *error;
};

void nlfsr_homes_init(struct homes *homes, struct plan *plan, nlfsr_error *error);
void nlfsr_homes_free(struct homes *homes);

static inline bool has_home(const struct homes *homes, uint32_t value)
{
    return homes->plan->homes.at[value].base != BASE_NONE;
}

static inline struct address home_of(const struct homes *homes, uint32_t value)
{
    VERIFY(has_home(homes, value));
    return homes->plan->homes.at[value];
}

/* Makes a slot the home of a value that has none. The caller must then store the value there. */
void nlfsr_homes_give_slot(struct homes *homes, uint32_t value);

/* To be called for each OP_STORE, since that may give its value a home. */
void nlfsr_homes_note_store(struct homes *homes, const struct op *store);

/* Takes away the home of a value that will not be read again. If it was a slot, that is reused. */
void nlfsr_homes_release(struct homes *homes, uint32_t value);

#endif
