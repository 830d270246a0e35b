/* Equivalence state by state, for two small registers of any form. */
#ifndef NLFSR_LIB_ANALYSIS_PARTITION_H
#define NLFSR_LIB_ANALYSIS_PARTITION_H

#include "base/job.h"
#include "register/register.h"

#include <nlfsr/equivalence.h>

struct finding {
    nlfsr_verdict verdict; /* undecided if the work ran out */
    unsigned side;
    uint32_t state;
};

/* The registers have equal numbers of inputs and of outputs, and few enough variables. */
bool nlfsr_partition_states(const nlfsr_register *const regs[2], const nlfsr_job *job,
                            struct finding *finding, nlfsr_error *error);

#endif
