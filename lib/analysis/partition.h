/* Equivalence state by state, for two small registers of any form. */
#ifndef NLFSR_LIB_ANALYSIS_PARTITION_H
#define NLFSR_LIB_ANALYSIS_PARTITION_H

#include "register/register.h"

#include <nlfsr/equivalence.h>

struct finding {
    nlfsr_verdict verdict; /* undecided if the work ran out */
    unsigned side;
    uint32_t state;
};

/* The registers have equal numbers of inputs and of outputs, and few enough variables. With
 * inputs the rounds can be as many as the states, so it gives up after `most_visits` to a state. */
bool nlfsr_partition_states(const nlfsr_register *const regs[2], uint64_t most_visits,
                            struct meter *meter, struct finding *finding);

#endif
