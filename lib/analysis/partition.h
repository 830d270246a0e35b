/* This file decides the equivalence of two small registers of any form, state by state. */
#ifndef NLFSR_LIB_ANALYSIS_PARTITION_H
#define NLFSR_LIB_ANALYSIS_PARTITION_H

#include "register/register.h"

#include <nlfsr/equivalence.h>

/* If the registers are not equivalent, `side` and `state` give a witness: a state of one register
 * that no state of the other matches. Otherwise they are 0. */
struct finding {
    nlfsr_verdict verdict; /* undecided if the work ran out */
    unsigned side;         /* the index of the witness's register */
    uint32_t state;        /* the witness, as a number */
};

/* The two registers must have equal numbers of inputs and of outputs, and each must have at most
 * NLFSR_MAX_EXHAUSTIVE_BITS bits and inputs together.
 *
 * With inputs, the comparison can take as many rounds as there are states. So it then gives up once
 * it has visited states more than `most_visits` times in all. That is a finding, and no failure. */
bool nlfsr_partition_states(const nlfsr_register *const regs[2], uint64_t most_visits,
                            struct meter *meter, struct finding *finding);

#endif
