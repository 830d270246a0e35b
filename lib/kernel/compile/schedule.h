/* A schedule: the order in which a circuit's gates are computed, with the far ones apart from the
 * near ones. It knows nothing of clocks or addresses: plan.c repeats it over those. */
#ifndef NLFSR_LIB_KERNEL_COMPILE_SCHEDULE_H
#define NLFSR_LIB_KERNEL_COMPILE_SCHEDULE_H

#include "circuit/circuit.h"

enum task_kind {
    COMPUTE_GATE,
    /* Stores the value of a far gate in the frame, where near gates read it a cell at a time. */
    HAND_OVER_GATE,
    /* Stores a root: a signal's next value in the history, or an output among the outputs. */
    STORE_ROOT
};

struct task {
    enum task_kind kind;
    uint32_t index; /* Of the gate, or of the root. */
};

struct task_list {
    ARRAY(struct task) tasks;
};

#define NOT_HANDED_OVER UINT32_MAX

/* Invariant: if the far tasks run first, every gate is computed before it is read. Leaves need no
 * task, and nor do gates that no root depends on. */
struct schedule {
    struct task_list far, near;
    /* For each gate, its number among those that are handed over, or NOT_HANDED_OVER. */
    uint32_t *handovers;
    uint32_t handover_count;
};

/* Fails only for want of memory, into the circuit's error. It must be freed even then. */
bool nlfsr_schedule_make(struct schedule *schedule, const struct circuit *circuit, uint32_t split);
void nlfsr_schedule_free(struct schedule *schedule);

#endif
