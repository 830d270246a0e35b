/* A group of a batch's lanes, and the two forms in which it keeps their state.
 *
 * The caller reads and writes state bits, of the register that it gave. The engine runs on a
 * history, of the model's form of that register. Converting costs a copy and perhaps a map, so it
 * waits until the other form is really needed: setting every lane in turn, or running again and
 * again, converts only once. */
#ifndef NLFSR_LIB_KERNEL_RUN_GROUP_H
#define NLFSR_LIB_KERNEL_RUN_GROUP_H

#include "kernel/run/engine.h"

/* Invariant: at least one of the two forms is current. */
struct group {
    struct engine *engine;
    size_t first_word; /* Where its cell starts in a row of the batch. */
    uint64_t *state;   /* A cell for each of the caller's state bits. */
    struct history history;
    bool state_is_current, history_is_current;
};

void nlfsr_group_update_state(struct group *group, const struct model *model);

/* `scratch` has room for the group's state, if the model has a map. */
void nlfsr_group_update_history(struct group *group, const struct model *model, uint64_t *scratch);

#endif
